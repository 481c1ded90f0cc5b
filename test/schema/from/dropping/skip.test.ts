import { RawNumber } from "pulljson";
import * as c from "pulljson/codec";
import { fromJsonSchema, toJsonSchema } from "pulljson/schema";
import { describe, expect, test } from "vitest";
import { decode, encode, failure, problems, text } from "../../../codec/support.js";

const skipping = (schema, options) => fromJsonSchema(schema, { unknown: "skip", ...options });
const named = (...names) => ({ properties: Object.fromEntries(names.map((name) => [name, {}])) });
const needs = (...names) => ({ ...named(...names), required: names });

/** Checks that reading and writing both leave `expected` of a value. */
function leaves(schema, value, expected) {
  const codec = skipping(schema);
  expect(decode(codec, JSON.stringify(value))).toEqual(expected);
  expect(problems(codec, JSON.stringify(value))).toEqual({ value: expected });
  expect(JSON.parse(encode(codec, value))).toEqual(expected);
}

const all = { a: 1, b: 2, c: 3 };

test("the option is checked, and keeps by default", () => {
  expect(() => fromJsonSchema({}, { unknown: "reject" })).toThrow(RangeError);
  expect(fromJsonSchema(named("a"), { unknown: "keep" }).decode('{"b":1}')).toEqual({ b: 1 });
});

describe("the members that count", () => {
  test.each([
    ["properties", named("a"), { a: 1 }],
    ["required", { required: ["b"] }, { b: 2 }],
    ["patternProperties", { patternProperties: { "[bc]": true } }, { b: 2, c: 3 }],
    ["allOf", { allOf: [named("a"), named("b")] }, { a: 1, b: 2 }],
    ["$ref", { $ref: "#/$defs/a", ...named("c"), $defs: { a: named("a") } }, { a: 1, c: 3 }],
    ["the first of an anyOf that fits", { anyOf: [needs("x"), needs("b"), needs("c")] }, { b: 2 }],
    ["a oneOf", { ...named("a"), oneOf: [needs("x"), needs("c")] }, { a: 1, c: 3 }],
    [
      "two choices",
      { allOf: [{ anyOf: [needs("x"), needs("a")] }, { anyOf: [needs("c"), needs("b")] }] },
      { a: 1, c: 3 },
    ],
    [
      "the variant of a tag",
      { oneOf: [1, 2].map((tag) => ({ properties: { a: { const: tag }, ["_bc"[tag]]: {} } })) },
      { a: 1, b: 2 },
    ],
    [
      "an alternative that fits the whole value",
      { anyOf: [{ ...named("a"), maxProperties: 1 }, named("b")] },
      { b: 2 },
    ],
  ])("%s", (_, schema, expected) => {
    leaves(schema, all, expected);
    leaves(
      { $defs: schema.$defs, items: { properties: { x: schema } } },
      [{ x: all, y: 1 }],
      [{ x: expected }],
    );
  });

  test("come from every schema of a member", () => {
    const schema = {
      properties: { x: named("a") },
      anyOf: [needs("y"), { patternProperties: { x: named("c") } }],
    };
    leaves(schema, { x: all }, { x: { a: 1, c: 3 } });
  });
});

test.each([
  ["no name", { type: "object", properties: {}, required: [] }],
  ["additionalProperties: true", { ...named("a"), additionalProperties: true }],
  ["additionalProperties in a part", { allOf: [named("a"), { additionalProperties: {} }] }],
  ["an alternative that names nothing", { anyOf: [{ minProperties: 1 }, named("a")] }],
  ["a discriminator with no choice", { ...named("a"), discriminator: { propertyName: "a" } }],
])("an object is spared by %s", (_, schema) => leaves(schema, all, all));

test("a spared object does not spare those inside it, and a closed one still refuses", () => {
  leaves({ additionalProperties: named("a") }, { x: all }, { x: { a: 1 } });
  const closed = skipping({ ...named("a"), additionalProperties: false });
  expect(failure(closed, '{"b":1}')).toContain('unknown member "b"');
  expect(encode(closed, { b: 1 })).toContain('unknown member "b"');
});

test("a discriminator beside a choice spares nothing", () => {
  const schema = { oneOf: [needs("a"), needs("x")], discriminator: { propertyName: "a" } };
  leaves(schema, all, { a: 1 });
});

