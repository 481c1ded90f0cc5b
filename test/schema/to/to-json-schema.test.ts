import fc from "fast-check";
import { parse, RawNumber, readValue, stringify, writeValue } from "pulljson";
import * as c from "pulljson/codec";
import { fromJsonSchema, toJsonSchema } from "pulljson/schema";
import { describe, expect, test } from "vitest";
import { codecAndValue } from "../../codec/arbitraries.js";
import { outcome, text } from "../../codec/support.js";
import { cases } from "../../support/seed.js";
import { ajvFor } from "../ajv.js";

// Without `allErrors`, Ajv overlooks a missing member whose name is empty.
const STRICT = { strict: true, allErrors: true };
const ajv = {
  ...ajvFor(STRICT),
  "draft-07": ajvFor({ ...STRICT, allowUnionTypes: true })["draft-07"],
};
const TARGETS = ["draft-2020-12", "draft-07"];

function schemaOf(codec, options) {
  const { $schema, ...rest } = toJsonSchema(codec, options);
  expect(JSON.parse(JSON.stringify(rest))).toEqual(rest);
  return rest;
}
const forOpenApi = (codec, side) => schemaOf(codec, { target: "openapi-3.0", side });

const INT8 = { type: "integer", minimum: -128, maximum: 127 };
const STRING = { type: "string" };
const Custom = c.custom({ read: readValue, write: writeValue });
const Tree = c.object({ children: c.array(c.lazy(() => Tree)) });

test("it names its draft", () => {
  expect(toJsonSchema(c.boolean())).toEqual({
    $schema: "https://json-schema.org/draft/2020-12/schema",
    type: "boolean",
  });
  expect(toJsonSchema(c.boolean(), { target: "draft-07" }).$schema).toMatch("draft-07");
  expect(toJsonSchema(c.boolean(), { target: "openapi-3.0" })).toEqual({ type: "boolean" });
  expect(() => toJsonSchema(c.boolean(), { target: "draft-04" })).toThrow(RangeError);
  expect(() => toJsonSchema(c.boolean(), { side: "input" })).toThrow(RangeError);
  expect(() => toJsonSchema({})).toThrow("codec must be a codec");
});

test("bounds are kept, and the tighter of two wins", () => {
  expect(schemaOf(c.string({ minLength: 1, maxLength: 2, pattern: /^\S/g }))).toEqual({
    ...STRING,
    minLength: 1,
    maxLength: 2,
    pattern: "^\\S",
  });
  expect(schemaOf(c.int(8, { exclusiveMinimum: -128, maximum: 500 }))).toEqual({
    type: "integer",
    exclusiveMinimum: -128,
    maximum: 127,
  });
  expect(schemaOf(c.float({ minimum: -Infinity, maximum: 1n }))).toEqual({
    type: "number",
    maximum: 1,
  });
});

test.each([
  ["a", "i"],
  ["^a$", "m"],
  ["\\p{L}", ""],
  ["a\\-b", ""],
])("/%s/%s is no pattern of a schema", (source, flags) => {
  const pattern = new RegExp(source, flags);
  expect(schemaOf(c.string({ pattern }))).toEqual(STRING);
});

test("a bound that no double holds is rounded outward", () => {
  const codec = c.int64({ exclusiveMinimum: -(2n ** 53n) - 1n, maximum: 2n ** 53n + 1n });
  expect(schemaOf(codec, { side: "write" })).toEqual({
    type: "integer",
    format: "int64",
    minimum: -(2 ** 53) - 2,
    maximum: 2 ** 53 + 2,
  });
});

test("the bounds of a 32-bit float allow what is written for them", () => {
  const codec = c.float(32, { minimum: 0.1, maximum: 0.123456789 });
  expect(text(codec.encode(0.123456789))).toBe("0.12345679");
  expect(schemaOf(codec)).toEqual({ type: "number", minimum: 0.1, maximum: 0.12345679 });
});

test.each(["read", "write"])("the pattern of bytes takes 8 MB on the %s side", (side) => {
  const schema = toJsonSchema(c.bytes(), { side });
  const json = c.bytes().encode(new Uint8Array(6_000_001));
  expect(ajv["draft-2020-12"].validate(schema, JSON.parse(text(json)))).toBe(true);
  expect(fromJsonSchema(schema).decode(json)).toHaveLength(8_000_004);
});

test("the sides differ in defaults, unknown members, quotes and leniency", () => {
  const codec = c.object({
    id: c.renamed("ID", c.bigint({ quoted: true })),
    size: c.withDefault(c.int(8), () => 0),
    at: c.optional(c.date({ lenient: true })),
  });
  const patterned = { type: "string", pattern: expect.any(String) };
  expect(schemaOf(codec)).toEqual({
    type: "object",
    properties: { ID: { anyOf: [{ type: "integer" }, patterned] }, size: INT8, at: patterned },
    required: ["ID"],
  });
  expect(schemaOf(codec, { side: "write" })).toEqual({
    type: "object",
    properties: { ID: patterned, size: INT8, at: { ...STRING, format: "date-time" } },
    required: ["ID", "size"],
    additionalProperties: false,
  });
});

