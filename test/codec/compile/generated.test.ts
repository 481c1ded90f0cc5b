// Other tests require a compiled codec to agree with the plain one, which it also would if `compile`
// did nothing. These show that generated functions do the work.
import * as c from "pulljson/codec";
import { fromJsonSchema } from "pulljson/schema";
import { afterEach, expect, test, vi } from "vitest";
import { TUNINGS, withTuning } from "../../support/kernel.js";
import { decode, encode, text } from "../support.js";

afterEach(() => vi.unstubAllGlobals());

/** From now on, each generated function that returns adds its source to the list. */
function watchGenerated() {
  const returned = [];
  const watch = (source, generated) =>
    function watched(...args) {
      const result = generated(...args);
      returned.push(source);
      return result;
    };
  const construct = (Real, parts) => (bound) => watch(parts.at(-1), new Real(...parts)(bound));
  vi.stubGlobal("Function", new Proxy(Function, { construct }));
  return returned;
}

/** How many calls of generated functions with `word` in their source it takes to read and to write. */
function generatedCalls(codec, json, word) {
  const returned = watchGenerated();
  const count = () => returned.splice(0).filter((source) => source.includes(word)).length;
  const compiled = c.compile(codec);
  const value = withTuning(TUNINGS.forced, () => compiled.decode(json));
  const reading = count();
  // Some codecs read back what they write, which must not count as writing.
  expect(withTuning(TUNINGS.off, () => text(compiled.encode(value)))).toBe(json);
  return { reading, writing: count() };
}

// What is compiled is remembered, so each test makes codecs of its own.
const leaf = () => c.object({ marked: c.int() });
const LEAF = '{"marked":1}';
const same = (value) => value;

test.each([
  ["alone", leaf, LEAF],
  ["in an array", () => c.array(leaf()), `[${LEAF}]`],
  ["in a tuple", () => c.tuple([c.int(), leaf()]), `[1,${LEAF}]`],
  ["in a set", () => c.set(c.transform(leaf(), { decode: same, encode: same })), `[${LEAF}]`],
  ["in an object", () => c.object({ a: c.optional(leaf()) }), `{"a":${LEAF}}`],
  ["in a record", () => c.record(leaf()), `{"a":${LEAF}}`],
  ["in a map", () => c.map(c.string(), leaf()), `{"a":${LEAF}}`],
  ["that is nullable", () => c.nullable(leaf()), LEAF],
  ["in a union", () => c.union([c.string(), leaf()]), LEAF],
  ["in firstOf", () => c.firstOf([c.object({ b: c.int() }), leaf()]), LEAF],
  ["that is tagged", () => c.tagged("is", { a: leaf() }), '{"is":"a","marked":1}'],
  ["that is lazy", () => c.lazy(leaf), LEAF],
  ["that is refined", () => c.refine(leaf(), () => true, "anything"), LEAF],
])("generated functions read and write an object %s", (_, make, json) => {
  const { reading, writing } = generatedCalls(make(), json, '"marked"');
  expect([reading > 0, writing > 0]).toEqual([true, true]);
});

const shape = (properties) => ({ type: "object", properties, required: Object.keys(properties) });
const marked = { marked: { type: "integer" } };
const tag = (name) => ({ is: { const: name } });

test.each([
  ["alone", shape(marked), LEAF],
  ["of any type", { properties: marked }, LEAF],
  ["in items", { type: "array", items: shape(marked) }, `[${LEAF}]`],
  ["in additionalProperties", { additionalProperties: shape(marked) }, `{"a":${LEAF}}`],
  ["behind a reference", { $ref: "#/$defs/a", $defs: { a: shape(marked) } }, LEAF],
  ["in anyOf", { anyOf: [{ type: "string" }, shape(marked)] }, LEAF],
  [
    "that a constant selects",
    { oneOf: [shape(tag("b")), shape({ ...tag("a"), ...marked })] },
    '{"is":"a","marked":1}',
  ],
])("generated functions read and write a schema's object %s", (_, schema, json) => {
  const { reading, writing } = generatedCalls(fromJsonSchema(schema), json, '"marked"');
  expect([reading > 0, writing > 0]).toEqual([true, true]);
});

test("generated functions read the alternatives of a schema that must be tried", () => {
  const codec = fromJsonSchema({ anyOf: [shape({ b: { type: "integer" } }), shape(marked)] });
  expect(generatedCalls(codec, LEAF, '"marked"').reading).toBeGreaterThan(0);
});

test.each([
  ["a declared", () => c.array(c.string())],
  ["a schema's", () => fromJsonSchema({ type: "array", items: { type: "string" } })],
])("generated functions read and write %s array", (_, make) => {
  expect(generatedCalls(make(), '["a"]', "Array")).toEqual({ reading: 1, writing: 1 });
});

test.each([
  ["decode", () => decode(leaf(), LEAF)],
  ["encode", () => encode(leaf(), { marked: 1 })],
])("the tests' own %s compares with generated functions", (_, compare) => {
  const returned = watchGenerated();
  compare();
  expect(returned).not.toEqual([]);
});
