import fc from "fast-check";
import * as c from "pulljson/codec";
import { fromJsonSchema } from "pulljson/schema";
import { expect, test } from "vitest";
import { everyWay, outcome, text } from "../../../codec/support.js";
import { cases } from "../../../support/seed.js";
import { schema as anySchema, value as anyValue } from "../../arbitraries.js";
import { directed } from "./directed.js";
import { referenceFor } from "./reference.js";

const plain = { noNullPrototype: true };
const name = fc.constantFrom("a", "b", "cc", "d");
const names = fc.uniqueArray(name, { maxLength: 2 });
const one = (keyword, arbitrary) => arbitrary.map((it) => ({ [keyword]: it }));

/** Few of the general schemas and values have much to drop, so these are mostly about objects. */
const { objectSchema, objectValue } = fc.letrec((tie) => {
  const part = tie("objectSchema");
  const leaf = fc.constantFrom({}, {}, { type: "integer" }, { const: 1 }, { $ref: "#" });
  const inner = fc.oneof(leaf, leaf, part);
  const list = fc.array(part, { minLength: 2, maxLength: 3 });
  const members = (item) => fc.dictionary(name, item, { ...plain, maxKeys: 2 });
  const merged = (item) =>
    fc.array(item, { minLength: 1, maxLength: 3 }).map((it) => Object.assign({}, ...it));
  const simple = fc.oneof(
    { weight: 3, arbitrary: one("properties", members(leaf)) },
    one("required", names),
    one("dependentRequired", members(names)),
    fc.constantFrom(
      { minProperties: 2 },
      { maxProperties: 2 },
      { propertyNames: { maxLength: 1 } },
      { additionalProperties: true },
      { uniqueItems: true },
    ),
  );
  const nested = fc.oneof(
    { weight: 3, arbitrary: one("properties", members(inner)) },
    one("patternProperties", fc.dictionary(fc.constantFrom("^c", "[ab]"), inner, plain)),
    one("items", inner),
    fc.record(
      { if: part, ["then" as string]: part, else: part },
      { ...plain, requiredKeys: ["if"] },
    ),
    one("dependentSchemas", members(part)),
    one("not", merged(simple)),
    one("additionalProperties", inner),
    ...["allOf", "anyOf", "anyOf", "oneOf"].map((it) => one(it, list)),
  );
  const member = fc.oneof({ maxDepth: 2 }, fc.constantFrom(1, 1, 2, "a"), tie("objectValue"));
  const object = fc.dictionary(name, member, { ...plain, size: "max", maxKeys: 4 });
  return {
    objectSchema: fc.oneof({ maxDepth: 2 }, merged(simple), {
      weight: 4,
      arbitrary: merged(fc.oneof(simple, nested, nested)),
    }),
    objectValue: fc.oneof({ weight: 4, arbitrary: object }, fc.array(object, { maxLength: 2 })),
  };
});

const schema = fc.oneof(anySchema, objectSchema, objectSchema);
const samples = fc.array(fc.oneof(anyValue, objectValue, objectValue), {
  minLength: 12,
  maxLength: 12,
});
const formats = { marked: c.transform(c.string(), { decode: (it) => it, encode: (it) => it }) };

test("reading gives Ajv's verdict, and the members that the reference leaves", () => {
  let dropped = 0;
  const property = fc.property(schema, samples, (given, values) => {
    const { isValid, project } = referenceFor(given);
    const codec = fromJsonSchema(given, { unknown: "skip", formats });
    for (const value of values) {
      const json = JSON.stringify(value);
      const decoded = everyWay(codec, (form) => form.decode(json));
      if (isValid(value)) expect(decoded, json).toEqual({ value: project(value) });
      else expect(decoded.error?.name, json).toBe("JsonError");
      const chunks = Array.from(Buffer.from(json), (byte) => Uint8Array.of(byte));
      expect(outcome(() => codec.decode(chunks))).toEqual(decoded);
      if (!decoded.error && JSON.stringify(decoded.value).length < json.length) dropped++;
    }
  });
  fc.assert(property, cases(60));
  expect(dropped).toBeGreaterThan(10);
});

/** A copy of a value in which each member that is not in `kept` is something with no JSON. */
function spoilt(value, kept) {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map((item, index) => spoilt(item, kept[index]));
  const spoil = ([key, it]) => [key, key in kept ? spoilt(it, kept[key]) : new Map([[1, it]])];
  return Object.fromEntries(Object.entries(value).map(spoil));
}

test("writing gives what reading leaves, and refuses it only if that is invalid", () => {
  let dropped = 0;
  const property = fc.property(schema, samples, (given, values) => {
    const { isValid, project } = referenceFor(given);
    const codec = fromJsonSchema(given, { unknown: "skip", formats });
    // Where the value of a dropped member can decide a trial, a `Map` in its place may change the outcome.
    const hasTrials = /"(anyOf|oneOf|if)"/.test(JSON.stringify(given));
    for (const value of values) {
      const json = JSON.stringify(value);
      const written = everyWay(codec, (form) => JSON.parse(text(form.encode(value))));
      if (written.error) expect(written.error.message, json).toMatch(/\(at .*\)$/);
      else expect(isValid(written.value), json).toBe(true);
      if (!isValid(value) || !isValid(project(value))) continue;
      expect(written, json).toEqual({ value: project(value) });
      if (JSON.stringify(written.value).length < json.length) dropped++;
      if (hasTrials) continue;
      expect(JSON.parse(text(codec.encode(spoilt(value, written.value))))).toEqual(written.value);
    }
  });
  fc.assert(property, cases(60));
  expect(dropped).toBeGreaterThan(10);
});

test("a member that only the outermost schema marks is dropped, whatever the others require", () => {
  let accepted = 0;
  const unknown = fc.constantFrom("keep", "skip");
  const property = fc.property(objectSchema, samples, unknown, (part, values, unknown) => {
    // The same schema twice: as if "d" had never been required, and with "d" marked.
    const source = JSON.stringify(part).replaceAll('{"$ref":"#"}', "{}");
    fc.pre(!/"(not|if|oneOf|dependentSchemas|m..Properties|uniqueItems)"/.test(source));
    const given = JSON.parse(source);
    const { isValid } = referenceFor(withoutRequiring(given, "d"));
    const marked = { properties: { d: { writeOnly: true } }, allOf: [given] };
    const codec = directed(marked, "response", { unknown, openapi: "3.1.0" });
    for (const value of values.filter((it) => it?.constructor === Object)) {
      const { d: _, ...others } = value;
      const json = JSON.stringify(value);
      const read = everyWay(codec, (form) => form.decode(json));
      const written = everyWay(codec, (form) => JSON.parse(text(form.encode(value))));
      expect(read.value?.d ?? written.value?.d, json).toBeUndefined();
      // A dependency on "d" holds as long as the input has that member.
      if (source.includes('"dependentRequired"')) continue;
      expect(!read.error, json).toBe(isValid(others));
      if (unknown === "keep" && !read.error)
        expect([read, written]).toEqual([{ value: others }, read]);
      if (!read.error) accepted++;
    }
  });
  fc.assert(property, cases(40));
  expect(accepted).toBeGreaterThan(10);
});

function withoutRequiring(schema, name) {
  const result = { ...schema, required: (schema.required ?? []).filter((it) => it !== name) };
  for (const keyword of ["allOf", "anyOf"].filter((it) => schema[it]))
    result[keyword] = schema[keyword].map((it) => withoutRequiring(it, name));
  return result;
}
