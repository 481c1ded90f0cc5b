import * as c from "pulljson/codec";
import { fromJsonSchema, toJsonSchema } from "pulljson/schema";
import { describe, expect, test } from "vitest";
import { decode, encode, failure, problems } from "../../codec/support.js";

const make = (json, options) => fromJsonSchema(JSON.parse(json), options);
// biome-ignore lint/suspicious/noThenProperty: It is a keyword, and no function.
const condition = (test, ifMet, ifNot) => ({ if: test, then: ifMet, else: ifNot });
const isKind = (kind) => ({ properties: { kind: { const: kind } }, required: ["kind"] });
const messages = (codec, json) => problems(codec, json).map((it) => it.replace(/^\S+ /, ""));

test.each([
  ['{"not":{"required":["a"]}}', '{"b":1,"a":2}', ['1:8: member "a" is not allowed here (at /a)']],
  [
    '{"not":{"anyOf":[{"required":["a"]},{"required":["b"]},{"required":["c"]}]}}',
    '{"a":1,"b":2}',
    ['1:2: member "a" is not allowed here (at /a)', '1:8: member "b" is not allowed here (at /b)'],
  ],
  [
    '{"not":{"properties":{"a":{"const":1},"b":{"minimum":0}}}}',
    '{"a":1,"b":2}',
    ['1:8: this value of "b" is not allowed together with "a": 1 (at /b)'],
  ],
  [
    '{"not":{"required":["a"],"oneOf":[{"required":["b"]},{"required":["c","d"]}]}}',
    '{"a":1,"b":2,"c":3}',
    ['1:8: member "b" is not allowed together with member "a" (at /b)'],
  ],
  [
    '{"required":["b"],"oneOf":[{"required":["a"]},{}],"allOf":[{"oneOf":[{"minProperties":1},{}]}]}',
    '{"a":1}',
    ['1:1: more than one schema of a "oneOf" accepts the value', '1:1: missing field "b"'],
  ],
  [
    '{"required":["e"],"anyOf":[{"required":["a"]},{"required":["b"]}],"oneOf":[{"required":["c"]},{"required":["d"]}]}',
    "{}",
    ['1:1: missing field "e"', '1:1: missing field "c"', '1:1: missing field "a"'],
  ],
  ['{"not":{"enum":["x"]}}', '"x"', ['1:1: "x" is not allowed here']],
  ['{"not":{"pattern":"^s"}}', '"secret"', ["1:1: expected a string that does not match /^s/u"]],
  ['{"not":{"type":"null"}}', "null", ["1:1: no null is allowed here"]],
  ['{"not":{}}', "[1]", ["1:1: the schema allows no value here"]],
  [
    '{"not":{"maxProperties":0}}',
    "{}",
    ["1:1: this object matches a schema that it must not match"],
  ],
  [
    '{"required":["b"],"allOf":[{"not":{"required":["a"]}},{"not":{"required":["a"]}}]}',
    '{"a":1}',
    ['1:2: member "a" is not allowed here (at /a)', '1:1: missing field "b"'],
  ],
  [
    '{"required":["a"],"allOf":[{"if":{},"then":{"required":["a","b"]}},{"if":false,"else":{"required":["b"]}}]}',
    "{}",
    ['1:1: missing field "a"', '1:1: missing field "b"'],
  ],
  ['{"if":{"required":["a"]},"else":false}', "{}", ['1:1: missing field "a"']],
  ['{"if":{"minimum":1},"then":{"type":"string"}}', "1", ["1:1: expected string, found number"]],
  [
    '{"required":["d"],"dependencies":{"a":["c","d"],"b":["c"]}}',
    '{"a":1,"b":1}',
    ['1:1: missing field "c", which "b" needs', '1:1: missing field "d"'],
  ],
  ['{"dependentSchemas":{"a":false}}', '{"a":1}', ['1:2: member "a" is not allowed here (at /a)']],
  [
    '{"contains":{"const":"x"},"items":{"type":"string"}}',
    "[1]",
    [
      '1:1: expected at least 1 element equal to "x", found 0',
      "1:2: expected string, found number (at /0)",
    ],
  ],
  [
    '{"contains":{"minimum":1},"maxContains":1}',
    "[1,0,2,3]",
    ['1:6: expected at most 1 element matching the schema of "contains", found 3 (at /2)'],
  ],
  [
    '{"allOf":[{"properties":{"port":{}}}],"unevaluatedProperties":false}',
    '{"prot":1}',
    ['1:2: unknown member "prot"; did you mean "port"? (at /prot)'],
  ],
])("%s refuses %s with each problem once", (schema, json, expected) => {
  expect(messages(make(schema), json)).toEqual(expected);
  expect(encode(make(schema), JSON.parse(json))).toMatch(/^(Type|Range)Error/);
});

