import fc from "fast-check";
import { Decoder, Encoder, Kind, tokenEquals, validate } from "pulljson";
import { StreamDecoder } from "pulljson/stream";
import { describe, expect, test } from "vitest";
import {
  anyString,
  chunkSizes,
  decoderOptions,
  document,
  indents,
  mutated,
} from "../../support/documents.js";
import {
  chunked,
  encodeAs,
  endless,
  outcome,
  pushing,
  summarizeError,
  text,
  thrown,
  utf8,
  watched,
} from "../../support/tokens.js";

function joinPieces(readPiece) {
  const pieces = [];
  do pieces.push(readPiece());
  while (!pieces.at(-1).last);
  return pieces.map((piece) => piece.text);
}

/** Reads a document, taking strings by `readString`, which must refuse anything else. */
function walk(decoder, read, readString) {
  const seen = [];
  try {
    for (let kind = Kind.Invalid; kind !== Kind.EOF; ) {
      const { value, error } = outcome(readString);
      if (error && error.code !== "unexpected-kind") throw error;
      kind = error ? read().kind : Kind.String;
      seen.push([kind, value, decoder.offset, decoder.depth, decoder.pointer()]);
    }
  } catch (error) {
    seen.push(summarizeError(error));
  }
  return seen;
}

function expectSameInPieces(bytes, sizes, options) {
  const whole = new Decoder(bytes, { ...options, maxTokenBytes: undefined });
  const expected = walk(
    whole,
    () => whole.read(),
    () => whole.expect(Kind.String).parsedString(),
  );
  const settings = { ...options, maxTokenBytes: undefined };
  for (const input of [bytes, chunked(bytes, sizes)]) {
    const decoder = new Decoder(input, settings);
    const readString = () => joinPieces(() => decoder.readPiece()).join("");
    expect(walk(decoder, () => decoder.read(), readString)).toEqual(expected);
  }
  const pushed = new StreamDecoder(settings);
  const call = pushing(pushed, chunked(bytes, sizes));
  expect(walk(pushed, call, () => joinPieces(() => call("readPiece")).join(""))).toEqual(expected);
}

describe("readPiece", () => {
  test("joins to the whole string, with the same errors and places", () => {
    fc.assert(fc.property(mutated(document), chunkSizes, decoderOptions, expectSameInPieces));
  });

  test("does so in every Unicode encoding, and with lone surrogates", () => {
    const encodings = fc.constantFrom("utf-8", "utf-16le", "utf-16be", "utf-32le", "utf-32be");
    const parts = fc.array(fc.constantFrom("a", "🦊", "\ud800", "\\ud800", "\\udc00", "\\n", "é"));
    fc.assert(
      fc.property(parts, encodings, chunkSizes, fc.boolean(), (inside, encoding, sizes, allow) => {
        const bytes = encodeAs(`["${inside.join("")}",1]`, encoding);
        expectSameInPieces(bytes, sizes, { allowLoneSurrogates: allow });
      }),
    );
  });

  const long = "é🦊\n語".repeat(60_000);
  const bytes = utf8(JSON.stringify([0, long, 2]));

  test.each([bytes, [bytes], chunked(bytes, [999])].map((it) => [it]))(
    "gives bounded, well-formed pieces, whatever maxTokenBytes is: %#",
    (input) => {
      const decoder = new Decoder(input, { maxTokenBytes: input === bytes ? 1e6 : 10 });
      decoder.read();
      decoder.read();
      const pieces = joinPieces(() => decoder.readPiece());
      expect(pieces.join("") === long).toBe(true);
      expect(pieces.every((piece) => piece.length < 1e5 && piece.isWellFormed())).toBe(true);
      expect([decoder.pointer(), decoder.last().pos, decoder.read().position().column]).toEqual([
        "/1",
        3,
        300_007,
      ]);
    },
  );

  test("gives all that has been pushed", () => {
    const decoder = new StreamDecoder();
    decoder.push('"');
    expect(decoder.readPiece()).toBeUndefined();
    for (const chunk of ["a", "b\\", "u00"]) decoder.push(chunk);
    expect(decoder.readPiece()).toEqual({ text: "ab", last: false });
    expect(decoder.readPiece()).toBeUndefined();
    decoder.push('e9"');
    expect(decoder.readPiece()).toEqual({ text: "é", last: true });
  });

  test("asks a source for no more than one piece needs, and must be finished", () => {
    const source = watched(['"a', "b", 'c"']);
    const decoder = new Decoder(source, { encoding: "utf-8" });
    expect([decoder.readPiece().text, source.pulled]).toEqual(["a", 1]);
    const clone = decoder.clone();
    for (const method of ["read", "peek", "skip", "extract"]) {
      expect(() => decoder[method]()).toThrow("readPiece() is unfinished");
    }
    expect(joinPieces(() => decoder.readPiece()).join("")).toBe("bc");
    expect(joinPieces(() => clone.readPiece()).join("")).toBe("bc");
  });
});

