import { RawNumber } from "pulljson";
import * as c from "pulljson/codec";
import { fromJsonSchema, toStandardSchema } from "pulljson/schema";
import { expect, test } from "vitest";
import { encodeAs } from "../../support/tokens.js";
import { readerAfter, shown } from "./support.js";

const Text = c.object({ text: c.string() });
const boxed = (codec) => c.transform(codec, { decode: (it) => ({ it }), encode: ({ it }) => it });
const checked = (codec) => c.refine(codec, () => true, "never");
const Shape = c.tagged("type", { note: Text, dot: c.object({}), box: boxed(Text) });
const Nested = c.tagged("kind", { shape: Shape, none: c.object({}) });
const Open = c.tagged(
  "type",
  { note: Text },
  { fallback: c.object({ type: c.string(), why: c.string() }) },
);
const Coded = c.tagged("t", [
  c.object({
    isOn: c.renamed("t", c.transform(c.literal(1), { decode: () => true, encode: () => 1 })),
    text: c.string(),
  }),
]);

test.each([
  [Text, " ", undefined],
  [Text, "{", {}],
  [Text, '{"text"', {}],
  [Text, '{"text": "', { text: "" }],
  [Text, '{"text": "a\\', { text: "a" }],
  [Text, '{"text": "a\\n\\u00e', { text: "a\n" }],
  [Text, '{"text": "a\\ud83d', { text: "a" }],
  [Text, '{"text": "a\ud83d', { text: "a" }],
  [Text, '{"text": "a\\ud83d\\ude00', { text: "a😀" }],
  [Text, '{"text": "a", "oth', { text: "a" }],
  [Text, '{"text": "a", "other": "skipped', { text: "a" }],
  [Text, '{"other": {"text": "skipped', {}],
  [c.string({ maxLength: 1 }), '"abc', "abc"],
  [c.array(c.int()), "[1, 2", [1]],
  [c.array(c.int(), { minItems: 5 }), "[1, 2,", [1, 2]],
  [c.array(c.int(), { maxItems: 1 }), "[1, 2,", [1, 2]],
  [c.array(c.array(c.string())), '[["a"], ["b', [["a"], ["b"]]],
  [c.tuple([c.int64(), c.string()]), '[1, "b', [1n, "b"]],
  [c.tuple([c.string()]), '["a", "b', ["a"]],
  [c.record(c.string()), '{"a": "x", "b": "y', { a: "x", b: "y" }],
  [c.record(c.string()), '{"a": "x", "a": "y', { a: "y" }],
  [c.record(c.int(), c.string()), '{"1e1": "x', { 10: "x" }],
  [c.nullable(Text), "null ", null],
  [c.nullable(c.lazy(() => checked(c.annotate(Text, {})))), '{"text": "a', { text: "a" }],
  [c.nullable(checked(c.string())), '"a', "a"],
  [toStandardSchema(Text), '{"text": "a', { text: "a" }],
  [c.object({ key: c.renamed("name", c.string()) }), '{"name": "a', { key: "a" }],
  [c.array(c.object({ n: c.withDefault(c.int(), () => 7) })), "[{}, {", [{ n: 7 }, {}]],
  [c.object({}, { unknown: "keep" }), '{"a": [1], "b": [2,', { a: [1] }],
  [c.object({}, { unknown: "keep", numbers: "raw" }), '{"a": 1.0,', { a: new RawNumber("1.0") }],
  [Shape, '{"type": "not', undefined],
  [Shape, '{"type": "note"', { type: "note" }],
  [Shape, '{"text": "a", ', undefined],
  [Shape, '{"text": "a", "type": "note"', { type: "note", text: "a" }],
  [Shape, '{"x": {"type": "dot"}, "type": "note", "text": "a', { type: "note", text: "a" }],
  [Shape, '{"type": "box", "text": "a"', undefined],
  [c.array(Shape), '[{"type": "dot"}, {"text": "a', [{ type: "dot" }]],
  [Nested, '{"kind": "shape", "text": "a", ', undefined],
  [
    Nested,
    '{"type": "note", "kind": "shape", "text": "a',
    { kind: "shape", type: "note", text: "a" },
  ],
  [
    Nested,
    '{"kind": "shape", "text": "a", "type": "note"',
    { kind: "shape", type: "note", text: "a" },
  ],
  [Coded, '{"t": 1', undefined],
  [Coded, '{"t": 1, "text": "a', { isOn: true, text: "a" }],
  [Open, '{"type": "new", "why": "a', { type: "new", why: "a" }],
])("case %# fills", (codec, text, expected) => {
  expect(shown(codec, text)).toStrictEqual(expected);
});

test.each([
  [c.oneOf(["a", "ab"]), '"ab"', "ab"],
  [c.date(), '"2024-01-02T00:00:00Z"', new Date("2024-01-02")],
  [c.bytes(), '"AQID"', Uint8Array.of(1, 2, 3)],
  [c.int64({ quoted: true }), '"12"', 12n],
  [c.rawNumber(), "1.50 ", new RawNumber("1.50")],
  [c.unknown(), '["a"]', ["a"]],
  [c.unknown(), '"ab"', "ab"],
  [boxed(c.string()), '"ab"', { it: "ab" }],
  [boxed(c.array(Text)), '[{"text":"a"}]', { it: [{ text: "a" }] }],
  [c.set(c.string()), '["a"]', new Set(["a"])],
  [c.map(c.int(), Text), '{"1":{"text":"a"}}', new Map([[1, { text: "a" }]])],
  [c.union([c.int(), c.string()]), '"ab"', "ab"],
  [c.union([c.int(), Text]), '{"text":"a"}', { text: "a" }],
  [c.firstOf([c.object({ n: c.int() }), Text]), '{"text":"a"}', { text: "a" }],
])("case %# appears only when it is whole", (codec, text, value) => {
  for (let length = 0; length < text.length; length++) {
    expect(shown(c.array(codec), `[${text.slice(0, length)}`)).toStrictEqual([]);
  }
  expect(shown(c.array(codec), `[${text}`)).toEqual([value]);
});

