import * as c from "pulljson/codec";
import { fromJsonSchema } from "pulljson/schema";
import { expect, test } from "vitest";
import { steps } from "../../support/steps.js";
import { summarizeError, thrown } from "../../support/tokens.js";
import { readerAfter } from "./support.js";

const Count = c.object({ n: c.int() });
const never = (codec) => c.refine(codec, () => false, "refused");
const same = (codec) => c.transform(codec, { decode: (it) => it, encode: (it) => it });
const Tagged = c.tagged("t", { a: Count });
const withFallback = (fallback) => c.tagged("t", { a: Count }, { fallback });

test.each([
  [Count, '{"n" 1', "}"],
  [Count, "[", "]"],
  [Count, '{"n": {', "}}"],
  [Count, '{"n": 1.5,', '"m": 1}'],
  [Count, '{"n": 1, "n":', "1}"],
  [Count, "{}", ""],
  [Count, '{"n": 1} {', "}"],
  [c.object({ n: c.int() }, { unknown: "reject" }), '{"m":', "1}"],
  [c.object({ m: c.renamed("n", c.int()) }, { unknown: "keep" }), '{"m":', "1}"],
  [c.array(c.string({ maxLength: 1 })), '["ab"', "]"],
  [c.array(c.array(c.int(), { minItems: 1 })), "[[]", "]"],
  [c.array(c.array(c.int(), { maxItems: 1 })), "[[1, 2]", "]"],
  [c.tuple([c.int()]), "[1, [", "]]"],
  [c.record(never(Count)), '{\n"a": {"n": 1}', "}"],
  [c.record(c.oneOf(["a"]), c.int()), '{"b":', "1}"],
  [c.set(c.int()), "[1, 1,", "2]"],
  [c.map(c.int(), Count), '{"1": {}', "}"],
  [same(Count), '{"n": "a"', "}"],
  [c.union([c.int(), Count]), '{"n": "a"', "}"],
  [Tagged, '{"t": "b"', "}"],
  [Tagged, '{"n": 1, "t": [', "]}"],
  [Tagged, '{"n": "x", "t": "a"', "}"],
  [Tagged, '{"t": "a", "t":', '"a"}'],
  [c.array(Tagged), '[{"n": 1}', "]"],
  [c.tagged("k", { in: Tagged }), '{"t": "b", "k": "in"', "}"],
  [withFallback(c.record(c.string())), '{"t": "b", "t":', '"a"}'],
  [withFallback(c.unknown()), '{"t": "b", "t":', '"a"}'],
  [withFallback(c.array(c.int())), '{"t": "b"}', ""],
  [c.unknown(), "[1e999,", "1]"],
  [fromJsonSchema({ additionalProperties: false }), '{"a":', "1}"],
  [
    fromJsonSchema({ patternProperties: { "^a": true }, additionalProperties: false }),
    '{"b":',
    "1}",
  ],
  [fromJsonSchema({ items: { uniqueItems: true }, uniqueItems: true }), "[[1, 1]", "]"],
  [fromJsonSchema({ uniqueItems: true }), "[[1], [1.0]]", ""],
  [fromJsonSchema({ items: { minProperties: 1 } }), "[{}", "]"],
])("case %# throws the error of decode as soon as it is certain", (codec, text, rest) => {
  const reader = readerAfter(codec, text.slice(0, -2));
  const error = thrown(() => reader.push(text.slice(-2)));
  expect(summarizeError(error)).toEqual(summarizeError(thrown(() => codec.decode(text + rest))));
  for (const call of [() => reader.push(rest), () => reader.snapshot(), () => reader.end()]) {
    expect(thrown(call)).toBe(error);
  }
});

test.each(["", '{"n": 1', '{"n": 1.5', '{"n": tru'])("end refuses %j as decode does", (text) => {
  const reader = readerAfter(Count, text);
  const error = thrown(() => reader.end());
  expect(summarizeError(error)).toEqual(summarizeError(thrown(() => Count.decode(text))));
  expect(thrown(() => reader.snapshot())).toBe(error);
});

test("what a default throws passes unchanged, and is thrown again", () => {
  const error = new Error("no default");
  const fail = () => {
    throw error;
  };
  const reader = readerAfter(c.object({ n: c.withDefault(c.int(), fail) }), "{");
  expect(thrown(() => reader.push("}"))).toBe(error);
  expect(thrown(() => reader.end())).toBe(error);
});

