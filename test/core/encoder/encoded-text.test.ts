import fc from "fast-check";
import { EncodedText, Encoder } from "pulljson";
import { expect, test } from "vitest";
import { anyString, indents } from "../../support/documents.js";

// Lengths on both sides of each size at which the way of copying changes.
const texts = fc.oneof(
  anyString,
  fc.constantFrom("<a>", "\u2028", "\ud800", "a\udc00"),
  fc
    .tuple(
      fc.constantFrom("a", "é", "\u0001", "😀"),
      fc.oneof(fc.nat(80), fc.constantFrom(1000, 5000)),
    )
    .map(([character, count]) => character.repeat(count)),
);
const options = fc.record({
  indent: fc.oneof(fc.constant(undefined), indents),
  escapeHtml: fc.boolean(),
  allowLoneSurrogates: fc.boolean(),
  // The first buffer holds 1024 bytes.
  prefix: fc.nat(1100).map((size) => new Uint8Array(size).fill(32)),
});

function plainMember(encoder, name, value) {
  encoder.writeName(name);
  if (typeof value === "number") encoder.writeInt(value);
  else encoder.writeString(value);
}

const encoded = (value) => (typeof value === "string" ? new EncodedText(value) : value);

const ways = [
  (encoder, name, value) => encoded(name).writeMember(encoder, value),
  (encoder, name, value) => encoded(name).writeMember(encoder, encoded(value)),
  (encoder, name, value) =>
    encoder.atomically(() => {
      encoded(name).writeName(encoder);
      if (typeof value === "number") encoder.writeInt(value);
      else encoded(value).writeString(encoder);
    }),
];

function outcome(action) {
  try {
    action();
    return "written";
  } catch (error) {
    return String(error);
  }
}

test("it writes and refuses just what the encoder's own methods do", () => {
  const member = fc.tuple(fc.constantFrom(...ways), texts, fc.oneof(texts, fc.maxSafeInteger()));
  fc.assert(
    fc.property(options, fc.array(member, { maxLength: 12 }), (settings, members) => {
      const [actual, expected] = [new Encoder(settings), new Encoder(settings)];
      for (const encoder of [actual, expected]) encoder.startObject();
      for (const [write, name, value] of members) {
        expect(outcome(() => write(actual, name, value))).toBe(
          outcome(() => expected.atomically(() => plainMember(expected, name, value))),
        );
      }
      for (const encoder of [actual, expected]) encoder.endObject();
      expect(actual.toString()).toBe(expected.toString());
    }),
  );
});

test("one text serves encoders with different options", () => {
  const text = new EncodedText("a<b");
  const written = [{}, { escapeHtml: true }, { multipleValues: true }].map((settings) => {
    const encoder = new Encoder(settings);
    text.writeString(encoder);
    return encoder.toString();
  });
  expect(written).toEqual(['"a<b"', '"a\\u003cb"', '"a<b"\n']);
  expect(text.text).toBe("a<b");
});

test("a call out of order or with a wrong value changes nothing", () => {
  const id = new EncodedText("id");
  const encoder = new Encoder();
  expect(() => id.writeName(encoder)).toThrow("cannot write a name here");
  encoder.startArray();
  expect(() => id.writeMember(encoder, 1)).toThrow("cannot write a name here");
  encoder.startObject();
  expect(() => id.writeString(encoder)).toThrow("cannot write a value here");
  id.writeMember(encoder, 1);
  for (const value of [1.5, 2 ** 53, Number.NaN]) {
    expect(() => id.writeMember(encoder, value)).toThrow(RangeError);
  }
  for (const value of [null, undefined, true, 1n, { text: "id" }]) {
    expect(() => id.writeMember(encoder, value)).toThrow(TypeError);
  }
  id.writeName(encoder);
  expect(() => id.writeMember(encoder, 2)).toThrow("cannot write a name here");
  id.writeString(encoder);
  encoder.endObject();
  encoder.endArray();
  expect(encoder.toString()).toBe('[{"id":1,"id":"id"}]');
});

test("wrong arguments are named", () => {
  expect(() => new EncodedText(1)).toThrow(/text must be a string/);
  expect(() => new EncodedText("id").writeName({})).toThrow(/encoder must be an Encoder/);
});
