// What a codec writes must pass its schema, also as `ai` and Fastify use that. The tests of the recipes
// have examples with the real packages.
import fc from "fast-check";
import * as c from "pulljson/codec";
import { fromJsonSchema, toJsonSchema } from "pulljson/schema";
import { describe, expect, test, vi } from "vitest";
import { anyCase } from "../../codec/arbitraries.js";
import { outcome, text } from "../../codec/support.js";
import { cases } from "../../support/seed.js";
import { ajvFor } from "../ajv.js";
import { schema as anySchema, value as anyValue } from "../arbitraries.js";

const TARGETS = ["draft-2020-12", "draft-07", "openapi-3.0"];
const LENIENT = { strict: false, validateFormats: false, validateSchema: false };
const plain = ajvFor(LENIENT);
const fastify = ajvFor({ ...LENIENT, coerceTypes: "array", removeAdditional: true })["draft-07"];

const isObject = (it) => Object(it) === it && !Array.isArray(it);

/** A copy of a schema in which `change` has been applied to each schema that `ai` visits, and a few more. */
function rewritten(schema, change) {
  if (Array.isArray(schema)) return schema.map((it) => rewritten(it, change));
  if (!isObject(schema)) return schema;
  const entries = Object.entries(schema).map(([keyword, it]) => {
    if (/^(properties|definitions|\$defs)$/.test(keyword)) {
      return [
        keyword,
        Object.fromEntries(
          Object.entries(it).map(([name, part]) => [name, rewritten(part, change)]),
        ),
      ];
    }
    const holdsSchemas =
      /^(items|(prefix|additional)Items|additionalProperties|(any|all|one)Of)$/.test(keyword);
    return [keyword, holdsSchemas ? rewritten(it, change) : it];
  });
  return change(Object.fromEntries(entries));
}

const closed = (schema) =>
  rewritten(schema, (it) =>
    [it.type].flat().includes("object") && !isObject(it.additionalProperties)
      ? { ...it, additionalProperties: false }
      : it,
  );

/** Ajv reads OpenAPI 3.0 as draft 7, but for the flags of its exclusive bounds. */
function withoutFlags(schema) {
  return JSON.parse(JSON.stringify(schema), (_, it) => {
    if (it?.exclusiveMinimum === true) it.exclusiveMinimum = it.minimum;
    if (it?.exclusiveMaximum === true) it.exclusiveMaximum = it.maximum;
    return it;
  });
}

function expectAccepted(schema, target, documents) {
  const isValid = (plain[target] ?? plain["draft-07"]).compile(withoutFlags(schema));
  for (const json of documents) {
    expect(isValid(JSON.parse(json)), `${json} by ${JSON.stringify(schema)}`).toBe(true);
  }
}

function expectUnchanged(schema, documents) {
  const isValid = fastify.compile(schema);
  for (const json of documents) {
    const request = { body: JSON.parse(json) };
    const verdict = isValid(request.body, { parentData: request, parentDataProperty: "body" });
    expect([verdict, request.body], JSON.stringify(schema)).toEqual([true, JSON.parse(json)]);
  }
}

/** The JSON of those values that the codec writes. */
const written = (codec, values) =>
  values.flatMap((value) => outcome(() => text(codec.encode(value))).value ?? []);

