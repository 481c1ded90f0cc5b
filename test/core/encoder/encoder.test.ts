import fc from "fast-check";
import { Decoder, Encoder, format, JsonError, validate } from "pulljson";
import { expect, test } from "vitest";
import { anyString, document, indents, numberText } from "../../support/documents.js";
import { cases } from "../../support/seed.js";
import { hex, rawsOf, text, thrown, tokensOf, utf8 } from "../../support/tokens.js";

const call = (method, arbitrary, read, ...rest) =>
  arbitrary.map((value) => [{ method, args: [value, ...rest], read }]);
const bare = (method, raw) => ({ method, args: [], raw });
const finite = { noNaN: true, noDefaultInfinity: true };

const scalarCall = fc.oneof(
  fc.constant([bare("writeNull", "null")]),
  call("writeBool", fc.boolean(), (token) => token.bool()),
  call("writeString", anyString, (token) => token.parsedString()),
  call("writeNumber", numberText, (token) => token.rawString()),
  ...[8, 16, 32].flatMap((bits) => [
    call("writeInt", fc.integer({ min: -(2 ** (bits - 1)), max: 2 ** (bits - 1) - 1 }), (token) =>
      token.int(bits),
    ),
    call("writeUint", fc.integer({ min: 0, max: 2 ** bits - 1 }), (token) => token.uint(bits)),
  ]),
  call("writeInt", fc.maxSafeInteger(), (token) => token.int()),
  call("writeInt", fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), (token) => token.int(64)),
  call("writeUint", fc.bigInt(0n, 2n ** 64n - 1n), (token) => token.uint(64)),
  call("writeFloat", fc.double(finite), (token) => token.float(64), 64),
  call("writeFloat", fc.float(finite), (token) => token.float(32), 32),
);
const nameCall = call("writeName", anyString, (token) => token.name());

const { calls } = fc.letrec((tie) => ({
  calls: fc.oneof(
    { maxDepth: 3 },
    scalarCall,
    fc
      .array(tie("calls"), { maxLength: 5 })
      .map((items) => [bare("startArray", "["), ...items.flat(), bare("endArray", "]")]),
    fc
      .array(fc.tuple(nameCall, tie("calls")), { maxLength: 5 })
      .map((members) => [bare("startObject", "{"), ...members.flat(2), bare("endObject", "}")]),
  ),
}));

test("what is written reads back as the same tokens and values, also when taken in chunks", () => {
  fc.assert(
    fc.property(
      calls,
      indents,
      fc.boolean(),
      fc.nat(40),
      (script, indent, escapeHtml, threshold) => {
        const encoder = new Encoder({ indent, escapeHtml });
        const chunks = [];
        for (const { method, args } of script) {
          encoder[method](...args);
          if (encoder.length > threshold) chunks.push(encoder.take());
        }
        const tokens = tokensOf(new Decoder([...chunks, encoder.finish()]));
        const found = tokens.map(
          (token, index) => script[index].read?.(token) ?? token.rawString(),
        );
        expect(found).toEqual(script.map(({ raw, args }) => raw ?? args[0]));
      },
    ),
    cases(1000),
  );
});

test("copying tokens changes only white space", () => {
  fc.assert(
    fc.property(document, indents, (json, indent) => {
      const output = format(json, { indent });
      expect(rawsOf(new Decoder(output))).toEqual(rawsOf(new Decoder(json)));
      const encoder = new Encoder({ indent });
      encoder.writeRaw(json);
      expect(encoder.finish()).toEqual(output);
      const normal = JSON.parse(json);
      expect(text(format(JSON.stringify(normal), { indent }))).toBe(
        JSON.stringify(normal, null, indent),
      );
    }),
  );
});

