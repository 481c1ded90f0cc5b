import { RawNumber } from "pulljson";
import * as c from "pulljson/codec";
import { fromJsonSchema, toJsonSchema } from "pulljson/schema";
import { describe, expect, test } from "vitest";
import { decode, encode, failure, problems } from "../../codec/support.js";
import { withClassGetters } from "../../support/awkward-values.js";
import { ajvFor } from "../ajv.js";

describe("members are counted as they are written", () => {
  const vanishing = { a: { toJSON() {} } };

  test("without those that have no JSON", () => {
    expect(encode(fromJsonSchema({ minProperties: 1 }), vanishing)).toBe(
      "RangeError: expected at least 1 member, found 0 (at the root)",
    );
    expect(encode(fromJsonSchema({ maxProperties: 0 }), vanishing)).toBe("{}");
  });

  test("with the getters of a class", () => {
    const properties = { a: true, b: true };
    const value = [withClassGetters({ a: 1, b: 2 })];
    expect(encode(fromJsonSchema({ items: { properties, maxProperties: 1 } }), value)).toBe(
      "RangeError: expected at most 1 member, found 2 (at /0)",
    );
    expect(encode(fromJsonSchema({ items: { properties, minProperties: 2 } }), value)).toBe(
      '[{"a":1,"b":2}]',
    );
  });
});

test.each([
  { type: "integer" },
  { type: ["integer", "null"] },
  { anyOf: [{ minimum: 1 }, { maximum: 0 }] },
])("an additional member that is undefined is left out (%#)", (additionalProperties) => {
  expect(encode(fromJsonSchema({ additionalProperties }), { a: 1, b: undefined })).toBe('{"a":1}');
});

describe("a number is read as a value of its type", () => {
  test.each(["double", "float"])("of format %s, as a number", (format) => {
    expect(decode(fromJsonSchema({ type: "number", format }), "10000000000000000")).toBe(1e16);
    expect(
      decode(fromJsonSchema({ anyOf: [{ maximum: 0 }, { format }] }), "10000000000000000"),
    ).toBe(1e16);
    expect(failure(fromJsonSchema({ format }), "9".repeat(400))).toMatch("out-of-range");
  });

  test("but an integer is never rounded", () => {
    expect(decode(fromJsonSchema({ type: "integer", format: "double" }), "9007199254740993")).toBe(
      2n ** 53n + 1n,
    );
  });

  test.each([
    [{ exclusiveMinimum: 0 }, "1e-400"],
    [{ exclusiveMaximum: 1 }, "0.99999999999999999999"],
    [{ multipleOf: 3 }, "9007199254740993.0"],
    [{ const: 2n ** 53n + 1n }, "9007199254740993.0"],
    [{ format: "double", minimum: 2n ** 53n + 1n }, "9007199254740993"],
  ])("and is out of range if rounding breaks a rule (%#)", (schema, json) => {
    const codec = fromJsonSchema(schema);
    expect(failure(codec, json)).toMatch(/^out-of-range .* even when rounded/);
    expect(encode(codec, new RawNumber(json))).toMatch(/^RangeError: .* even when rounded/);
  });

  test("and one that cannot be read is not written", () => {
    for (const value of [new RawNumber("1e400"), 10n ** 10_000n])
      expect(encode(fromJsonSchema({ type: "number" }), value)).toMatch(
        "RangeError: expected a finite number",
      );
  });
});

test("a double settles a number only where its decimal would agree", () => {
  const verdicts = (schema, texts) =>
    texts.map((json) => "value" in problems(c.array(fromJsonSchema(schema)), `[${json}]`));
  const near = ["0.5", "5e-1", "0.50000000000000000001", "0.6", "1e-400"];
  expect(verdicts({ enum: [0, 0.5] }, near)).toEqual([true, true, false, false, false]);
  expect(verdicts({ multipleOf: 0.25 }, near)).toEqual([true, true, false, false, false]);
  expect(verdicts({ minimum: 0.1, maximum: 0.5 }, near)).toEqual([true, true, false, false, false]);
  expect(verdicts({ multipleOf: 1e-20 }, near)).toEqual([true, true, true, true, false]);
  expect(verdicts({ multipleOf: 200 }, ["400", "300", "4e40"])).toEqual([true, false, true]);
});

describe("a string with the format of an integer", () => {
  test.each([
    { type: "string", format: "int64" },
    { allOf: [{ type: "string" }, { format: "int64" }] },
  ])("must spell one, and stays a string (%#)", (schema) => {
    const codec = fromJsonSchema(schema);
    expect(decode(codec, '"-9223372036854775808"')).toBe("-9223372036854775808");
    expect(encode(codec, "7")).toBe('"7"');
    for (const value of ["abc", "", " 1", "1.5", "9223372036854775808"]) {
      failure(codec, `"${value}"`);
      expect(encode(codec, value)).toMatch("RangeError: expected");
    }
  });

  test("is not checked for a type that only another parent gives it", () => {
    const a = (schema) => ({ properties: { a: schema } });
    const anyOf = [a({ format: "int64" }), { required: ["a"] }];
    const codec = fromJsonSchema({ ...a({ type: "string" }), anyOf });
    expect(decode(codec, '{"a":"x"}')).toEqual({ a: "x" });
    const allOf = [a({ type: "string", format: "int64" }), a({ minLength: 1 })];
    failure(fromJsonSchema({ allOf }), '{"a":"x"}');
  });

  test("has the range of its format", () => {
    expect(failure(fromJsonSchema({ type: "string", format: "uint64" }), '"-1"')).toMatch(
      "at least 0",
    );
    expect(failure(fromJsonSchema({ type: "string", format: "int32" }), '"2147483648"')).toMatch(
      "at most",
    );
  });

  test("may pass by another alternative", () => {
    const codec = fromJsonSchema({
      type: "string",
      oneOf: [{ format: "int64" }, { const: "all" }],
    });
    expect(decode(codec, '"all"')).toBe("all");
    failure(codec, '"some"');
  });
});