test("formats convert in the branch that applies, and only check in a test", () => {
  const seconds = c.transform(c.int(), {
    decode: (it) => new Date(it * 1000),
    encode: (it) => it / 1000,
  });
  const formats = { "date-time": c.date(), seconds };
  const at = (format) => ({ properties: { at: { format } } });
  const Event = fromJsonSchema(condition(isKind("iso"), at("date-time"), at("seconds")), {
    formats,
  });
  for (const json of ['{"at":"1970-01-01T00:00:01Z","kind":"iso"}', '{"at":1,"kind":"unix"}']) {
    const value = decode(Event, json);
    expect(value.at).toEqual(new Date(1000));
    expect(decode(Event, encode(Event, value))).toEqual(value);
  }
  const Tested = fromJsonSchema({ contains: { format: "date-time" } }, { formats });
  expect(decode(Tested, '["1970-01-01T00:00:01Z"]')).toEqual(["1970-01-01T00:00:01Z"]);
  failure(Tested, '["x"]');
  expect(decode(fromJsonSchema(condition({ format: "int64" }, {}, false)), "1")).toBe(1);
});

test("a branch refuses to write a double that may have lost digits, as its format does elsewhere", () => {
  const id = { properties: { id: { format: "int64" } } };
  const codec = fromJsonSchema(condition(isKind("wide"), id));
  expect(encode(codec, { kind: "wide", id: 2 ** 60 })).toMatch("a bigint or a safe integer");
  expect(encode(codec, { kind: "other", id: 2 ** 60 })).toMatch('"id":1152921504606847000');
});

test.each([
  '{"not":{"properties":{"a":{"const":1}}}}',
  '{"if":{"required":["a"]},"then":false}',
  '{"dependentSchemas":{"a":false}}',
])("a repeated name does not slip past %s", (schema) => {
  expect(failure(make(schema), '{"a":1,"a":1}')).toMatch(/^duplicate-name/);
  const items = make(`{"contains":${schema}}`);
  expect(failure(items, '[{"a":1,"a":1}]')).toMatch(/^duplicate-name/);
});

describe("a number that does not fit turns no verdict", () => {
  const positive = { exclusiveMinimum: 0 };
  test.each([
    [{ not: positive }, "1e-400", "auto"],
    [condition(positive, false), "1e-400", "auto"],
    [{ contains: positive, minContains: 0, maxContains: 0 }, "[1e-400]", "auto"],
    [{ oneOf: [positive, { minimum: 0 }] }, "1e-400", "auto"],
    [{ oneOf: [{ items: positive }, { items: { minimum: 0 } }] }, "[1e-400]", "auto"],
    [{ not: { type: "integer" } }, "1e30", "declared"],
  ])("%j refuses %s", (schema, json, numbers) => {
    expect(failure(fromJsonSchema(schema, { numbers }), json)).toMatch(/^invalid-value/);
  });

  test("but is out of range if the only alternative that matches cannot hold it", () => {
    const codec = fromJsonSchema({ oneOf: [{ maximum: -1 }, positive] });
    expect(failure(codec, "1e-400")).toMatch(/^out-of-range/);
  });

  test("and the one alternative that fits still reads it", () => {
    const codec = fromJsonSchema({ oneOf: [{ items: positive, minItems: 2 }, { maxItems: 1 }] });
    expect(decode(codec, "[1e-400]")).toEqual([0]);
  });
});

test("hundreds of conditions are all checked, with more outcomes than are kept", {
  tags: "slow",
}, () => {
  const names = Array.from({ length: 200 }, (_, index) => `m${index}`);
  const wide = (name) => ({ properties: { [name]: { format: "int64" } } });
  const allOf = names.map((name) => condition({ required: [name] }, wide(name)));
  const codec = c.compile(fromJsonSchema({ allOf }));
  for (let count = 100; count <= 200; count += 2) {
    const value = Object.fromEntries(names.slice(0, count).map((name) => [name, 1n]));
    expect(codec.decode(codec.encode(value))).toEqual(value);
  }
  expect(c.tryDecode(codec, '{"m3":0.5,"m199":0.5}').errors).toHaveLength(2);
});