test("any call either throws and changes nothing, or leaves a prefix of valid JSON", () => {
  const wrong = [
    ["writeString", "a\ud800"],
    ["writeName", `${"a".repeat(50)}\udc00`],
    ["writeRaw", "[1,[2,?"],
    ["writeRaw", '{"a":[{}]}'],
    ["writeNumber", "01"],
    ["writeInt", 0.5],
    ["writeIntArray", [1, 2]],
    ["writeIntArray", [1, 2, 0.5]],
  ].map(([method, ...args]) => [{ method, args }]);
  const brackets = ["startObject", "endObject", "startArray", "endArray"].map((method) => [
    bare(method),
  ]);
  const anyCall = fc.oneof(
    scalarCall,
    nameCall,
    fc.constantFrom(...brackets),
    fc.constantFrom(...brackets, ...wrong),
  );
  fc.assert(
    fc.property(
      fc.array(anyCall, { size: "medium" }),
      indents,
      fc.boolean(),
      (script, indent, multipleValues) => {
        const options = { indent, multipleValues, maxDepth: 3 };
        const [encoder, unfailed] = [new Encoder(options), new Encoder(options)];
        for (const [{ method, args }] of script) {
          let failure: unknown;
          try {
            encoder[method](...args);
          } catch (error) {
            failure = error;
          }
          if (failure) expect([TypeError, RangeError, JsonError]).toContain(failure.constructor);
          else unfailed[method](...args);
          expect(encoder.toString()).toBe(unfailed.toString());
          const fault = validate(encoder.bytes(), { multipleValues, maxDepth: 3 });
          if (fault)
            expect([fault.code, thrown(() => encoder.finish()).name]).toEqual([
              "unexpected-eof",
              "TypeError",
            ]);
          else expect(encoder.finish()).toEqual(encoder.bytes());
        }
      },
    ),
  );
});

test("writeIntArray does what writeInt does for each element, errors included", () => {
  const odd = fc.constantFrom(-0, 0.5, 2 ** 53, 2n ** 63n - 1n, 2n ** 63n, "1", undefined);
  const lists = fc.oneof(
    fc.array(fc.oneof(fc.nat(99), fc.maxSafeInteger()), { size: "large" }),
    fc.array(fc.oneof(fc.integer(), odd), { maxLength: 3 }),
    fc.int32Array(),
    fc.bigInt64Array(),
  );
  const outcome = (options, write) => {
    const encoder = new Encoder({ multipleValues: true, ...options });
    try {
      write(encoder);
      encoder.startArray();
      encoder.writeNull();
      write(encoder);
    } catch (error) {
      return [String(error), encoder.toString()];
    }
    return encoder.toString();
  };
  const options = fc.record({
    indent: fc.option(indents, { nil: 0, freq: 2 }),
    maxDepth: fc.constantFrom(1, 2),
  });
  fc.assert(
    fc.property(lists, options, (list, settings) => {
      const each = (encoder) =>
        encoder.atomically(() => {
          encoder.startArray();
          for (const value of list) encoder.writeInt(value);
          encoder.endArray();
        });
      expect(outcome(settings, (encoder) => encoder.writeIntArray(list))).toEqual(
        outcome(settings, each),
      );
    }),
    cases(1000),
  );
  for (const wrong of ["12", null, new Set([1]), new DataView(new ArrayBuffer(4))]) {
    expect(() => new Encoder().writeIntArray(wrong)).toThrow(/an array or a typed array/);
  }
});

test("tokens of every length are copied whole, wherever the buffer ends", () => {
  for (const filler of ["a", "\x7f", "\u{10ffff}\x7f"]) {
    const strings = Array.from({ length: 220 }, (_, count) => filler.repeat(count));
    for (let shift = 0; shift < 40; shift++) {
      const json = JSON.stringify(["x".repeat(shift), ...strings, ...strings.toReversed()]);
      expect(text(format(json))).toBe(json);
    }
  }
});

test("a call out of order says what was due", () => {
  const encoder = new Encoder();
  encoder.startObject();
  expect(() => encoder.endArray()).toThrow(
    new TypeError("cannot end an array here: expected a name or endObject()"),
  );
  encoder.writeName('c:\\t"');
  expect(() => encoder.writeName("b")).toThrow(
    new TypeError("cannot write a name here: expected a value"),
  );
  encoder.writeInt(-0);
  encoder.endObject();
  expect(() => encoder.writeNull()).toThrow(/multipleValues/);
  expect(encoder.toString()).toBe('{"c:\\\\t\\"":0}');
});

test.each([
  ["writeInt", [2 ** 53], RangeError],
  ["writeInt", [2n ** 63n], RangeError],
  ["writeInt", ["1"], TypeError],
  ["writeUint", [-1], RangeError],
  ["writeUint", [2n ** 64n], RangeError],
  ["writeFloat", [3.5e38, 32], RangeError],
  ["writeFloat", [1, 16], RangeError],
  ["writeFloat", [1n], TypeError],
  ["writeNumber", ["1 "], RangeError],
  ["writeNumber", ["\u0131"], RangeError],
  ["writeNumber", [""], RangeError],
  ["writeNumber", [1], TypeError],
  ["writeString", [null], TypeError],
  ["writeName", [1], TypeError],
  ["writeBool", [0], TypeError],
  ["writeToken", [{ kind: 2 }], TypeError],
  ["writeRaw", [{}], TypeError],
  ["writeRaw", [""], JsonError],
  ["writeRaw", ["1 2"], JsonError],
  ["writeRaw", ['"\\ud800"'], RangeError],
])("%s refuses %o", (method, args, type) => {
  const encoder = new Encoder();
  expect(() => encoder[method](...args)).toThrow(type);
  expect(encoder.length).toBe(0);
});