describe("a generated codec's JSON", () => {
  const of = (codec, ...values) => ({ codec, values: fc.constantFrom(...values) });
  const coercible = fc.constantFrom(
    of(c.string({ maxLength: 4 }), "", "1", "true"),
    of(c.oneOf(["", "0", "false"]), "", "0", "false"),
    of(c.oneOf([0, true, null]), 0, true, null),
    of(c.literal(1), 1),
    of(c.int({ minimum: 0 }), 0, 1),
    of(c.float({ maximum: 0 }), -0.5, 0),
    of(c.int64({ quoted: true }), 2n ** 53n + 1n),
    of(c.boolean(), true, false),
  );
  const wrapper = fc.constantFrom(
    (it) => it,
    c.nullable,
    (it) => c.lazy(() => it),
    (it) =>
      c.annotate(
        c.lazy(() => it),
        { description: "a" },
      ),
  );
  const wrapped = (item) =>
    fc.tuple(item, wrapper).map(([{ codec, values }, wrap]) => ({ codec: wrap(codec), values }));
  const choice = fc
    .tuple(
      fc.array(wrapped(coercible), { minLength: 1, maxLength: 3 }),
      wrapped(anyCase),
      fc.nat(3),
    )
    .map(([scalars, other, at]) => [...scalars.slice(0, at), other, ...scalars.slice(at)])
    .map((all) => ({
      codec: c.firstOf(all.map((it) => it.codec)),
      values: fc.oneof(...all.map((it) => it.values)),
    }));
  const samples = fc
    .oneof(anyCase, wrapped(choice))
    .chain(({ codec, values }) =>
      fc.array(values, { minLength: 6, maxLength: 6 }).map((it) => ({ codec, values: it })),
    );

  /** Calls `check` with the schema of a side, unless the codec has none or `isExempt` says so. */
  function forEachCodec(target, isExempt, check) {
    const property = fc.property(
      samples,
      fc.constantFrom("read", "write"),
      ({ codec, values }, side) => {
        const { value: writeSide, error } = outcome(() => toJsonSchema(codec, { side: "write" }));
        if (error) expect(error.message).toMatch("a custom codec");
        // Ajv passes over a property of this name.
        fc.pre(!error && !JSON.stringify(writeSide).includes("__proto__"));
        let hasExempt = false;
        rewritten(writeSide, (it) => {
          hasExempt ||= isExempt(it);
          return it;
        });
        const documents = written(codec, values);
        // Ajv is given doubles, and a RawNumber may be too large for one.
        fc.pre(!hasExempt && documents.length > 0 && !/\d[eE]\+?\d{3}/.test(documents.join()));
        check(toJsonSchema(codec, { target, side }), documents);
      },
    );
    fc.assert(property, cases(120));
  }

  test.each(TARGETS)("passes its schema for %s", (target) => {
    forEachCodec(
      target,
      () => false,
      (schema, documents) => expectAccepted(schema, target, documents),
    );
  });

  test.each(TARGETS)("passes it for %s once that is closed, if no member is kept", (target) => {
    // On the write side, all other objects have `additionalProperties` already.
    const keepsMembers = (it) =>
      it.type !== undefined && it.properties && !it.anyOf && it.additionalProperties === undefined;
    forEachCodec(target, keepsMembers, (schema, documents) =>
      expectAccepted(closed(schema), target, documents),
    );
  });

  test("is not changed by a coercing Ajv, within the limits that the manual states", () => {
    const isBeyondLimits = ({ anyOf = [] }) =>
      anyOf.filter((it) => it.type === "array").length > 1 ||
      anyOf.filter((it) => it.properties?.[0]).length > 1;
    forEachCodec("draft-07", isBeyondLimits, expectUnchanged);
  });
});

describe("the JSON of a generated schema's codec", () => {
  const values = fc.array(anyValue, { minLength: 24, maxLength: 24 });

  function forEachSchema(schemas, target, check) {
    const property = fc.property(schemas, values, (given, all) => {
      const codec = fromJsonSchema(given);
      const documents = written(codec, all);
      fc.pre(documents.length > 0);
      check(toJsonSchema(codec, { target }), documents);
    });
    fc.assert(property, cases(90));
  }

  test.each(TARGETS)("passes its schema for %s", (target) => {
    forEachSchema(anySchema, target, (schema, documents) =>
      expectAccepted(schema, target, documents),
    );
  });

  test.each(["draft-2020-12", "draft-07"])(
    "passes it for %s once that is closed, if no object is open",
    (target) => {
      // A schema with parts is closed by those, and not by a keyword of its own.
      const close = (it) => ({
        ...(!(it.anyOf ?? it.oneOf ?? it.allOf ?? it.$ref) && { additionalProperties: false }),
        ...it,
        ...(it.additionalProperties === true && { additionalProperties: false }),
      });
      const schemas = anySchema
        .filter(isObject)
        .map((it) => rewritten({ ...it, type: "object" }, close));
      forEachSchema(schemas, target, (schema, documents) =>
        expectAccepted(closed(schema), target, documents),
      );
    },
  );

  test("is not changed by a coercing Ajv, if the alternatives differ in type", () => {
    const simple = anySchema.filter(
      (it) => !/Of"|"(not|if|contains|\$ref)"/.test(JSON.stringify(it)),
    );
    const types = fc.shuffledSubarray(["object", "array", "string", "integer", "boolean", "null"], {
      minLength: 2,
    });
    const schemas = fc
      .tuple(fc.constantFrom("anyOf", "oneOf"), types, fc.array(simple, { minLength: 6 }))
      .map(([keyword, names, parts]) => ({
        [keyword]: names.map((type, at) => ({ ...parts[at], type })),
      }));
    forEachSchema(schemas, "draft-07", expectUnchanged);
  });
});