test("recursion is a $ref, compiled or not", () => {
  const tree = ($ref) => ({
    type: "object",
    properties: { children: { type: "array", items: { $ref } } },
    required: ["children"],
  });
  expect(schemaOf(Tree)).toEqual(tree("#"));
  expect(schemaOf(c.compile(c.lazy(() => Tree)))).toEqual(tree("#"));
  const $ref = "#/definitions/schema1";
  const described = c.array(
    c.annotate(
      c.lazy(() => Tree),
      { title: "A tree" },
    ),
  );
  expect(schemaOf(described, { target: "draft-07" })).toEqual({
    type: "array",
    items: { title: "A tree", allOf: [{ $ref }] },
    definitions: { schema1: tree($ref) },
  });
});

test("a lazy codec with no end is refused", { tags: "slow" }, () => {
  const endless = () => c.array(c.lazy(endless));
  expect(() => toJsonSchema(endless())).toThrow("the codec has no end");
});

test("a custom needs annotate", () => {
  const around = (codec) => c.annotate(c.object({ "a/b": c.array(codec) }), { title: "t" });
  expect(() => toJsonSchema(around(Custom))).toThrow(
    new TypeError("a custom codec has no JSON Schema; give it one with annotate (at /a~1b/*)"),
  );
  const { properties } = schemaOf(around(c.annotate(Custom, { ...STRING, examples: [1n] })));
  expect(properties["a/b"].items).toEqual({ ...STRING, examples: [1] });
});

test("OpenAPI 3.0 has its own spellings", () => {
  const onlyNull = { type: "object", nullable: true, enum: [null] };
  expect(forOpenApi(c.nullable(c.string()))).toEqual({ ...STRING, nullable: true });
  expect(forOpenApi(c.nullable(c.literal("a")))).toEqual({
    anyOf: [{ ...STRING, enum: ["a"] }, onlyNull],
  });
  expect(forOpenApi(c.float({ exclusiveMinimum: 0 }))).toEqual({
    type: "number",
    minimum: 0,
    exclusiveMinimum: true,
  });
  expect(forOpenApi(c.tuple([c.string(), c.int(8)]))).toEqual({
    type: "array",
    items: { anyOf: [STRING, INT8] },
    minItems: 2,
    maxItems: 2,
  });
  expect(forOpenApi(c.tuple([]))).toEqual({ type: "array", items: {}, maxItems: 0 });
  expect(forOpenApi(c.map(c.int(), c.string()))).toEqual({
    type: "object",
    additionalProperties: STRING,
  });
  expect(forOpenApi(c.uint64(), "write").format).toBe("uint64");
  expect(forOpenApi(c.bytes()).format).toBe("byte");
  expect(forOpenApi(c.annotate(c.string(), { examples: ["a"] }))).toEqual({
    ...STRING,
    example: "a",
  });
  expect(forOpenApi(fromJsonSchema({ type: ["string", "array"] }))).toEqual({
    allOf: [{ anyOf: [{ type: "array", items: {} }, STRING] }],
  });
});

test("a codec of a schema gives it back, with what it needs of the root", () => {
  const Id = { type: "integer", format: "int64", description: "An id", example: 1, nullable: true };
  const id = () => ({ $ref: "#/components/schemas/Id" });
  const User = { type: "object", properties: { id: id(), boss: id() }, "x-private": true };
  const root = { openapi: "3.0.3", components: { schemas: { Id, User } } };
  const $ref = "#/$defs/schema1";
  expect(schemaOf(fromJsonSchema({ $ref: "#/components/schemas/User" }, { root }))).toEqual({
    type: "object",
    properties: { id: { $ref }, boss: { $ref } },
    $defs: {
      schema1: { type: ["integer", "null"], format: "int64", description: "An id", examples: [1] },
    },
  });
});