test("a wrong call is named, and changes nothing", () => {
  expect(() => new c.PartialReader({})).toThrow("codec must be a codec");
  expect(() => new c.PartialReader(Count, { maxDeep: 1 })).toThrow("maxDeep");
  const reader = readerAfter(Count, '{"n": 1}');
  expect(() => reader.push(1)).toThrow(TypeError);
  expect(reader.end()).toEqual({ n: 1 });
  expect(() => reader.push(" ")).toThrow("cannot push after end()");
  expect(reader.snapshot()).toEqual({ n: 1 });
});

const Lists = c.array(c.lazy(() => Lists));

test.each([
  ["nesting", Lists, "", "["],
  ["nesting before a tag", Tagged, '{"x":', "["],
  ["a string", c.string(), '"', "a"],
  ["a number", c.bigint(), "", "1"],
  ["a name", Count, '{"', "a"],
  ["what comes before a tag", Tagged, "{", '"a":1,'],
  ["a value that is held", c.raw(), "[", "1,"],
])("endless %s is refused", (_, codec, start, repeated) => {
  const reader = readerAfter(codec, start, { maxDepth: 50, maxTokenBytes: 100 });
  const error = thrown(() => {
    for (let count = 0; count < 110; count++) reader.push(repeated);
  });
  expect(error.code).toBe("limit-exceeded");
});

test("maxTokenBytes does not limit what is filled", () => {
  const text = `{"t":"a","list":[${Array(100).fill(1)}]}`;
  const codec = c.tagged("t", { a: c.object({ list: c.array(c.int()) }) });
  expect(readerAfter(codec, text, { maxTokenBytes: 20 }).end().list).toHaveLength(100);
});

test.each([c.unknown(), c.object({}, { unknown: "keep" }), withFallback(c.unknown())])(
  "maxTokenBytes does not limit a value of any kind, in case %#",
  (codec) => {
    const text = `{"t":"b","list":[${Array(100).fill('{"a":1}')}]}`;
    expect(readerAfter(codec, text, { maxTokenBytes: 20 }).end()).toEqual(JSON.parse(text));
  },
);

test("a repeated tag is accepted where a schema accepts it", () => {
  const codec = fromJsonSchema({
    additionalProperties: { type: "string" },
    anyOf: [{ required: ["a"] }, { required: ["b"] }],
    discriminator: { propertyName: "k" },
  });
  const text = '{"k": "x", "k": "y", "a": ""}';
  expect(readerAfter(codec, text).end()).toEqual(codec.decode(text));
});

const Checked = c.refine(
  c.array(
    c.lazy(() => Checked),
    { maxItems: 1 },
  ),
  () => true,
  "never",
);
const Converted = same(c.array(c.lazy(() => Converted)));
const next = c.object({ next: c.optional(c.lazy(() => Late)) });
const Late = c.tagged("t", { a: next }, { fallback: next });

const DEEP = [
  ["checks", Checked, "[", "", "]"],
  ["conversions", Converted, "[", "", "]"],
  ["values of any kind", c.unknown(), '[{"a":', "1", "}]"],
  ["late tags", Late, '{"next":', '{"t":"a"}', ',"t":"a"}'],
  ["fallbacks", Late, '{"t":"b","next":', '{"t":"b"}', "}"],
  [
    "a schema's checks",
    fromJsonSchema({ items: { $ref: "#" }, uniqueItems: true }),
    "[1,",
    "2",
    "]",
  ],
];

test.each(DEEP)(
  "%s at every level take linear work, and no stack",
  (_, codec, open, core, close) => {
    function pushAll(depth) {
      const text = open.repeat(depth) + core + close.repeat(depth);
      const reader = new c.PartialReader(codec, { maxDepth: Infinity });
      for (let at = 0; at < text.length; at += 4) {
        reader.push(text.slice(at, at + 4));
        if (at === open.length * depth) reader.snapshot();
      }
      return reader;
    }
    const [few, many] = [100, 400].map((depth) => steps(() => pushAll(depth)));
    expect(many).toBeLessThan(8 * few);
    const reader = pushAll(12_000);
    expect([typeof reader.snapshot(), typeof reader.end()]).toEqual(["object", "object"]);
  },
);