test("conditions may be nested deeply", () => {
  let negated = { const: 1 };
  let chain = false;
  for (let level = 0; level < 1000; level++) {
    negated = { not: negated };
    chain = condition({ const: level }, true, chain);
  }
  for (const codec of [negated, chain].map((it) => fromJsonSchema(it))) {
    expect(codec.decode(codec.encode(1))).toBe(1);
    expect(() => codec.decode("-1")).toThrow();
    expect(toJsonSchema(codec, { target: "openapi-3.0" })).toBeTypeOf("object");
  }
});

test("recursion through a test reads each value a bounded number of times", () => {
  let calls = 0;
  const counted = c.custom({
    read: (decoder) => [calls++, decoder.read().parsedString()][1],
    write() {},
  });
  const items = { items: { $ref: "#" } };
  const schema = {
    ...items,
    ...condition(items, items),
    not: { not: items },
    contains: { $ref: "#" },
    format: "counted",
  };
  const codec = fromJsonSchema(schema, { formats: { counted } });
  codec.decode(`${"[".repeat(300)}"a"${"]".repeat(300)}`);
  expect(calls).toBeLessThan(10);
  expect(() => make('{"not":{"$ref":"#"}}')).toThrow('a cycle of "$ref"');
  expect(() => make('{"if":{"$ref":"#"},"then":{}}')).toThrow('a cycle of "$ref"');
});

describe("what is unevaluated", () => {
  const [a, b] = [{ properties: { a: {} } }, { properties: { b: {} } }];
  test.each([
    { ...a, anyOf: [{ required: ["a"] }, a] },
    {
      oneOf: [
        { ...a, required: ["a"] },
        { ...a, maxProperties: 0 },
      ],
    },
    { ...condition(true, a), not: { ...b, required: ["b"] } },
    { patternProperties: { "^a": {} }, dependentSchemas: { a } },
    { anyOf: [{ patternProperties: { "^a": {} } }, { type: "null", ...b }] },
  ])("is known in %j", (schema) => {
    const codec = fromJsonSchema({ ...schema, unevaluatedProperties: false });
    expect(decode(codec, '{"a":1}')).toEqual({ a: 1 });
    failure(codec, '{"a":1,"b":1}');
  });

  test.each([
    [{ anyOf: [a, b] }, "unevaluatedProperties"],
    [{ if: a }, "unevaluatedProperties"],
    [{ anyOf: [{ additionalProperties: true }, {}] }, "unevaluatedProperties"],
    [{ anyOf: [{ patternProperties: { a: {} } }, {}] }, "unevaluatedProperties"],
    [{ contains: { const: 1 } }, "unevaluatedItems"],
    [{ anyOf: [{ prefixItems: [{}] }, {}] }, "unevaluatedItems"],
  ])("depends on the value in %j", (schema, keyword) => {
    expect(() => fromJsonSchema({ ...schema, [keyword]: false })).toThrow(
      `the keyword "${keyword}" is not supported`,
    );
  });
});

test.each([
  ['{"dependentRequired":{"a":"b"}}', '"a" in "dependentRequired" must be an array of names'],
  ['{"contains":{},"minContains":-1}', '"minContains" must be an integer'],
])("%s is malformed", (schema, message) => {
  expect(() => make(schema)).toThrow(message);
});

test("a loosened test is not spelt where it would refuse more", () => {
  const loose = { format: "int32" };
  const spelt = (schema) => Object.keys(toJsonSchema(fromJsonSchema(schema))).slice(1);
  expect(spelt({ not: loose })).toEqual([]);
  expect(spelt(condition(loose, false))).toEqual([]);
  expect(spelt(condition(loose, false, {}))).toEqual(["anyOf"]);
  expect(spelt({ contains: loose, maxContains: 1 })).toEqual(["contains"]);
  expect(spelt({ oneOf: [{ not: loose }, {}] })).toEqual(["anyOf"]);
});

test("OpenAPI 3.0's spelling of null forbids no object under a not", () => {
  const target = "openapi-3.0";
  const spelt = toJsonSchema(make('{"not":{"type":"null","enum":[null,{}]}}'), { target });
  expect(decode(fromJsonSchema(spelt, { target }), "{}")).toEqual({});
  failure(fromJsonSchema(spelt, { target }), "null");
});