describe("a oneOf whose alternatives are loosened still accepts what the codec does", () => {
  const tuple = (...types) => ({ type: "array", prefixItems: types.map((type) => ({ type })) });
  const tuples = [tuple("string", "number"), tuple("number", "string")];
  const ajv = ajvFor({ strict: false, validateFormats: false })["draft-07"];
  const formats = { "date-time": c.date(), byte: c.bytes() };
  const inside = (a) => ({ properties: { a, b: { $ref: "#" } } });

  test.each([
    [{ oneOf: tuples }, '["a",1]'],
    [
      { oneOf: tuples.map(inside), anyOf: [{ required: ["a"] }, { required: ["c"] }] },
      '{"a":["a",1]}',
    ],
    [{ oneOf: [{ propertyNames: { const: "a" } }, { propertyNames: false }] }, '{"a":1}'],
    [{ oneOf: [{ const: 2n ** 53n }, { const: 2n ** 53n + 1n }] }, "9007199254740993"],
    [{ oneOf: [{ maximum: 2n ** 53n }, { exclusiveMinimum: 2n ** 53n }] }, "9007199254740993"],
    [{ oneOf: [{ multipleOf: 2n ** 53n + 1n }, { multipleOf: 2 }] }, "9007199254740993"],
    [{ oneOf: [{ format: "int32" }, { minimum: 2 ** 31 }] }, "2147483648"],
    [{ oneOf: [{ format: "byte" }, { format: "date-time" }] }, '"AAAA"'],
  ])("%#", (schema, json) => {
    const codec = fromJsonSchema(schema, { formats });
    decode(codec, json);
    const spelt = toJsonSchema(codec, { target: "openapi-3.0" });
    expect(ajv.compile(spelt)(JSON.parse(json))).toBe(true);
  });

  test("and stays a oneOf where the target is exact", () => {
    expect(toJsonSchema(fromJsonSchema({ oneOf: tuples }))).toHaveProperty("oneOf");
  });
});

describe("errors", () => {
  test("one fault in a converted format gives one", () => {
    const codec = fromJsonSchema(
      { format: "date-time", minLength: 5 },
      { formats: { "date-time": c.date() } },
    );
    expect(problems(codec, '"x"')).toHaveLength(1);
    expect(problems(codec, '"no time"')).toHaveLength(1);
  });

  test.each([
    { minLength: 9 },
    { pattern: "^a" },
    { allOf: [{ pattern: "h" }, { pattern: "^a" }] },
    { type: "string", format: "int64" },
  ])("do not quote a string that breaks a rule (%#)", (schema) => {
    const codec = fromJsonSchema(schema);
    for (const message of [failure(codec, '"hunter2"'), encode(codec, "hunter2")])
      expect(message).toMatch(/(found|got) a string of 7 characters/);
  });

  test("name the member or the constant that was nearly given", () => {
    const properties = { port: true, state: { enum: ["open", "closed"] } };
    const codec = fromJsonSchema({ properties, additionalProperties: false });
    expect(failure(codec, '{"prot":1}')).toMatch('did you mean "port"?');
    expect(encode(codec, { prot: 1 })).toMatch('did you mean "port"?');
    expect(failure(codec, '{"state":"opne"}')).toMatch('did you mean "open"?');
  });

  const pattern = "^(a|b)*$";
  test.each([
    [{ pattern }, false],
    [{ allOf: [{ pattern: "a" }, { pattern }] }, false],
    [{ anyOf: [{ pattern }, { minLength: 1 }] }, false],
    [{ propertyNames: { pattern } }, true],
  ])(
    "place a pattern that overflows the host's engine (%#)",
    { tags: "slow" },
    (schema, isName) => {
      const long = "a".repeat(8_000_000);
      const value = isName ? { [long]: 1 } : long;
      const codec = fromJsonSchema(schema);
      expect(c.tryDecode(codec, JSON.stringify(value)).errors[0].code).toBe("limit-exceeded");
      expect(() => codec.encode(value)).toThrow(RangeError);
      expect(() => codec.encode(value)).toThrow("(at ");
    },
  );
});

test.each(["null", "1", "{}"])("uniqueItems refuses %s as no array", (json) => {
  const codec = fromJsonSchema({ items: { type: "array", uniqueItems: true } });
  expect(failure(codec, `[${json}]`)).toMatch("expected [, found");
});

test("a write that is read back gets its sort of error from the rule, and not from its wording", () => {
  const written = (rule, value) => encode(fromJsonSchema({ anyOf: [rule, rule] }), value);
  expect(written({ minItems: 2, maxItems: 2 }, [1])).toMatch(/^RangeError: expected 2 elements/);
  expect(written({ maxLength: 1, pattern: "a" }, "aa")).toMatch(/^RangeError/);
  expect(written({ maxLength: 1, pattern: "a" }, "b")).toMatch(/^TypeError/);
  expect(written({ contains: { const: 1 } }, ["b"])).toMatch(/^RangeError/);
});