const strict = (fields) => c.object(fields, { unknown: "reject" });
const forDraft7 = (codec) => {
  const { $schema, ...schema } = toJsonSchema(codec, { target: "draft-07" });
  return schema;
};
const List = c.array(c.union([c.string(), c.lazy(() => List)]));
const Fallback = c.object({ k: c.string(), b: c.int() });
const Base = { type: "object", properties: { a: {} } };

test.each([
  ["a nullable int64", c.nullable(c.int64()), ['"9007199254740993"', "null", "0"], ['"a"', "1.5"]],
  [
    "a nullable that cannot be taken apart",
    c.nullable(c.annotate(c.int64(), { not: { const: 3 } })),
    ['"9007199254740993"', "null", "0"],
    ["3", "true"],
  ],
  ["a recursive array", List, ['["a",["b"],[["c"]]]'], ["[[1]]"]],
  [
    "integers and fractions",
    c.firstOf([
      c.int({ minimum: 5 }),
      c.float({ maximum: 1 }),
      c.string({ maxLength: 1 }),
      c.date(),
    ]),
    ["5", "0.5", '"7"'],
    ["5.5", "2", "null"],
  ],
  [
    "closed objects",
    c.firstOf([strict({}), strict({ a: c.optional(c.int()) }), c.record(c.boolean())]),
    ["{}", '{"a":1}', '{"b":true}'],
    ['{"b":1}'],
  ],
  [
    "a tag that is declared last",
    c.firstOf([
      c.object({ n: c.int(), k: c.literal("a") }),
      c.object({ n: c.string(), k: c.literal(1) }),
    ]),
    ['{"n":"1.0","k":1}'],
    ['{"n":1,"k":1}'],
  ],
  [
    "a fallback",
    c.tagged("k", { a: c.object({ b: c.string() }) }, { fallback: Fallback }),
    ['{"k":"x","b":1}'],
    ['{"k":"a","b":1}'],
  ],
  [
    "any fallback",
    c.tagged("k", { a: c.object({}) }, { fallback: c.unknown() }),
    ['{"k":"x","b":1}'],
    ["{}"],
  ],
  [
    "a shared base",
    fromJsonSchema({ allOf: [Base, { type: "object", properties: { b: Base } }] }),
    ['{"a":1,"b":{"a":2}}'],
    ['{"b":1}'],
  ],
  [
    "a fallback for tags of another type",
    c.tagged("k", [c.object({ k: c.literal(1) })], { fallback: Fallback }),
    ['{"k":"1","b":1}', '{"k":1}'],
    ['{"k":2}'],
  ],
  [
    "a recursive constant",
    fromJsonSchema({
      enum: [[], ["a"], [[]]],
      items: { anyOf: [{ $ref: "#" }, { type: "string" }] },
    }),
    ['["a"]', "[[]]"],
    ['["b"]'],
  ],
  [
    "a fraction beside an array",
    c.firstOf([c.int(), c.float({ maximum: 0 }), c.tuple([])]),
    ["-0.5", "1", "[]"],
    ["0.5"],
  ],
  [
    "an alternative that nothing satisfies",
    fromJsonSchema({ oneOf: [{ type: "array" }, { type: "integer", enum: [{}] }] }),
    ["[null]"],
    ["0"],
  ],
  ["a constant object", fromJsonSchema({ type: "object", const: { a: 1 } }), ['{"a":1}'], ["{}"]],
])("%s keeps its meaning for each tool", (_, codec, good, bad) => {
  const schema = forDraft7(codec);
  expectAccepted(closed(schema), "draft-07", good);
  expectUnchanged(schema, good);
  for (const json of bad)
    expect(plain["draft-07"].validate(schema, JSON.parse(json)), json).toBe(false);
});

test("a closed variant does not remove the members of an open one", () => {
  const codec = c.tagged("k", { a: strict({}), b: c.object({}, { unknown: "keep" }) });
  expectUnchanged(forDraft7(codec), ['{"k":"b","more":1}']);
});