const string = { type: "string" };
const variant = (k) => ({ properties: { k: { const: k }, a: string }, required: ["k"] });

test.each([
  [{ type: "object", properties: { a: string } }, '{"b": 1, "a": "x', { a: "x", b: 1 }],
  [{ properties: { a: { items: string } } }, '{"a": ["x', { a: ["x"] }],
  [{ additionalProperties: string, minProperties: 2 }, '{"a": "x', { a: "x" }],
  [{ items: { anyOf: [string, { type: "null" }] } }, '[null, "x', [null, "x"]],
  [{ items: { $ref: "#" } }, '[[["x', [[["x"]]]],
  [{ patternProperties: { "^a": string } }, '{"b": 1, "ab": "x', { b: 1, ab: "x" }],
  [{ items: { properties: { a: string } }, uniqueItems: true }, '[{"a": "x', [{ a: "x" }]],
  [{ items: { $ref: "#" }, uniqueItems: true }, "[[1], [2,", [[1]]],
  [
    { properties: { a: string }, anyOf: [{ required: ["a"] }, { required: ["b"] }] },
    '{"a": "x',
    { a: "x" },
  ],
  [{ allOf: [{ pattern: "a" }, { pattern: "b" }] }, '"x', "x"],
  [{ oneOf: [variant(1), variant(2)] }, '{"k": 2, "a": "x', { k: 2, a: "x" }],
  [{ items: { not: { required: ["b"] } } }, '[{"a": 1}, {"a": 2,', [{ a: 1 }]],
  [{ items: string, contains: { const: "y" } }, '["x', ["x"]],
  [{ items: { enum: ["x", "y"] } }, '["x", "y', ["x"]],
  [{ anyOf: [{ required: ["a"] }, { required: ["b"] }] }, '{"a": 1, ', undefined],
])("the codec of %j fills", (schema, text, expected) => {
  expect(shown(fromJsonSchema(schema), text)).toStrictEqual(expected);
});

test("a member that a schema drops is never shown", () => {
  const schema = { properties: { a: string }, patternProperties: { "^b": string } };
  const codec = fromJsonSchema(schema, { unknown: "skip" });
  expect(shown(codec, '{"secret": "x", "b": "y", "a": "z')).toStrictEqual({ a: "z", b: "y" });
});

test("a snapshot shares all that has not changed", () => {
  const reader = readerAfter(
    c.object({ notes: c.array(Text), n: c.int() }),
    '{"notes": [{"text": "a',
  );
  const first = reader.snapshot();
  for (const silent of ["", '"', ', "other": [1]', "}", ", "]) {
    reader.push(silent);
    expect(reader.snapshot()).toBe(first);
  }
  reader.push('{"text": "b"}');
  const second = reader.snapshot();
  expect(second.notes[0]).toBe(first.notes[0]);
  reader.push('], "n": 1');
  expect(reader.snapshot()).toBe(second);
  reader.push("}");
  expect(reader.snapshot().notes).toBe(second.notes);
  expect(first).toEqual({ notes: [{ text: "a" }] });
});

test("the value of end is the caller's to change", () => {
  const reader = readerAfter(c.array(Text), '[{"text": "a"}]');
  const snapshot = reader.snapshot();
  const value = reader.end();
  value[0].text = "b";
  expect(reader.end()).toBe(value);
  expect(reader.snapshot()).toBe(snapshot);
  expect(snapshot).toEqual([{ text: "a" }]);
});

test("a number at the root is shown after end", () => {
  const reader = readerAfter(c.int(), "12");
  expect([reader.snapshot(), reader.end(), reader.snapshot()]).toEqual([undefined, 12, 12]);
});

test("members are in the order that decode gives", () => {
  const codec = c.object({ a: c.string(), b: c.string() }, { unknown: "keep" });
  expect(Object.keys(shown(codec, '{"z": 1, "b": "", "a": "'))).toEqual(["a", "b", "z"]);
});

test.each([
  c.record(Text),
  c.object({ ["__proto__"]: Text }),
  fromJsonSchema({
    properties: { a: string },
    additionalProperties: { properties: { text: string } },
  }),
])("__proto__ is a member like any other, in case %#", (codec) => {
  for (const rest of ["", '"}', '"}}']) {
    const snapshot = shown(codec, `{"__proto__": {"text": "a${rest}`);
    expect(Object.entries(snapshot)).toEqual([["__proto__", { text: "a" }]]);
    expect(Object.getPrototypeOf(snapshot)).toBe(Object.prototype);
  }
});

test("the decoder's options apply", () => {
  const lenient = { allowComments: true, allowTrailingCommas: true, allowControlCharacters: true };
  const text = '{/* "x */ "text": "a\n", // "y\n "type": "note",}';
  expect(shown(Shape, text, lenient)).toEqual({ type: "note", text: "a\n" });
  expect(shown(c.string(), '"a\\ud83d', { allowLoneSurrogates: true })).toBe("a");
  expect(readerAfter(Text, encodeAs('{"text": "é😀', "utf-16le")).snapshot()).toEqual({
    text: "é😀",
  });
});
