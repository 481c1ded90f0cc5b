import * as c from "pulljson/codec";
import { fromJsonSchema as F } from "pulljson/schema";
import { expect, test } from "vitest";
import { decode, encode, failure } from "../../codec/support.js";

const Integer = F({ type: "integer", minimum: 0 });
const Text = F({ type: "string", anyOf: [{ maxLength: 1 }, { pattern: "^a" }] });
const Scalar = F({ type: ["string", "number"], maxLength: 1 });
const Container = F({ type: ["array", "object"], maxItems: 1 });
const Day = F({ type: "string", format: "day", minLength: 1 }, { formats: { day: c.date() } });
const Thing = F({ type: "object", anyOf: [{ required: ["a"] }, { required: ["b"] }] });
const Link = c.transform(c.string(), { decode: (it) => new URL(it), encode: (it) => it.href });

test.each([
  [c.record(Integer, c.int()), '{"1":2,"9007199254740993":3}', '{"-1":2}'],
  [c.record(c.refine(Integer, Boolean, "zero"), c.int()), '{"1":2}', '{"0":2}'],
  [c.record(F({ type: "integer", format: "int64" }), c.int()), '{"1":2}', '{"1.5":2}'],
  [c.record(Text, c.int()), '{"1":2,"abc":3}', '{"bc":2}'],
  [c.record(Scalar, c.int()), '{"1":2,"a":3}', '{"12":2}'],
  [c.record(F({ maxLength: 1 }), c.int()), '{"1":2,"a":3}', '{"12":2}'],
  [c.map(Integer, c.int()), '{"2":2,"1":3}', '{"a":2}'],
  [c.map(Scalar, c.int()), '{"2":2,"a":3}', '{"ab":2}'],
  [c.array(c.union([Scalar, Container])), '["a",1,9007199254740993,[1],{"a":1}]', "[true]"],
  [c.array(c.union([Text, Thing, Integer])), '["abc",{"b":1},1]', "[{}]"],
  [c.array(c.union([c.nullable(Text), Container])), '[null,"a",[]]', "[[1,2]]"],
  [c.array(c.union([Link, Thing])), '["a:b",{"a":1}]', '["a"]'],
  [c.array(c.union([Day, Container])), '["2020-01-01T00:00:00.000Z",[]]', '["a"]'],
  [c.array(c.firstOf([Text, Scalar, Thing])), '["abc",1,{"a":1}]', '["bc"]'],
  [c.set(Scalar), '["1",1]', "[1,1.0]"],
  [c.tagged("k", { a: c.object({}) }, { fallback: Thing }), '{"b":1,"k":"z"}', '{"k":"z"}'],
])("case %# reads and writes with a schema's codec inside it", (codec, good, bad) => {
  expect(encode(codec, decode(codec, good))).toBe(good);
  expect(failure(codec, bad)).toMatch(/^(invalid-value|out-of-range|unexpected-kind)/);
});

test("a union of schemas checks what it writes, and is refused where they overlap", () => {
  expect(encode(c.union([Text, Thing]), {})).toMatch('missing field "a"');
  expect(encode(c.union([Text, Thing]), 1)).toMatch("expected a string or an object, got 1");
  expect(() => c.union([Scalar, Integer])).toThrow("two codecs of a union read number");
});

test("a schema that accepts anything still writes what has a toJSON", () => {
  expect(encode(c.firstOf([c.int(), F(true)]), new Date(0))).toBe('"1970-01-01T00:00:00.000Z"');
});

test("a schema as the variant of a tagged is refused with advice", () => {
  expect(() => c.tagged("k", [Thing]).decode("{}")).toThrow(
    /variants\[0\] .* JSON Schema.* firstOf/,
  );
});
