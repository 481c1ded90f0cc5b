// The validation cases of JSON Type Definition (RFC 8927), with each schema mapped to a codec.
import * as c from "pulljson/codec";
import { expect, test } from "vitest";
import { everyWay } from "../codec/support.js";
import { read } from "./folder.js";

const TYPES = {
  boolean: c.boolean(),
  string: c.string(),
  timestamp: c.timestamp(),
  float32: c.float(32),
  float64: c.float(),
  int8: c.int(8),
  uint8: c.uint(8),
  int16: c.int(16),
  uint16: c.uint(16),
  int32: c.int(32),
  uint32: c.uint(32),
};

const mapValues = (object, convert) =>
  Object.fromEntries(Object.entries(object ?? {}).map(([key, value]) => [key, convert(value)]));

function toCodec(root) {
  const definitions = mapValues(root.definitions, convert);
  function convert(schema) {
    return schema.nullable ? c.nullable(convertForm(schema)) : convertForm(schema);
  }
  function convertForm(schema) {
    if ("ref" in schema) return c.lazy(() => definitions[schema.ref]);
    if ("type" in schema) return TYPES[schema.type];
    if ("enum" in schema) return c.oneOf(schema.enum);
    if ("elements" in schema) return c.array(convert(schema.elements));
    if ("values" in schema) return c.record(convert(schema.values));
    if ("discriminator" in schema)
      return c.tagged(schema.discriminator, mapValues(schema.mapping, convert));
    if (!("properties" in schema || "optionalProperties" in schema)) return c.unknown();
    const fields = {
      ...mapValues(schema.properties, convert),
      ...mapValues(schema.optionalProperties, (it) => c.optional(convert(it))),
    };
    return c.object(fields, { unknown: schema.additionalProperties ? "skip" : "reject" });
  }
  return convert(root);
}

const cases = Object.entries(JSON.parse(read("jtd", "validation.json")));
const isLeapSecond = ({ instance }) => /^\d{4}-.*:60/.test(JSON.stringify(instance).slice(1));
const toPointer = (path) =>
  path.map((key) => `/${key.replaceAll("~", "~0").replaceAll("/", "~1")}`).join("");

test("all cases are there, and two are leap seconds", () => {
  expect([cases.length, cases.filter(([, it]) => isLeapSecond(it)).length]).toEqual([316, 2]);
});

test.each(cases)("%s", (_, example) => {
  const { schema, instance, errors } = example;
  const { error } = everyWay(toCodec(schema), (codec) => codec.decode(JSON.stringify(instance)));
  if (isLeapSecond(example)) expect(error.code).toBe("invalid-value");
  else if (errors.length === 0) expect(error).toBeUndefined();
  else expect(errors.map(({ instancePath }) => toPointer(instancePath))).toContain(error.pointer);
});