describe("reading judges the whole input, and writing what is written", () => {
  test.each([
    [{ ...named("a"), maxProperties: 2 }, "expected at most 2 members, found 3"],
    [{ ...named("a"), propertyNames: { enum: ["a", "b"] } }, 'found "c"'],
  ])("%j", (schema, reason) => {
    expect(failure(skipping(schema), JSON.stringify(all))).toContain(reason);
    expect(encode(skipping(schema), all)).toBe('{"a":1}');
  });

  test.each([
    [{ ...named("a"), minProperties: 2 }, all, { a: 1 }],
    [{ ...named("a"), const: all }, all, { a: 1 }],
    [{ items: named("a"), uniqueItems: true }, [all, { a: 1 }], [{ a: 1 }, { a: 1 }]],
    [{ oneOf: [named("a"), { maxProperties: 1 }] }, all, { a: 1 }],
  ])("%j", (schema, value, read) => {
    expect(decode(skipping(schema), JSON.stringify(value))).toEqual(read);
    expect(encode(skipping(schema), value)).toMatch(/^(Type|Range)Error: .*\(at /);
  });

  test("a count holds nothing of chunked input", () => {
    const bytes = Buffer.from(JSON.stringify({ a: 1, b: Array(500).fill(1) }));
    const chunks = Array.from(bytes, (byte) => Uint8Array.of(byte));
    const codec = skipping({ ...named("a"), minProperties: 2 });
    expect(codec.decode(chunks, { maxTokenBytes: 64 })).toEqual({ a: 1 });
  });
});

describe.each([
  ["a plain object", needs("a")],
  ["a choice", { anyOf: [needs("x"), needs("a")] }],
  ["a choice that names it in vain", { anyOf: [needs("x", "secret"), needs("a")] }],
  ["a counted object", { ...needs("a"), maxProperties: 5, propertyNames: { minLength: 1 } }],
  ["a pattern", { patternProperties: { "^a": {} } }],
])("writing %s", (name, schema) => {
  const codec = skipping(schema);

  test("is not failed by a dropped property that has no JSON", () => {
    const cycle = { a: 1 };
    cycle.secret = cycle;
    for (const secret of [() => 1, new Map(), cycle, Symbol(), Number.NaN, [cycle]])
      expect(encode(codec, { a: 1, secret })).toBe('{"a":1}');
    expect(encode(codec, cycle)).toBe('{"a":1}');
    const throwing = Object.defineProperty({ a: 1 }, "secret", {
      enumerable: true,
      get: () => expect.unreachable(),
    });
    expect(encode(codec, throwing)).toBe('{"a":1}');
    expect(encode(codec, { a: new Map() })).toMatch(/^TypeError: .*\(at \/a\)$/);
  });

  test("leaks nothing through toJSON or raw JSON", () => {
    const written = encode(codec, { a: 1, toJSON: () => ({ a: 1, secret: 2 }) });
    // A pattern takes whatever properties match it, and `toJSON` may be there to hide some.
    expect(written).toMatch(name === "a pattern" ? /^TypeError: .*toJSON/ : /^{"a":1}$/);
    expect(encode(codec, new RawNumber("1"))).toBe("1");
  });
});

test("an instance gives the getters of its class to an alternative", () => {
  class User {
    password = "secret";
    get name() {
      return "Ada";
    }
  }
  expect(encode(skipping({ anyOf: [needs("x"), needs("name")] }), new User())).toBe(
    '{"name":"Ada"}',
  );
});

test("formats are converted under a choice that drops", () => {
  const at = { type: "string", format: "date-time" };
  const id = { type: "integer", format: "int64" };
  const schema = {
    properties: { at },
    anyOf: [needs("x"), { properties: { at: { pattern: "^1970" }, id } }, named("y")],
  };
  const codec = skipping(schema, { formats: { "date-time": c.date() } });
  const json = '{"at":"1970-01-01T00:00:00.000Z","id":9007199254740993}';
  const value = { at: new Date(0), id: 9007199254740993n };
  expect(encode(codec, { ...value, y: 1 })).toBe(json);
  expect(decode(codec, json.replace("}", ',"y":1}'))).toEqual(value);
});

test("a value that fits no alternative gets the error of the closest", () => {
  const codec = skipping({ anyOf: [needs("x", "y"), { properties: { a: { type: "string" } } }] });
  expect(encode(codec, { x: 1, y: 2, a: 1, z: 1 })).toBe('{"x":1,"y":2}');
  expect(encode(codec, { a: 1 })).toMatch(/^TypeError: .*\(at \/a\)$/);
});

test("one object in two places is judged by the schemas of each", () => {
  const on = (name) => ({ anyOf: [{ properties: { [name]: { type: "integer" } } }, named("c")] });
  const codec = skipping({ properties: { x: on("a"), y: on("b") } });
  expect(encode(codec, { x: all, y: all })).toBe('{"x":{"a":1},"y":{"b":2}}');
});

describe("a recursive choice", () => {
  const next = { $ref: "#" };
  const codec = skipping({
    anyOf: [{ properties: { next }, required: ["x"] }, { properties: { next, a: {} } }],
  });

  test("reads each property a fixed number of times, at any depth", () => {
    let reads = 0;
    let value = {};
    for (let level = 0; level < 2000; level++) {
      const inner = value;
      value = { a: 1, b: 2 };
      Object.defineProperty(value, "next", { get: () => ++reads && inner });
    }
    const json = text(codec.encode(value, { maxDepth: Infinity }));
    expect(json).toBe(`${'{"next":'.repeat(2000)}{}${',"a":1}'.repeat(2000)}`);
    expect(reads).toBe(4000);
  });

  test("refuses a cycle that it must write", () => {
    const cycle = {};
    cycle.next = cycle;
    expect(() => codec.encode(cycle)).toThrow(/cycl|circular|itself/);
  });
});

test("the schema is given back unchanged", () => {
  const schema = { allOf: [needs("a"), { additionalProperties: true }], anyOf: [needs("b"), {}] };
  expect(toJsonSchema(skipping(schema))).toEqual(toJsonSchema(fromJsonSchema(schema)));
});

test("many choices that nothing fits do not multiply in writing", () => {
  const choice = (_, index) => ({ anyOf: [needs(`a${index}`), needs(`b${index}`)] });
  const codec = skipping({ allOf: Array.from({ length: 40 }, choice) });
  expect(() => codec.encode({})).toThrow("(at /a0)");
});

test("alternatives may give one member different formats", () => {
  const seconds = c.transform(c.int(), {
    decode: (it) => new Date(it * 1000),
    encode: (it) => it / 1000,
  });
  const variant = (name, at) => ({ properties: { at, [name]: {} }, required: [name] });
  const schema = {
    anyOf: [
      variant("a", { type: "string", format: "date" }),
      variant("b", { type: "integer", format: "seconds" }),
    ],
  };
  const codec = skipping(schema, { formats: { date: c.date(), seconds } });
  expect(encode(codec, { at: new Date(5000), b: 1, c: 1 })).toBe('{"at":5,"b":1}');
});

describe("conditions", () => {
  const when = (test, ifMet, ifNot) => ({ if: test, ["then" as string]: ifMet, else: ifNot });
  const isOne = { properties: { a: { const: 1 } } };

  test.each([
    ["a then that applies", when(isOne, named("b"), named("c")), { a: 1, b: 2 }],
    ["an else that applies", when({ not: isOne }, named("b"), named("c")), { a: 1, c: 3 }],
    ["a test alone drops nothing", when(isOne, { minProperties: 1 }), all],
    ["a dependent schema", { dependentSchemas: { a: named("b"), x: named("c") } }, { a: 1, b: 2 }],
    ["a dependency", { ...named("a"), dependentRequired: { a: ["c"] } }, { a: 1, c: 3 }],
    ["the old spelling", { dependencies: { a: named("a"), b: ["a"] } }, { a: 1, b: 2 }],
    ["a not", { ...named("a"), not: needs("b", "x") }, { a: 1 }],
    ["unevaluatedProperties", { allOf: [named("a")], unevaluatedProperties: {} }, all],
    [
      "a condition in an alternative",
      { anyOf: [needs("x"), when(isOne, named("c"))] },
      { a: 1, c: 3 },
    ],
  ])("%s", (_, schema, expected) => leaves(schema, all, expected));

  test("see the whole input", () => {
    const hasB = { required: ["b"] };
    expect(failure(skipping({ ...named("a"), not: hasB }), '{"a":1,"b":2}')).toContain('"b"');
    const list = skipping({ items: named("a"), contains: hasB });
    expect(decode(list, JSON.stringify([all]))).toEqual([{ a: 1 }]);
    expect(encode(list, [all])).toContain('"contains"');
  });

  test("do not hide a wrong member by taking the other branch", () => {
    const codec = skipping(when(isOne, { properties: { b: { type: "string" } } }, named("c")));
    expect(encode(codec, all)).toMatch(/\(at \/b\)$/);
    expect(encode(codec, { a: 2, b: new Map(), c: 3 })).toBe('{"c":3,"a":2}');
  });
});
