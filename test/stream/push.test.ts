import fc from "fast-check";
import { Decoder, Kind } from "pulljson";
import { StreamDecoder } from "pulljson/stream";
import { expect, test } from "vitest";
import { chunkSizes, document } from "../support/documents.js";
import { cases } from "../support/seed.js";
import { chunked, pushing, text, thrown, tokensOf, trace, utf8 } from "../support/tokens.js";

test("each token comes as soon as it is complete", () => {
  fc.assert(
    fc.property(document, (json) => {
      const bytes = utf8(`${json} `);
      const decoder = new StreamDecoder();
      const arrivals = [];
      for (let length = 1; length <= bytes.length; length++) {
        decoder.push(bytes.subarray(length - 1, length));
        while (decoder.read()) arrivals.push(length);
      }
      // A number or a literal is complete only once the byte after it is seen.
      const open = Kind.Number | Kind.Bool | Kind.Null;
      expect(arrivals).toEqual(
        tokensOf(new Decoder(bytes)).map(({ kind, end }) => (kind & open ? end + 1 : end)),
      );
    }),
    cases(100),
  );
});

test("chunks may all be pushed first, from one reused buffer", () => {
  fc.assert(
    fc.property(document, chunkSizes, (json, sizes) => {
      const decoder = new StreamDecoder();
      for (const chunk of chunked(utf8(json), sizes)) decoder.push(chunk);
      decoder.end();
      expect([text(decoder.unread()), decoder.bytesRead]).toEqual([json, utf8(json).length]);
      expect(trace(decoder)).toEqual(trace(new Decoder(json)));
    }),
  );
});

test("waiting for input disturbs nothing", () => {
  const decoder = new StreamDecoder();
  decoder.push('{"a":[1, "par');
  while (decoder.peek()) decoder.read();
  expect([decoder.depth, decoder.offset, decoder.pointer(), text(decoder.unread())]).toEqual([
    2,
    7,
    "/a/0",
    ', "par',
  ]);
  decoder.end();
  decoder.end();
  expect(thrown(() => decoder.read()).code).toBe("unexpected-eof");
  expect(() => decoder.push("t")).toThrow(TypeError);
});

test("skip and extract go on where they ran dry", () => {
  const decoder = new StreamDecoder();
  const call = pushing(decoder, '{"a":[1,{}],"b":{"c":2}}');
  call("read");
  call("skip");
  call("read");
  expect(text(call("extract").readRaw())).toBe('{"c":2}');
  expect(call("read").kind).toBe(Kind.ObjectClose);
});

test.each(["skip", "skipTo", "extract"])("an unfinished %s must be finished first", (method) => {
  const decoder = new StreamDecoder();
  decoder.push("[1,");
  expect(decoder[method]([])).toBeFalsy();
  expect(() => decoder.read()).toThrow(`${method}() is unfinished`);
  decoder.push("?");
  expect(thrown(() => decoder[method]([]))).toBe(thrown(() => decoder.peek()));
});
