// `allowNonFinite` and `allowControlCharacters`, from the scanner through every layer.
import fc from "fast-check";
import {
  canonicalize,
  Decoder,
  Encoder,
  format,
  JsonError,
  Kind,
  parse,
  RawNumber,
  readValue,
  stringify,
  validate,
} from "pulljson";
import * as c from "pulljson/codec";
import { Lexer } from "pulljson/lexer";
import { fromJson } from "pulljson/protojson";
import { PartialValue, readRecordsSync, StreamDecoder, selectSync } from "pulljson/stream";
import { parseTree } from "pulljson/tree";
import { describe, expect, test } from "vitest";
import { chunkSizes } from "./support/documents.js";
import { Modern } from "./support/messages.js";
import { cases } from "./support/seed.js";
import { chunked, pushing, summarizeError, text, thrown, trace, utf8 } from "./support/tokens.js";

const BOTH = { allowNonFinite: true, allowControlCharacters: true };
const WORDS = "[NaN,Infinity,-Infinity]";
const VALUES = [NaN, Infinity, -Infinity];

const strings = fc.string({ unit: fc.constantFrom(..."a\n\r\t\0\x1fé😀") });
const { value: values } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(...VALUES, -1, 0.5, true, null),
    strings,
    fc.array(tie("value"), { maxLength: 4 }),
    fc.dictionary(strings, tie("value"), { maxKeys: 3, noNullPrototype: true }),
  ),
}));

/** Spells a value with bare words and with no escapes. */
function spell(value) {
  if (typeof value === "string") return `"${value}"`;
  if (Array.isArray(value)) return `[${value.map(spell)}]`;
  if (typeof value !== "object" || value === null) return String(value);
  return `{${Object.entries(value).map(([name, item]) => `"${name}":${spell(item)}`)}}`;
}

const quoteWords = (_, item) => (VALUES.includes(item) ? String(item) : item);

describe("the decoder", () => {
  test("gives the same tokens and errors for whole, pulled and pushed input", () => {
    const pieces = fc.constantFrom(
      ...'NaN Infinity -Infinity - Inf N 1 , , [ ] { } : " "\n" \r é x'.split(" "),
    );
    const texts = fc.oneof(
      values.map(spell),
      fc.array(pieces).map((list) => `[${list.join("")}`),
    );
    const choices = fc.record({
      allowNonFinite: fc.constantFrom(true, true, false),
      allowControlCharacters: fc.constantFrom(true, true, false),
      maxTokenBytes: fc.constantFrom(undefined, undefined, 5),
      wasm: fc.boolean(),
    });
    fc.assert(
      fc.property(texts, choices, chunkSizes, (json, options, sizes) => {
        const bytes = utf8(json);
        const expected = trace(new Decoder(bytes, { ...options, wasm: false }));
        expect(trace(new Decoder(chunked(bytes, sizes), options))).toEqual(expected);
        const pushed = new StreamDecoder(options);
        expect(trace(pushed, pushing(pushed, chunked(bytes, sizes)))).toEqual(expected);
        const error = validate(chunked(bytes, sizes), options);
        expect(error?.message).toBe(expected.at(-1).message);
      }),
    );
  });

  test.each([
    ["the kernel", {}],
    ["the tally", { wasm: false }],
    ["a second pass", { allowInvalidUtf8: true }],
  ])("counts raw line ends over many windows by %s", (_, options) => {
    const item = `{"a\nb":"c\r\nd\re${"f".repeat(50)}","g":[1,2,NaN]},`;
    const bytes = utf8(`[${item.repeat(300)}"${"h\r\n".repeat(5000)}é",x]`);
    const place = { line: 1 + 300 * 3 + 5000, column: 4 };
    for (const input of [bytes, chunked(bytes, [4999]), chunked(bytes, [97])]) {
      expect(validate(input, { ...BOTH, ...options })).toMatchObject(place);
    }
    const decoder = new Decoder(chunked(bytes, [1001]), { ...BOTH, ...options });
    decoder.next();
    for (let count = 0; count < 300; count++) decoder.skip();
    let read = "";
    for (let piece = { text: "", last: false }; !piece.last; read += piece.text)
      piece = decoder.readPiece();
    expect(read).toBe(`${"h\r\n".repeat(5000)}é`);
    expect(thrown(() => decoder.read())).toMatchObject(place);
  });

  test("gives a word's value as a float, and as nothing else", () => {
    for (const value of VALUES) {
      const decoder = new Decoder(String(value), BOTH);
      const token = decoder.read();
      expect([token.kind, token.float(), token.float(32)]).toEqual([Kind.Number, value, value]);
      const integers = [token.int(), token.int(32), token.int(64), token.uint(), token.uint(8)];
      integers.push(token.uint(64), token.bigint(), decoder.lastInt());
      expect(new Set(integers)).toEqual(new Set([undefined]));
      expect(token.isIntegerLiteral()).toBe(false);
    }
    expect(new Decoder("1e999", BOTH).read().float()).toBeUndefined();
    for (const json of ['"NaN"', '"1\n"']) {
      expect(new Decoder(json, BOTH).read().quotedNumber()).toBeUndefined();
    }
  });

  test.each([
    ["[NaN]", {}, "invalid-token", "allowNonFinite"],
    ["[-Infinity]", {}, "invalid-number", "allowNonFinite"],
    ['{"a\n":1}', {}, "invalid-string", "allowControlCharacters"],
    ["[-NaN]", {}, "invalid-number", undefined],
    ["[1 NaN]", {}, "expected-comma", undefined],
    ["undefined", {}, "invalid-token", undefined],
    ["[-NaN]", BOTH, "invalid-number", undefined],
    ["[nan]", BOTH, "invalid-token", undefined],
    ["[+Infinity]", BOTH, "invalid-token", undefined],
    ["[-Infinity1]", BOTH, "invalid-token", undefined],
    ["[-Infin", BOTH, "unexpected-eof", undefined],
    ["{NaN:1}", BOTH, "expected-name", undefined],
    ["NaN NaN", BOTH, "expected-eof", "multipleValues"],
    ['"\\\n"', BOTH, "invalid-string", undefined],
    ["[\0]", BOTH, "invalid-token", undefined],
  ])("refuses %j with %j", (json, options, code, option) => {
    expect(validate(json, options)).toMatchObject({ code, option });
  });

  test("has a name with a control character in a path, and finds it", () => {
    expect(validate('{"a\nb":[x]}', BOTH).path).toEqual(["a\nb", 0]);
    const decoder = new Decoder('{"a":NaN,"a\nb":1}', BOTH);
    decoder.next();
    expect(decoder.skipTo(["a\nb"])).toBe(0);
  });
});

