import * as c from "pulljson/codec";
import { fromJsonSchema, toJsonSchema } from "pulljson/schema";
import { expect, test } from "vitest";
import { decode, encode, problems } from "../../codec/support.js";

const schema = {
  properties: { name: { type: "string" } },
  patternProperties: { "^n": { minLength: 2 }, _id$: { type: "integer", format: "int64" } },
  additionalProperties: false,
};
const codec = fromJsonSchema(schema);

test("a member is read by every pattern that it matches, with exact integers", () => {
  const value = { name: "Ada", user_id: 9007199254740993n, next_id: 1n };
  const json = '{"name":"Ada","user_id":9007199254740993,"next_id":1}';
  expect(decode(codec, json)).toEqual(value);
  expect(encode(codec, { ...value, other: undefined })).toBe(json);
});

test("each problem has its place, and a member that matches nothing is reported at its name", () => {
  expect(problems(codec, '{"name":"A","a_id":"1","game":[1]}')).toEqual([
    expect.stringMatching(/1:9: expected at least 2 characters.*\/name/),
    "unexpected-kind 1:20: expected number, found string (at /a_id)",
    'invalid-value 1:24: unknown member "game", which does not match /^n/u or /_id$/u; did you mean "name"? (at /game)',
  ]);
  expect(encode(codec, { x: 1 })).toMatch(/^TypeError: unknown member "x", .*\(at \/x\)$/);
});

test("the patterns of one part do not open another", () => {
  const both = fromJsonSchema({
    allOf: [{ patternProperties: { a: true } }],
    additionalProperties: false,
  });
  expect(problems(both, '{"a":1}')).toEqual(['invalid-value 1:2: unknown member "a" (at /a)']);
});

test("a member that no schema limits is written as a plain value", () => {
  const open = fromJsonSchema({ patternProperties: { a: { type: "string" } } });
  expect(encode(open, { b: { toJSON() {} }, c: new Date(0) })).toBe(
    '{"c":"1970-01-01T00:00:00.000Z"}',
  );
});

test("the object is read in one pass, and so need not fit in maxTokenBytes", () => {
  const json = JSON.stringify({ note: Array(100).fill(1) });
  const chunks = Array.from(Buffer.from(json), (byte) => Uint8Array.of(byte));
  expect(codec.decode(chunks, { maxTokenBytes: 32 })).toEqual(JSON.parse(json));
});

test("names may match more sets of patterns than are kept", () => {
  const bits = Array.from({ length: 13 }, (_, bit) => [`^.{${bit}}1`, { minimum: bit }]);
  const many = c.compile(fromJsonSchema({ patternProperties: Object.fromEntries(bits) }));
  const names = Array.from({ length: 4000 }, (_, index) => (index + 4096).toString(2));
  const value = Object.fromEntries(names.map((name) => [name, name.lastIndexOf("1")]));
  expect(many.decode(many.encode(value))).toEqual(value);
  expect(() => many.decode('{"0000000000011":11}')).toThrow("expected at least 12");
});

test("a pattern that overflows is a limit", { tags: "slow" }, () => {
  const long = fromJsonSchema({ patternProperties: { "^(a|b)*$": false } });
  const name = "a".repeat(8_000_000);
  expect(c.tryDecode(long, `{"${name}":1}`).errors[0].code).toBe("limit-exceeded");
  expect(() => long.encode({ [name]: 1 })).toThrow("is too long to match");
});

test("a malformed pattern is refused", () => {
  expect(() => fromJsonSchema({ patternProperties: { "(": {} } })).toThrow(
    'must be a regular expression, got "(" (at #/patternProperties)',
  );
});

test("OpenAPI 3.0 gets neither the patterns nor what they leave", () => {
  expect(toJsonSchema(codec)).toMatchObject(schema);
  expect(toJsonSchema(codec, { target: "openapi-3.0" })).toEqual({ properties: schema.properties });
});
