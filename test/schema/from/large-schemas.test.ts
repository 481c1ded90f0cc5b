// Schemas that would overflow the call stack, or take exponential time, if they were expanded.
import * as c from "pulljson/codec";
import { fromJsonSchema, toJsonSchema } from "pulljson/schema";
import { expect, test } from "vitest";
import { everyWay, outcome, text } from "../../codec/support.js";

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const ref = (index) => ({ $ref: `#/$defs/${index}` });
/** Each definition refers to the one before it. */
const chain = (count, first, link) => ({
  ...ref(count),
  $defs: { ...[first, ...times(count, (index) => link(ref(index), index))] },
});
const nested = (count, inner) => `${'{"a":'.repeat(count)}${inner}${"}".repeat(count)}`;
const NULL = { type: "null" };
const options = { maxDepth: Infinity };

function judges(schema, valid, invalid) {
  const codec = fromJsonSchema(schema);
  const roundTrip = (json) => (form) => text(form.encode(form.decode(json, options), options));
  expect(everyWay(codec, roundTrip(valid))).toEqual({ value: valid });
  expect(everyWay(codec, roundTrip(invalid)).error.name).toBe("JsonError");
  const written = outcome(() => codec.encode(c.unknown().decode(invalid, options), options));
  expect(written.error.message).toMatch(/\(at .*\)$/);
  expect(toJsonSchema(codec)).toHaveProperty("$schema");
}

test.each([
  [
    "members",
    chain(3000, NULL, (a) => ({ properties: { a } })),
    nested(3000, null),
    nested(3000, 1),
  ],
  ["allOf", chain(20_000, NULL, (a) => ({ allOf: [a] })), "null", "1"],
  ["anyOf", chain(3000, { maxItems: 0 }, (a) => ({ anyOf: [{ minItems: 2 }, a] })), "[]", "[1]"],
])("deep %s", { tags: "slow" }, (_, ...parts) => judges(...parts));

test.each([
  ["shared by allOf", chain(60, NULL, (a) => ({ allOf: [a, { ...a }] })), "null", "1"],
  [
    "shared by members",
    chain(60, NULL, (a) => ({ properties: { a, b: { ...a } } })),
    nested(60, null),
    nested(60, 1),
  ],
  [
    "shared by alternatives",
    chain(40, { required: ["a"] }, (a, n) => ({
      anyOf: [
        { ...a, maxProperties: n + 1 },
        { ...a, maxProperties: n + 2 },
      ],
    })),
    '{"a":1}',
    '{"b":1}',
  ],
  [
    "shared by the members of alternatives",
    chain(40, NULL, (a) => ({
      properties: { a },
      oneOf: [{ properties: { a }, required: ["b"] }, { properties: { a } }],
    })),
    nested(40, null),
    nested(40, 1),
  ],
  [
    "allOf over oneOf",
    { allOf: times(40, (n) => ({ oneOf: [{ required: [`b${n}`] }, { required: ["a"] }] })) },
    '{"a":1}',
    '{"a":1,"b39":1}',
  ],
  [
    "sets of schemas that double with each member",
    {
      ...ref("start"),
      $defs: {
        ...chain(40, NULL, (a) => ({ additionalProperties: a })).$defs,
        start: { properties: { a: { allOf: [ref("start"), ref(40)] }, b: ref("start") } },
      },
    },
    nested(41, null),
    nested(41, 1),
  ],
])("no blow-up: %s", (_, ...parts) => judges(...parts));