describe("the layers", () => {
  test("read every value, and write it as valid JSON", () => {
    // The long string brings in the kernel, and the numbers after it are on its tape.
    const paddings = fc.constantFrom([], ["a".repeat(9000), ...Array(200).fill(1)]);
    fc.assert(
      fc.property(values, paddings, (item, padding) => {
        const value = [...padding, item, ...padding];
        const json = spell(value);
        const tree = parseTree(json, BOTH);
        const [match] = selectSync(json, [""], BOTH);
        const partial = new PartialValue(BOTH);
        for (const chunk of chunked(utf8(json), [3, 500])) partial.push(chunk);
        const read = [
          parse(json, BOTH),
          parse(json, { ...BOTH, numbers: "number" }),
          partial.end(),
        ];
        read.push(tree.toValue(), readValue(match.decoder), c.unknown().decode(json, BOTH));
        expect(read).toEqual(read.map(() => value));

        const quoted = JSON.stringify(value, quoteWords);
        expect(text(format(json, { ...BOTH, nonFinite: "string" }))).toBe(quoted);
        expect(stringify(tree, { nonFinite: "null" })).toBe(JSON.stringify(value));
        expect(canonicalize(json, { ...BOTH, nonFinite: "string" })).toEqual(canonicalize(quoted));
      }),
      cases(90),
    );
  });

  test("give a plain number for a word where others are raw, and still refuse overflow", () => {
    const expected = [new RawNumber("1.0"), NaN, -Infinity];
    expect(parse("[1.0,NaN,-Infinity]", { ...BOTH, numbers: "raw" })).toEqual(expected);
    expect(parseTree("[1.0,NaN,-Infinity]", BOTH).toValue({ numbers: "raw" })).toEqual(expected);
    expect(thrown(() => parse("1e999", BOTH)).code).toBe("out-of-range");
  });

  test("refuse by name to write a word", () => {
    for (const write of [format, canonicalize]) {
      const error = summarizeError(thrown(() => write("[1,\n-Infinity]", BOTH)));
      expect(error.message).toMatch(/^2:1: JSON has no -Infinity; the nonFinite option .* \/1\)$/);
    }
    const tree = parseTree(WORDS, BOTH);
    const token = new Decoder("NaN", BOTH).read();
    for (const write of [
      () => tree.toString(),
      () => JSON.stringify(tree),
      () => new Encoder().writeToken(token),
      () => new Encoder().writeRaw(WORDS),
      () => c.raw().encode(c.raw().decode(WORDS, BOTH)),
    ]) {
      expect(write).toThrow(/NaN/);
    }
  });

  test("keep raw bytes as they are, and check them when they are written", () => {
    const raw = c.raw().decode(WORDS, BOTH);
    expect(text(c.raw().encode(raw, { nonFinite: "null" }))).toBe("[null,null,null]");
    const string = new Decoder('"\n"', BOTH).readRaw();
    expect(text(string)).toBe('"\n"');
    expect(() => new Encoder().writeRaw(string)).toThrow(/control character "\\n".*escape it$/);
  });

  test("give a word to a float, and refuse it for any other number", () => {
    for (const bits of [32, 64]) expect(c.array(c.float(bits)).decode(WORDS, BOTH)).toEqual(VALUES);
    const message = fromJson(Modern, '{"floatField":NaN,"doubleField":-Infinity}', BOTH);
    expect([message.floatField, message.doubleField]).toEqual([NaN, -Infinity]);
    const codecs = [c.int(), c.uint(8), c.int64(), c.bigint(), c.rawNumber(), c.literal(0)];
    const readers = codecs.map((codec) => (word) => codec.decode(word, BOTH));
    for (const field of ["int32Field", "uint64Field"]) {
      readers.push((word) => fromJson(Modern, `{"${field}":${word}}`, BOTH));
    }
    for (const read of readers) {
      for (const word of VALUES.map(String)) {
        const error = thrown(() => read(word));
        expect(error).toBeInstanceOf(JsonError);
        expect(error.reason).toMatch(new RegExp(`found ${word}$`));
      }
    }
  });

  test("end a record at its separator, even in a string", () => {
    const outcomes = (json) =>
      Array.from(readRecordsSync(json, BOTH), (it) => it.error?.reason ?? readValue(it.decoder));
    expect(outcomes('NaN\n["\t"]\n"a\n"b"\n')).toEqual([
      NaN,
      ["\t"],
      "unexpected end of input in a string: a raw line feed ends a record even there",
      "b",
    ]);
    expect(outcomes('\x1e"a\nb"\n\x1eNaN\n')).toEqual(["a\nb", NaN]);
  });

  test("advise no option that they lack", () => {
    const error = thrown(() => new Lexer('"\t"').next());
    expect(error).toMatchObject({ code: "invalid-string", option: undefined });
  });
});
