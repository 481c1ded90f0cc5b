import { parse, RawNumber } from "pulljson";
import * as c from "pulljson/codec";
import { fromJsonSchema } from "pulljson/schema";
import { describe, expect, test } from "vitest";
import { decode, encode, failure } from "../../codec/support.js";

const BIG = "9007199254740993";
const integer = { type: "integer" };
const number = { type: "number" };
const int64 = { type: "integer", format: "int64" };

/** Each puts a schema for numbers somewhere, and gives the text around a number that it then applies to. */
const SITES = [
  (it) => [it, "#"],
  (it) => [{ ...it, type: [it.type ?? "number", "null"] }, "#"],
  (it) => [{ ...it, type: [it.type ?? "number", "string", "array"] }, "#"],
  (it) => [{ allOf: [{ minimum: -1 }, it] }, "#"],
  (it) => [{ properties: { a: it } }, '{"a":#}'],
  (it) => [{ additionalProperties: it }, '{"a":#}'],
  (it) => [{ patternProperties: { "^a": it } }, '{"a":#}'],
  (it) => [{ items: it, uniqueItems: true }, "[#]"],
  (it) => [{ if: { required: ["b"] }, else: { properties: { a: it } } }, '{"a":#}'],
  (it) => [{ unevaluatedProperties: it }, '{"a":#}'],
  (it) => [{ anyOf: [{ maximum: -1 }, it] }, "#"],
  (it) => [{ oneOf: [{ required: ["b"] }, { properties: { a: it } }] }, '{"a":#}'],
  (it) => [
    {
      oneOf: [{ properties: { t: { const: "x" }, a: it } }, { properties: { t: { const: "y" } } }],
    },
    '{"t":"x","a":#}',
  ],
];

/** The number in a value. */
const numberIn = (value) => value?.a ?? (Array.isArray(value) ? value[0] : value);

describe.each(SITES.map((site, index) => [index, site]))("site %i", (_, site) => {
  function codecAndText(schema, numbers, text) {
    const [whole, around] = site(schema);
    return [fromJsonSchema(whole, { numbers }), around.replace("#", text)];
  }

  test.each([
    ["auto", integer, BIG, BigInt(BIG), BIG],
    ["declared", integer, "9007199254740991.0", 2 ** 53 - 1, "9007199254740991"],
    ["declared", number, BIG, 2 ** 53, "9007199254740992"],
    ["declared", int64, BIG, BigInt(BIG), BIG],
    ["raw", number, "1.50", new RawNumber("1.50"), "1.50"],
    ["raw", { format: "double" }, "1e400", new RawNumber("1e400"), "1e400"],
    ["raw", { ...integer, multipleOf: 5 }, "1e400", new RawNumber("1e400"), "1e400"],
    ["raw", int64, "7", 7n, "7"],
  ])("%s reads and writes %j", (numbers, schema, text, expected, written) => {
    const [codec, json] = codecAndText(schema, numbers, text);
    const value = decode(codec, json);
    expect(numberIn(value)).toStrictEqual(expected);
    expect(encode(codec, value)).toBe(json.replace(text, written));
  });

  test.each([BIG, "1e20", "1e400"])("a declared integer cannot be %s", (text) => {
    const [codec, json] = codecAndText(integer, "declared", text);
    expect(c.tryDecode(codec, json).errors).toMatchObject([{ code: "out-of-range" }]);
    failure(codec, json);
    expect(encode(codec, parse(json, { numbers: "raw" }))).toMatch(/^RangeError/);
    if (text !== "1e400") expect(encode(codec, parse(json))).toMatch(/^RangeError/);
  });

  test("rules hold for a raw number", () => {
    const [codec, json] = codecAndText(integer, "raw", "1.0000000000000000001");
    failure(codec, json);
    expect(encode(codec, parse(json, { numbers: "raw" }))).toMatch(/^(Type|Range)Error: expected /);
  });
});

test.each([
  true,
  { type: ["object", "array"] },
  { properties: { b: true }, minProperties: 1 },
  { propertyNames: { maxLength: 1 } },
  { patternProperties: { "^b": false } },
  { properties: { a: { prefixItems: [{ enum: [1.5, 2] }] } } },
  { const: { a: [1.5, BigInt(BIG)] } },
  { anyOf: [{ required: ["b"] }, { required: ["a"] }] },
])("a number that has no type is as in parse (%#)", (schema) => {
  const json = `{"a":[1.50,${BIG}]}`;
  expect(decode(fromJsonSchema(schema, { numbers: "declared" }), json)).toStrictEqual(parse(json));
  const raw = fromJsonSchema(schema, { numbers: "raw" });
  expect(decode(raw, json)).toStrictEqual(parse(json, { numbers: "raw" }));
  expect(encode(raw, { ...decode(raw, json), c: undefined })).toBe(json);
});

describe("declared", () => {
  const declared = (schema, options) => fromJsonSchema(schema, { numbers: "declared", ...options });

  test("advises on an integer that is too large", () => {
    expect(() => declared(integer).decode(BIG)).toThrow(
      `expected a safe integer, found ${BIG}; the numbers option keeps it if set to "auto" or "raw"`,
    );
  });

  test("gives the narrower of two types that both hold, and the wider of a list", () => {
    failure(declared({ allOf: [number, integer] }), BIG);
    expect(decode(declared({ type: ["integer", "number"] }), BIG)).toBe(2 ** 53);
  });

  test("gives a number to the first alternative that can hold it", () => {
    const either = declared({ items: { anyOf: [integer, number] } });
    expect(decode(either, `[1,6.02e23,${BIG}]`)).toEqual([1, 6.02e23, 2 ** 53]);
    expect(encode(either, [1, 6.02e23])).toBe("[1,6.02e+23]");
    expect(decode(declared({ anyOf: [integer, int64] }), BIG)).toBe(BigInt(BIG));
    const neither = declared({ anyOf: [{ ...number, maximum: 0 }, integer] });
    expect(failure(neither, BIG)).toContain("a safe integer");
    expect(failure(neither, "0.5")).toContain("at most 0");
  });

  test("does not let the size of a number choose an alternative for a container", () => {
    const overlapping = declared({ oneOf: [{ items: integer }, { items: number }] });
    expect(() => overlapping.decode(`[${BIG}]`)).toThrow("more than one");
    const loose = declared({ anyOf: [{ properties: { id: integer } }, { type: "object" }] });
    expect(failure(loose, `{"id":${BIG}}`)).toContain("a safe integer");
  });

  test("does not let it turn a condition", () => {
    expect(failure(declared({ not: integer }), BIG)).toMatch(/^invalid-value/);
    const counted = declared({ contains: integer, items: number });
    expect(decode(counted, `[${BIG}]`)).toEqual([2 ** 53]);
    const branching = declared(
      parse('{"if": {"type": "integer"}, "then": {"type": "number"}, "else": false}'),
    );
    expect(decode(branching, BIG)).toBe(2 ** 53);
  });

  test("leaves a number to the caller's format", () => {
    const formats = { id: c.bigint({ quoted: false }) };
    expect(decode(declared({ ...integer, format: "id" }, { formats }), BIG)).toBe(BigInt(BIG));
  });
});

test("the option is checked", () => {
  expect(() => fromJsonSchema({}, { numbers: "number" })).toThrow(RangeError);
});
