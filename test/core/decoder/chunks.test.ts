import fc from "fast-check";
import { Decoder, format, parse, validate } from "pulljson";
import { StreamDecoder } from "pulljson/stream";
import { expect, test } from "vitest";
import {
  chunkSizes,
  commentedDocument,
  compactDocument,
  decoderOptions,
  document,
  mutated,
} from "../../support/documents.js";
import { cases } from "../../support/seed.js";
import {
  chunked,
  endless,
  hex,
  pushing,
  rawsOf,
  summarizeError,
  text,
  thrown,
  tokensOf,
  trace,
  utf8,
  watched,
} from "../../support/tokens.js";

test("any chunking, pulled or pushed, gives the same tokens, positions and errors", () => {
  const inputs = mutated(fc.oneof(document, commentedDocument));
  fc.assert(
    fc.property(inputs, chunkSizes, decoderOptions, (bytes, sizes, options) => {
      const expected = trace(new Decoder(bytes, options));
      expect(trace(new Decoder(chunked(bytes, sizes), options))).toEqual(expected);
      const decoder = new StreamDecoder(options);
      expect(trace(decoder, pushing(decoder, chunked(bytes, sizes)))).toEqual(expected);
    }),
    cases(800),
  );
});

test("skipping through many windows keeps places right, and spoils no token kept", {
  tags: "slow",
}, () => {
  const items = fc.array(fc.oneof(compactDocument, document, commentedDocument), {
    minLength: 1,
    maxLength: 3,
  });
  fc.assert(
    fc.property(items, fc.integer({ min: 50, max: 6000 }), fc.nat(), (texts, size, faultAt) => {
      const body = `${texts},`.repeat(Math.ceil(40_000 / String(texts).length));
      const bytes = utf8(`{"kept":[${body}0],"next":[${body}0]}`);
      bytes[bytes.length - 1 - (faultAt % 30_000)] = 0xff;
      const run = (input) => {
        const decoder = new Decoder(input, { allowComments: true });
        const [, kept] = [decoder.read(), decoder.read()];
        decoder.skip();
        const clone = decoder.clone();
        const errors = [decoder, clone].map((each) =>
          summarizeError(thrown(() => each.skip() ?? each.read())),
        );
        return [kept.name(), errors, decoder.pointer(), decoder.offset];
      };
      expect(run(chunked(bytes, [size]))).toEqual(run(bytes));
    }),
    cases(100),
  );
});

test.each([
  [[hex("22 E2"), hex("82"), hex("AC 22")], "€"],
  [["[-6e-", "2]"], [-0.06]],
  [['"\\ud83e', '\\udd8a"'], "🦊"],
  [["tr", "", "ue"], true],
])("a cut inside a token changes nothing: %j", (chunks, value) => {
  expect(parse(watched(chunks))).toEqual(value);
});

// Were a token scanned again at each chunk, these would take hours.
test.each([
  ["string", '"', "a", '"', 50e6],
  ["escaped string", '"', "\\n", '"', 2e6],
  ["number", "1.", "7", "", 20e6],
])(
  "a long %s in small chunks is read in one pass",
  { tags: "slow" },
  (_, open, unit, close, count) => {
    const bytes = utf8(open + unit.repeat(count) + close);
    expect(new Decoder(chunked(bytes, [1024])).read().end).toBe(bytes.length);
  },
);

test("comments and white space longer than the token limit are passed, not held", () => {
  const json = `/*${"*é".repeat(50_000)}*/${" ".repeat(50_000)}1`;
  const options = { allowComments: true, maxTokenBytes: 10 };
  expect(new Decoder(chunked(utf8(json), [100]), options).read().position().column).toBe(
    json.length,
  );
});

test.each([
  ['"', "aaaa", "read"],
  ["1", "1111", "read"],
  ["[", "[[[[", "skip"],
  ["[", "1,2,", "readRaw"],
  ["[", "    ", "extract"],
])("endless input after %s is refused and released", (first, unit, method) => {
  const source = watched(endless(first, unit.repeat(256)));
  expect(thrown(() => new Decoder(source, { maxTokenBytes: 100_000 })[method]()).code).toBe(
    "limit-exceeded",
  );
  expect(source.pulled).toBeLessThan(102);
  expect(source.released).toBe(true);
});

test("chunks are pulled only when needed", () => {
  const source = watched(["[1,", "2] rest", "more"]);
  const decoder = new Decoder(source);
  expect(source.pulled).toBe(0);
  decoder.skip();
  expect([source.pulled, decoder.bytesRead, text(decoder.unread())]).toEqual([2, 10, " rest"]);
});

test("unread covers what a clone has pulled", () => {
  const json = `[${"1,".repeat(9000)}1]`;
  const decoder = new Decoder(chunked(utf8(json), [1000]));
  decoder.read();
  decoder.clone().skip();
  tokensOf(decoder.clone());
  expect(text(decoder.unread())).toBe(json.slice(1));
});

test("tokens outlive their chunks, reset and close; a released offset has no position", () => {
  const decoder = new Decoder(chunked(utf8(`{"first":[${'"x",\n'.repeat(9000)}0]}`), [64]));
  const tokens = tokensOf(decoder);
  expect(() => decoder.position(0)).toThrow(RangeError);
  decoder.reset("0");
  decoder.close();
  expect([tokens[1].name(), tokens[5000].position().line]).toEqual(["first", 4998]);
  expect(decoder.error("no", tokens[5000]).pointer).toBe("/first/4997");
});

test("the last token keeps its position across a peek into the next window", () => {
  const decoder = new Decoder(watched(["[1,", " ".repeat(9000), " ".repeat(9000), "2]"]));
  decoder.read();
  const { pos } = decoder.read();
  decoder.peek();
  expect(decoder.position(pos)).toEqual({ line: 1, column: 2 });
});

test("only the original releases the source, and a closed decoder never claims EOF", () => {
  const source = watched(["[1,", "2,", "3]"]);
  const decoder = new Decoder(source);
  decoder.read();
  const [closed, open] = [decoder.clone(), decoder.clone()];
  closed.close();
  expect([source.released, decoder.read().int(), decoder.read().int()]).toEqual([false, 1, 2]);
  decoder.close();
  expect(source.released).toBe(true);
  for (const each of [decoder, closed, open]) expect(() => rawsOf(each)).toThrow(/closed/);
});

test("a source's own error arrives unchanged, every time", () => {
  const failure = new Error("disk on fire");
  function* source() {
    yield utf8("1 ");
    throw failure;
  }
  const decoder = new Decoder(source(), { multipleValues: true });
  decoder.read();
  expect([thrown(() => decoder.read()), thrown(() => decoder.read())]).toEqual([failure, failure]);
  for (const read of [validate, format, parse]) expect(thrown(() => read(source()))).toBe(failure);
});