test("a list of types keeps the annotations that still hold", () => {
  const Id = c.annotate(c.bigint(), { title: "Id", description: "An id", examples: [1] });
  const Flag = c.annotate(c.boolean(), { description: "A flag", deprecated: true });
  expect(forDraft7(c.nullable(Id))).toMatchObject({ title: "Id", description: "An id" });
  expect(forDraft7(c.union([Id, Flag]))).toEqual({
    type: ["integer", "string", "boolean"],
    pattern: expect.any(String),
    description: "An id\nA flag",
    examples: [1],
  });
});

test("a format stays in a list of types only if it cannot apply to the wrong one", () => {
  const formatOf = (...anyOf) => forDraft7(fromJsonSchema({ anyOf })).format;
  const [integer, string] = [{ type: "integer" }, { type: "string" }];
  expect(forDraft7(c.nullable(c.int64())).format).toBe("int64");
  expect(formatOf({ ...integer, format: "int64" }, string)).toBeUndefined();
  expect(formatOf(integer, { ...string, format: "int64" })).toBeUndefined();
  expect(formatOf(integer, { ...string, format: "uuid" })).toBe("uuid");
});

test("the root has the type of an object only if nothing else is valid", () => {
  const objects = c.firstOf([c.object({ a: c.int() }), c.lazy(() => Fallback)]);
  for (const target of TARGETS) {
    expect(toJsonSchema(objects, { target }).type).toBe("object");
    expect(toJsonSchema(c.nullable(objects), { target }).type).toBeUndefined();
  }
});

test("a member that is forbidden at the root has an object as its schema, as MCP needs", () => {
  const codec = fromJsonSchema({ type: "object", properties: { a: false } });
  expect(toJsonSchema(codec).properties).toEqual({ a: { allOf: [false] } });
});

test("so has a member that an annotation allows with true", () => {
  const codec = c.annotate(c.record(c.unknown()), { properties: { a: true } });
  expect(toJsonSchema(codec).properties).toEqual({ a: { allOf: [true] } });
});

test("no member is named beside a pattern that matches it, which Ajv refuses by default", () => {
  const keywords = { patternProperties: { "^a": { type: "integer" } } };
  const schema = forDraft7(c.annotate(c.firstOf([c.object({ a: c.int() }), Fallback]), keywords));
  expect(ajvFor({})["draft-07"].validate(closed(schema), { a: 1 })).toBe(true);
});

test.each([
  ["a nullable lazy", c.nullable(c.lazy(() => c.string()))],
  ["a nullable enum", c.nullable(c.oneOf(["a", "b"]))],
  ["constants beside a number", c.union([c.oneOf(["a", "b"]), c.int()])],
  ["objects beside a string", c.union([c.tagged("k", { a: c.object({}) }), c.string()])],
  ["two kinds of number", c.firstOf([c.int(), c.float()])],
])("a strict Ajv takes the schema of %s, which needs no list of types", (_, codec) => {
  expect(() => ajvFor({ strict: true })["draft-07"].compile(forDraft7(codec))).not.toThrow();
});

test("the variants of a shared choice are not gone through again for each use", () => {
  function work(size) {
    const many = (make) => Object.fromEntries(Array.from({ length: size }, (_, n) => [n, make()]));
    const Shared = c.tagged(
      "k",
      many(() => strict({})),
    );
    const codec = c.object(many(() => c.nullable(c.lazy(() => Shared))));
    const spy = vi.spyOn(Object, "entries");
    forDraft7(codec);
    const { length } = spy.mock.calls;
    spy.mockRestore();
    return length;
  }
  expect(work(80)).toBeLessThan(2.5 * work(40));
});

test("a long chain of choices is followed only so far, and keeps its meaning", () => {
  const link = (next) => ({ anyOf: [{ type: "null" }, next, { allOf: [next, { minimum: 1 }] }] });
  const $defs = { 100: { type: "integer" } };
  for (let at = 0; at < 100; at++) $defs[at] = link({ $ref: `#/$defs/${at + 1}` });
  const schema = forDraft7(
    fromJsonSchema({ $defs, type: ["object", "integer"], $ref: "#/$defs/0" }),
  );
  expect(JSON.stringify(schema).length).toBeLessThan(100 * 4000);
  expect(["7", "{}"].map((json) => !c.tryDecode(fromJsonSchema(schema), json).errors)).toEqual([
    true,
    false,
  ]);
});
