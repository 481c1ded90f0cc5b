import { parse } from "pulljson";
import * as c from "pulljson/codec";
import { fromJsonSchema } from "pulljson/schema";
import { expect, test } from "vitest";
import { chunked, utf8 } from "../../../support/tokens.js";
import { decode, encode, failure, problems } from "../../support.js";

const variants = { card: c.object({ n: c.string() }) };
const withFallback = (fallback) => c.tagged("m", variants, { fallback });
const Kept = c.object({}, { unknown: "keep" });
const byHand = c.custom({ read: c.unknown().read, write: c.unknown().write });

/** Writes a value at the root, and so deep that writers no longer call each other. */
function written(codec, value) {
  const levels = Array.from({ length: 40 });
  const deep = levels.reduce((it) => c.array(it), codec);
  const result = encode(codec, value);
  const deepResult = encode(
    deep,
    levels.reduce((it) => [it], value),
  );
  expect(deepResult).toContain(result.replace(/ \(at .*/, ""));
  return result;
}

/** An object whose tag is "x" when it is first read in each write, and then `later`. */
function changing(later) {
  let reads = 0;
  return {
    get m() {
      return reads++ % 2 === 0 ? "x" : later;
    },
    n: 5,
  };
}

const copy = (it) => ({ ...it });
const IN_TURN = [
  c.unknown(),
  Kept,
  c.object({}),
  c.object({ m: c.unknown() }),
  c.record(c.unknown()),
  c.map(c.string(), c.unknown()),
  c.lazy(() => c.transform(c.nullable(Kept), { decode: copy, encode: copy })),
];

test.each(IN_TURN)("fallback %# reads chunks of an object that is too long to hold", (fallback) => {
  const json = utf8(JSON.stringify({ m: "x", list: Array(500).fill("item") }));
  const value = withFallback(fallback).decode(chunked(json, [50]), { maxTokenBytes: 100 });
  expect(value).toEqual(fallback.decode(json));
});

test("a fallback may rename the tag", () => {
  const codec = withFallback(c.object({ kind: c.renamed("m", c.string()) }));
  expect(written(codec, decode(codec, '{"m":"x"}'))).toBe('{"m":"x"}');
  expect(written(codec, { kind: "card" })).toContain("of a variant");
});

test("a tag that the fallback converts or leaves out is judged as it is written", () => {
  const toCard = c.transform(c.string(), { decode: String, encode: () => "card" });
  const toN = c.transform(c.string(), { decode: String, encode: () => "n" });
  for (const fallback of [c.object({ m: toCard }), c.record(toCard)]) {
    expect(written(withFallback(fallback), { m: "x" })).toContain("of a variant");
  }
  for (const fallback of [c.record(toN, c.string()), c.object({ m: c.renamed("n", c.string()) })]) {
    expect(written(withFallback(fallback), { m: "x" })).toContain("with the tag");
  }
  const hidden = Object.defineProperty({}, "m", { value: "x" });
  expect(written(withFallback(c.unknown()), hidden)).toContain("with the tag");
});

test.each([...IN_TURN, c.raw(), byHand])(
  "fallback %# does not get an object that repeats its tag",
  (fallback) => {
    const codec = withFallback(fallback);
    for (const json of ['{"m":"x","m":"card","n":5}', '{"m":[1],"\\u006d":"card","n":5}']) {
      const error = 'duplicate-name 1:10: duplicate name "m" (at /m)';
      expect(failure(codec, json)).toBe(error);
      expect(problems(codec, json)).toEqual([error]);
    }
    expect(problems(codec, '{"m":"x","a":{"m":1,"m":2}}')).toHaveProperty("value");
  },
);

test.each([undefined, c.unknown()])("a variant refuses a repeated tag too (%#)", (fallback) => {
  const json = '{"m":"card","n":"5","m":"x"}';
  expect(failure(withFallback(fallback), json)).toMatch(/^duplicate-name/);
});

test("a fallback may not write a variant in place of the value that it was given", () => {
  const refusal = 'TypeError: the fallback writes the tag "m" of a variant (at the root)';
  const disguised = { m: "x", toJSON: () => ({ m: "card", n: 5 }) };
  expect(written(withFallback(c.unknown()), disguised)).toBe(refusal);
  for (const fallback of [c.unknown(), Kept, c.record(c.unknown())]) {
    expect(written(withFallback(fallback), changing("card"))).toBe(refusal);
  }
  expect(written(withFallback(byHand), disguised)).toContain("which refuses it: expected string");
});

test("a tag that only starts like the one that was chosen is judged for itself", () => {
  const codec = c.tagged("m", { xy: c.object({ n: c.string() }) }, { fallback: Kept });
  expect(written(codec, changing("xy"))).toContain("of a variant");
  for (const m of ["x", "é", "\\", '"']) expect(written(codec, { m })).toBe(JSON.stringify({ m }));
});

test("bytes that hold a variant are written only if the variant accepts them", () => {
  const codec = withFallback(c.raw());
  expect(written(codec, utf8('{"n":"5","m":"card"}'))).toBe('{"n":"5","m":"card"}');
  expect(written(codec, utf8('{"n":5,"m":"card"}'))).toContain("which refuses it");
  expect(written(codec, utf8('{"m":"x","m":"card"}'))).toContain('a duplicate name "m"');
});

test.each([
  [c.raw(), utf8("{}")],
  [c.raw(), utf8('["m"]')],
  [c.object({ a: c.int() }), { m: "x", a: 1 }],
  [c.unknown(), { m: "x", toJSON: () => 1 }],
  [c.unknown(), changing(undefined)],
])("fallback %# may not leave out the tag, which its reader needs", (fallback, value) => {
  expect(written(withFallback(fallback), value)).toContain('must write an object with the tag "m"');
});

test("a variant is not written with a tag that has changed since it was chosen", () => {
  const codec = c.tagged("m", { x: c.object({ n: c.int() }), ...variants });
  expect(written(codec, changing("card"))).toContain('expected "x", got "card"');
});

test("a schema's variant is not written without the optional tag that chose it", () => {
  const oneOf = ["x", "y"].map((tag) => ({ properties: { m: { const: tag } } }));
  const codec = fromJsonSchema({ oneOf });
  expect(failure(codec, '{"n":5}')).toContain("more than one");
  expect(written(codec, changing(undefined))).toContain('expected "x", got undefined');
});

test("a fallback may hold choices, inside another choice", () => {
  const inner = c.firstOf([c.object({ a: c.int() }), c.object({ b: c.int() })]);
  const item = withFallback(c.object({ inner, m: c.string() }));
  const codec = c.firstOf([1, 2].map((k) => c.object({ item, k: c.literal(k) })));
  const json = '{"item":{"inner":{"b":1},"m":"x"},"k":2}';
  expect(decode(codec, json)).toEqual(parse(json));
  expect(written(codec, parse(json))).toBe(json);
});