test.each([
  [{ indent: "--" }, RangeError],
  [{ indent: -1 }, RangeError],
  [{ indent: true }, TypeError],
  [{ prefix: "a" }, TypeError],
  [{ indnet: 2 }, TypeError],
])("the options %o are refused", (options, type) => {
  expect(() => new Encoder(options)).toThrow(type);
  expect(() => format("1", options)).toThrow(type);
});

test("the prefix is copied, and comes back at reset", () => {
  const prefix = utf8("\ufeffdata: ");
  const encoder = new Encoder({ prefix, multipleValues: true });
  prefix.fill(0);
  encoder.writeRaw("[1]");
  encoder.writeToken(new Decoder("").read());
  encoder.writeBool(false);
  expect(encoder.toString()).toBe("\ufeffdata: [1]\nfalse\n");
  encoder.startArray();
  encoder.reset();
  expect(text(encoder.finish())).toBe("\ufeffdata: ");
});

test("output has a buffer of its own, which can be transferred", () => {
  const encoder = new Encoder();
  encoder.writeString("first");
  const bytes = encoder.bytes();
  const moved = structuredClone(bytes.buffer, { transfer: [bytes.buffer] });
  expect([text(moved), text(encoder.bytes()), text(format("[ ]"))]).toEqual([
    '"first"',
    '"first"',
    "[]",
  ]);
});

test("HTML is escaped in written and in copied strings", () => {
  const expected = '"\\u003c\\u003e\\u0026\\u2028\\u2029é\\n"';
  const encoder = new Encoder({ escapeHtml: true });
  encoder.writeString("<>&\u2028\u2029é\n");
  expect(encoder.toString()).toBe(expected);
  expect(text(format('{"<\\/":"<>&\u2028\u2029é\\n"}', { escapeHtml: true }))).toBe(
    `{"\\u003c\\/":${expected}}`,
  );
});

test("tokens from a lenient decoder come out as valid JSON", () => {
  expect(format(hex("22 FF 5C 2F 22"), { allowInvalidUtf8: true })).toEqual(utf8('"\ufffd\\/"'));
  expect(text(format('"\ud800 \\uDC00"', { allowLoneSurrogates: true }))).toBe('"\\ud800 \\uDC00"');
  expect(text(format("[1,/**/]", { allowComments: true, allowTrailingCommas: true }))).toBe("[1]");
});

test("atomically undoes closed and opened containers alike", () => {
  const encoder = new Encoder();
  encoder.startArray();
  const attempt = () => {
    encoder.endArray();
    encoder.take();
  };
  expect(() => encoder.atomically(attempt)).toThrow(/inside atomically/);
  encoder.writeNull();
  encoder.endArray();
  expect(text(encoder.finish())).toBe("[null]");
});

test("a long string is escaped in place, however much it grows and wherever the buffer ends", () => {
  const units = fc.constantFrom("a", '"', "\0", "\n", "é", "語", "🦊");
  const runs = fc.array(fc.tuple(units, fc.nat(300)), { maxLength: 4 });
  fc.assert(
    fc.property(runs, fc.nat(1100), (parts, before) => {
      const text = parts.map(([unit, count]) => unit.repeat(count)).join("");
      const encoder = new Encoder({ prefix: new Uint8Array(before).fill(0x20) });
      const neighbour = new Encoder();
      neighbour.writeNull();
      encoder.writeString(text);
      expect(encoder.toString()).toBe(" ".repeat(before) + JSON.stringify(text));
      expect(neighbour.toString()).toBe("null");
    }),
  );
});

test.each([undefined, 2])(
  "a getter cannot write into an array of integers, indent %s",
  (indent) => {
    const encoder = new Encoder({ indent });
    encoder.startArray();
    const values = Object.defineProperty([1, 2, 3], 1, { get: () => encoder.writeInt(777) ?? 2 });
    expect(() => encoder.writeIntArray(values)).toThrow("a getter or toJSON wrote to the encoder");
    expect(encoder.toString()).toBe("[");
  },
);