describe.each(TARGETS)("Ajv in strict mode, for %s", (target) => {
  const A = c.object({ k: c.literal(1), a: c.string() });
  const B = c.object({ k: c.oneOf([true, "b"]) }, { unknown: "reject" });
  test.each([
    ["tagged", c.tagged("k", [A, B]), ['{"k":1,"a":""}', '{"k":"b"}', '{"k":1}', '{"k":2}', "{}"]],
    [
      "a fallback",
      c.tagged("k", [A], { fallback: c.unknown() }),
      ['{"k":1,"a":""}', '{"k":1}', '{"k":2}', "{}", "1"],
    ],
    ["firstOf", c.firstOf([A, c.record(c.int())]), ['{"k":1,"a":""}', '{"k":2}', '{"a":""}']],
    ["a set", c.set(c.string(), { maxItems: 2 }), ['["a"]', '["a","a"]', '["a","b","c"]']],
    ["a set of arrays", c.set(c.tuple([])), ["[[],[]]", "[[1]]"]],
    ["keys", c.record(c.oneOf(["a"]), c.int()), ['{"a":1}', '{"b":1}']],
    ["integer keys", c.map(c.int64(), c.int()), ['{"-1":1}', '{"1.0":1}', '{"1.5":1}', '{"a":1}']],
    ["float keys", c.map(c.float(), c.int()), ['{"1.5":1}', '{"a":1}']],
    ["bytes", c.bytes(), ['"AA"', '"AA=="', '"-_A="', '""', '"A"', '"A=A"', '"A==="', '"A!"']],
    [
      "a lenient date",
      c.date({ lenient: true }),
      ['"2024-01-02"', '"2024-01-02 03:04:05+01"', '"2024"'],
    ],
    ["a 32-bit float", c.float(32), ["3.4028235e38", "3.5e38"]],
    ["a tree", c.tuple([Tree]), ['[{"children":[{"children":[]}]}]', '[{"children":[{}]}]']],
  ])("agrees on %s", (_, codec, documents) => {
    const isValid = ajv[target].compile(toJsonSchema(codec, { target }));
    const verdicts = documents.map((json) => !c.tryDecode(codec, json).errors);
    expect(documents.map((json) => isValid(JSON.parse(json)))).toEqual(verdicts);
    expect(new Set(verdicts).size).toBe(2);
  });

  /** The value with one of its parts replaced or, by `undefined`, removed. */
  function mutate(value, [turn, ...turns], other) {
    const keys = Object(value) === value && !(value instanceof RawNumber) ? Object.keys(value) : [];
    if (turn === undefined || keys.length === 0) return other;
    const key = keys[turn % keys.length];
    const changed = mutate(value[key], turns, other);
    if (!Array.isArray(value)) return { ...value, [key]: changed };
    return value.flatMap((it, index) =>
      index !== +key ? [it] : changed === undefined ? [] : [changed],
    );
  }
  const other = fc.constantFrom(
    undefined,
    null,
    true,
    0,
    -1,
    1.5,
    300,
    2 ** 40,
    "",
    "a",
    "7",
    [],
    {},
    [0],
  );
  const mutations = fc.array(fc.tuple(fc.array(fc.nat(9), { maxLength: 4 }), other), {
    minLength: 8,
  });

  test("accepts what encode writes, and agrees with decode on mutations", () => {
    let compared = 0;
    const property = fc.property(codecAndValue, mutations, ([codec, value], changes) => {
      const read = outcome(() => toJsonSchema(codec, { target }));
      if (read.error) return void expect(read.error.message).toMatch("a custom codec");
      // Ajv passes over a property of this name.
      if (JSON.stringify(read.value).includes("__proto__")) return;
      const written = JSON.parse(text(codec.encode(value)));
      const exact = parse(codec.encode(value), { numbers: "raw" });
      const isRead = ajv[target].compile(read.value);
      const isWritten = ajv[target].compile(toJsonSchema(codec, { target, side: "write" }));
      expect([isRead(written), isWritten(written)]).toEqual([true, true]);
      for (const [turns, replacement] of changes) {
        const json = stringify(mutate(exact, turns, replacement) ?? null);
        const { errors } = c.tryDecode(codec, json);
        // No schema can say what a refine checks, or bound a number in a string.
        const isUnsaid = ({ reason }) =>
          !/^(expected|missing|unknown|cannot)/.test(reason) || /found "7"/.test(reason);
        if (errors?.every(isUnsaid)) continue;
        expect(isRead(JSON.parse(json)), json).toBe(!errors);
        compared++;
      }
    });
    fc.assert(property, cases(150));
    expect(compared).toBeGreaterThan(100);
  });
});

test("a schema for OpenAPI 3.0 reads back what encode writes", () => {
  fc.assert(
    fc.property(codecAndValue, ([codec, value]) => {
      const target = "openapi-3.0";
      const { value: schema } = outcome(() => toJsonSchema(codec, { target, side: "write" }));
      fc.pre(schema !== undefined && !JSON.stringify(schema).includes('"not":'));
      const { errors = [] } = c.tryDecode(fromJsonSchema(schema, { target }), codec.encode(value));
      // A RawNumber may be too large for `parse`.
      expect(errors.filter(({ reason }) => !/finite|too large|out of range/.test(reason))).toEqual(
        [],
      );
    }),
  );
});