describe("a long string that is only checked", { tags: "slow" }, () => {
  const long = "é\\n".repeat(600_000);
  const inChunks = (json) => chunked(utf8(json), [50_001]);

  test.each([
    [`{"a":["${long}",?]}`, {}],
    [`{"a":[1,"${long}\n"]}`, {}],
    [`{"a":[1,"${long}`, {}],
    [`{"a":[1,"${long}"]}`, { maxTokenBytes: 2_400_001 }],
    [`{"a":[1,"${long}"]}`, { allowHeterogeneousArrays: false }],
    [`"${long}"\n[\n"${long}" 1]`, { multipleValues: true }],
  ])("has the errors that a held one has: %#", (json, options) => {
    const expected = summarizeError(validate(json, options));
    expect(summarizeError(validate(inChunks(json), options))).toEqual(expected);
  });

  test("may be exactly as long as the limit", () => {
    expect(validate(inChunks(`["${long}"]`), { maxTokenBytes: 2_400_002 })).toBeUndefined();
  });

  test("is passed by skip and skipTo, and leaves a token with a place but no text", () => {
    const json = `[\n"${long}",{"a":"${long}","b":"${long}","c":7}]`;
    const pulled = new Decoder(inChunks(json));
    const pushed = new StreamDecoder();
    const pull = (method = "read", ...args) => pulled[method](...args);
    for (const [decoder, call] of [
      [pulled, pull],
      [pushed, pushing(pushed, inChunks(json))],
    ]) {
      call();
      call("skip");
      expect(decoder.error("here")).toMatchObject({ offset: 2, line: 2, column: 1, pointer: "/0" });
      expect(decoder.offset).toBe(2_400_004);
      if (decoder === pulled) {
        const token = pulled.last();
        const uses = ["parsedString", "rawString", "rawBytes", "quotedNumber"].map(
          (it) => () => token[it](),
        );
        for (const use of [
          ...uses,
          () => new Encoder().writeToken(token),
          () => pulled.lastText(),
        ]) {
          expect(thrown(use).message).toContain("not kept");
        }
        expect(tokenEquals(token, pulled.last())).toBe(true);
      }
      call();
      expect([call("skipTo", ["c"]), call().int()]).toEqual([0, 7]);
    }
  });

  test("is still held for extract", () => {
    expect(text(new Decoder(inChunks(`["${long}"]`)).readRaw()) === `["${long}"]`).toBe(true);
  });

  test("takes no more memory as it goes on, and is refused at the limit", () => {
    const before = process.memoryUsage().arrayBuffers;
    let most = 0;
    function* source() {
      for (const chunk of endless('["', "a".repeat(60_000))) {
        yield chunk;
        most = Math.max(most, process.memoryUsage().arrayBuffers - before);
      }
    }
    expect(validate(source(), { maxTokenBytes: 6e7 })).toMatchObject({
      code: "limit-exceeded",
      offset: 1,
    });
    expect(most).toBeLessThan(1e7);
  });
});

describe("writePiece", () => {
  test("writes what writeString does, wherever the string is cut", () => {
    const strings = fc.oneof(
      anyString,
      anyString.map((it) => `${it}\ud800`.repeat(99)),
    );
    fc.assert(
      fc.property(
        strings,
        fc.array(fc.nat(9)),
        indents,
        fc.boolean(),
        (string, sizes, indent, escapeHtml) => {
          const options = { indent, escapeHtml, allowLoneSurrogates: true };
          const [whole, cut] = [new Encoder(options), new Encoder(options)];
          for (const encoder of [whole, cut]) encoder.startArray();
          whole.writeString(string);
          let written = "";
          let at = 0;
          for (const size of sizes) {
            cut.writePiece(string.slice(at, at + size), false);
            at += size;
            if (size % 2) written += text(cut.take());
          }
          cut.writePiece(string.slice(at), true);
          for (const encoder of [whole, cut]) encoder.endArray();
          expect(written + text(cut.finish())).toBe(whole.toString());
        },
      ),
    );
  });

  test("must be finished, and a failed call changes nothing", () => {
    const encoder = new Encoder();
    encoder.writePiece("a\ud83e", false);
    for (const call of ["writeNull", "startArray", "finish"]) {
      expect(() => encoder[call]()).toThrow("writePiece()");
    }
    expect(() => encoder.writePiece("b", false)).toThrow(RangeError);
    expect(() => encoder.writePiece("", true)).toThrow(RangeError);
    expect(() => encoder.writePiece("b")).toThrow(TypeError);
    expect(() => encoder.writePiece(1, true)).toThrow(TypeError);
    const abandoned = () => {
      encoder.writePiece("\udd8a", true);
      throw new Error("abandoned");
    };
    expect(() => encoder.atomically(abandoned)).toThrow("abandoned");
    encoder.writePiece("\udd8a", true);
    expect(text(encoder.finish())).toBe('"a🦊"');
  });
});
