// Random schemas and values from one small vocabulary, so that about half of the values are valid.
import fc from "fast-check";
import * as c from "pulljson/codec";
import { fromJsonSchema, toJsonSchema } from "pulljson/schema";
import { expect, test } from "vitest";
import { everyWay, outcome, text } from "../../codec/support.js";
import { cases } from "../../support/seed.js";
import { ajvFor } from "../ajv.js";

const name = fc.constantFrom("a", "b", "cc");
const small = fc.nat(2);
const number = fc.constantFrom(-1, 0, 1, 1.5, 2, 3);
const scalar = fc.oneof(name, number, fc.constantFrom(null, true, false, "", "😀"));
const plain = { noNullPrototype: true };

const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    scalar,
    fc.array(tie("value"), { maxLength: 3 }),
    fc.dictionary(name, tie("value"), plain),
    fc.dictionary(name, scalar, plain),
  ),
}));

const type = fc.constantFrom("object", "array", "string", "number", "integer", "boolean", "null");
const some = (item) =>
  fc.uniqueArray(item, { minLength: 1, maxLength: 3, selector: JSON.stringify });
const one = (keyword, arbitrary) => arbitrary.map((it) => ({ [keyword]: it }));
const merged = (parts) => fc.array(parts, { maxLength: 3 }).map((it) => Object.assign({}, ...it));

const assertion = fc.oneof(
  one("type", fc.oneof(type, some(type))),
  one("enum", some(value)),
  one("const", value),
  one("required", some(name)),
  one("pattern", fc.constantFrom("a", "^.$", "c$")),
  one("multipleOf", fc.constantFrom(0.5, 2)),
  fc.constantFrom({ uniqueItems: true }, { format: "marked" }),
  ...["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"].map((it) => one(it, number)),
  ...["Length", "Items", "Properties"].flatMap((it) => [
    one(`min${it}`, small),
    one(`max${it}`, small),
  ]),
);

const { schema } = fc.letrec((tie) => {
  const part = tie("schema");
  const inner = fc.oneof(part, part, part, fc.constant({ $ref: "#" }));
  const list = (item) => fc.array(item, { minLength: 1, maxLength: 3 });
  const variant = fc.tuple(some(scalar), fc.boolean(), inner).map(([tags, isRequired, b]) => ({
    properties: { a: { enum: tags }, b },
    required: isRequired ? ["a"] : [],
  }));
  const applicator = fc.oneof(
    one("properties", fc.dictionary(name, inner, plain)),
    one("prefixItems", list(inner)),
    ...["additionalProperties", "propertyNames", "items"].map((it) => one(it, inner)),
    ...["allOf", "anyOf", "oneOf"].map((it) => one(it, fc.oneof(list(part), list(variant)))),
  );
  return {
    schema: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(merged(assertion), merged(assertion), fc.boolean()),
      { weight: 3, arbitrary: merged(fc.oneof(assertion, applicator, applicator)) },
    ),
  };
});

const ajv = ajvFor({ strict: false, validateFormats: false });
/** A format that changes nothing, but has the codec take the paths that formats need. */
const formats = { marked: c.transform(c.string(), { decode: (it) => it, encode: (it) => it }) };
const samples = fc.array(value, { minLength: 12, maxLength: 12 });

test("verdicts are Ajv's, in reading and in writing", () => {
  const verdicts = new Set();
  const property = fc.property(schema, samples, fc.boolean(), (given, values, hasFormats) => {
    const isValid = ajv["draft-2020-12"].compile(given);
    const codec = fromJsonSchema(given, hasFormats ? { formats } : undefined);
    for (const value of values) {
      const json = JSON.stringify(value);
      const valid = isValid(value);
      verdicts.add(valid);
      const decoded = everyWay(codec, (form) => form.decode(json));
      if (valid) expect(decoded).toEqual({ value });
      else expect(decoded.error?.name, json).toBe("JsonError");
      const chunks = Array.from(Buffer.from(json), (byte) => Uint8Array.of(byte));
      expect(outcome(() => codec.decode(chunks))).toEqual(decoded);
      expect(c.tryDecode(codec, json).errors?.[0].message).toBe(decoded.error?.message);

      const written = outcome(() => JSON.parse(text(c.compile(codec).encode(value))));
      if (valid) expect(written).toEqual({ value });
      else expect(written.error?.message, json).toMatch(/\(at .*\)$/);
    }
  });
  fc.assert(property, cases(60));
  expect(verdicts.size).toBe(2);
});

test.each(["draft-2020-12", "draft-07"])(
  "a schema that is given back as %s means the same",
  (target) => {
    const property = fc.property(schema, samples, (given, values) => {
      const codec = fromJsonSchema(given);
      const isValid = ajv[target].compile(toJsonSchema(codec, { target }));
      for (const value of values)
        expect(isValid(value)).toBe(!c.tryDecode(codec, JSON.stringify(value)).errors);
    });
    fc.assert(property, cases(30));
  },
);
