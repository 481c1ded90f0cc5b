// Schemas that would overflow the call stack, or take exponential time, if they were expanded.
import * as c from "pulljson/codec";
import { fromJsonSchema, toJsonSchema } from "pulljson/schema";
import { expect, test, vi } from "vitest";
import { everyWay, outcome, text } from "../../codec/support.js";
import { TUNINGS, withTuning } from "../../support/kernel.js";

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

test("many choices for one value are all checked", () => {
  const choice = (n) => ({ anyOf: [{ required: ["a"] }, { required: [`b${n}`] }] });
  const allBut = (missing) =>
    JSON.stringify(Object.fromEntries(times(70, (n) => [n === missing ? "c" : `b${n}`, 1])));
  const codec = fromJsonSchema({ allOf: times(70, choice) });
  const counts = times(71, (n) => c.tryDecode(codec, allBut(n)).errors?.length ?? 0);
  expect(counts).toEqual([...times(70, () => 1), 0]);
  judges({ allOf: times(70, choice) }, '{"a":1}', allBut(40));
});

test("thousands of choices are taken, unless they convert", { tags: "slow" }, () => {
  const choices = (format) => ({
    allOf: times(8000, (n) => ({ anyOf: [{ minimum: n }, { maximum: -n, format }] })),
  });
  judges(choices("none"), "8000", "7000");
  expect(() => fromJsonSchema(choices("int64"))).toThrow('more than 1000 of "anyOf" and "oneOf"');
});

test.each([
  [
    "const",
    { anyOf: [{ const: {} }, { properties: { a: { $ref: "#" } } }] },
    (depth) => `${'{"b":1,"a":'.repeat(depth)}1${"}".repeat(depth)}`,
  ],
  [
    "uniqueItems",
    { items: { $ref: "#" }, uniqueItems: true },
    (depth) => `${"[1,".repeat(depth)}2${"]".repeat(depth)}`,
  ],
])("%s does not go through a value again at each level", (_, schema, make) => {
  const codec = fromJsonSchema(schema);
  // Each comparison of a number reads its text.
  function reads(depth, tuning) {
    const spy = vi.spyOn(String.prototype, "split");
    withTuning(tuning, () => codec.decode(make(depth)));
    const { length } = spy.mock.calls;
    spy.mockRestore();
    return length;
  }
  for (const tuning of [TUNINGS.off, TUNINGS.forced]) {
    expect(reads(40, tuning)).toBeGreaterThan(0);
    expect(reads(40, tuning)).toBeLessThanOrEqual(2.5 * reads(20, tuning));
  }
});
