import * as c from "pulljson/codec";
import { expect, test } from "vitest";
import { decode, encode, failure, problems } from "../../support.js";

const t = (value) => ({ t: c.literal(value) });
const Named = c.tagged("t", {
  ok: c.object({}),
  bad: c.tagged("code", { gone: c.object({ id: c.int() }), late: c.object({}) }),
});
const Listed = c.tagged("t", [
  c.object(t("ok")),
  c.lazy(() =>
    c.tagged("code", {
      gone: c.object({ id: c.int(), ...t("bad") }, { unknown: "reject" }),
      late: c.lazy(() => c.object(t("bad"))),
    }),
  ),
]);

test.each([Named, Listed])(
  "nested tags %# stand anywhere, and the outer is written first",
  (codec) => {
    const value = { t: "bad", code: "gone", id: 1 };
    expect(decode(codec, '{"id":1,"code":"gone","t":"bad"}')).toEqual(value);
    expect(decode(codec, '{"t":"bad","code":"gone","id":1}')).toEqual(value);
    expect(encode(codec, { id: 1, code: "gone", t: "bad" })).toBe(JSON.stringify(value));
    expect(failure(codec, '{"t":"bad"}')).toContain('missing tag "code"');
    expect(failure(codec, '{"t":"x","code":"late"}')).toContain(
      'expected "ok" or "bad", found "x"',
    );
    expect(failure(codec, '{"t":"bad","code":"late","t":"ok"}')).toMatch(/^duplicate-name/);
    expect(encode(codec, { t: "bad", code: "x" })).toMatch(/"gone" or "late".*\(at \/code\)/);
  },
);

test("inner variants may have different outer tags, each only its own", () => {
  const codec = c.tagged("t", [c.tagged("u", { a: c.object(t(1)), b: c.object(t(2)) })]);
  expect(decode(codec, '{"u":"b","t":2}')).toEqual({ t: 2, u: "b" });
  expect(failure(codec, '{"u":"b","t":1}')).toContain("expected 2, found 1 (at /t)");
  expect(encode(codec, { t: 1, u: "b" })).toMatch("expected 2, got 1 (at /t)");
});

test("tags by name are added to the result of a transform, at any level", () => {
  const doubled = (codec) =>
    c.transform(codec, {
      decode: ({ n, v }) => ({ n: 2 * n, ...(v && { v }) }),
      encode: ({ n, v }) => ({ n: n / 2, v }),
    });
  const inner = c.tagged("v", { z: doubled(c.object({ n: c.int() })) });
  const codec = c.tagged("t", { x: c.tagged("u", { y: doubled(inner) }) });
  const json = '{"t":"x","u":"y","v":"z","n":1}';
  expect(decode(codec, json)).toEqual({ t: "x", u: "y", v: "z", n: 4 });
  expect(encode(codec, decode(codec, json))).toBe(json);
});

test.each([c.unknown(), c.object({ u: c.string() }, { unknown: "keep" })])(
  "inner fallback %# has the outer tag exactly once",
  (fallback) => {
    const inner = (...tags) =>
      c.tagged("u", Object.fromEntries(tags.map((it) => [it, c.object(t(it))])), { fallback });
    for (const variants of [{ a: inner("a") }, [inner("a")], [inner("b", "a")]]) {
      const codec = c.tagged("t", variants);
      const value = decode(codec, '{"u":"new","n":1,"t":"a"}');
      expect(encode(codec, value)).toBe('{"t":"a","u":"new","n":1}');
      expect(failure(codec, '{"t":"a","u":"new","t":"b"}')).toMatch(/^duplicate-name/);
    }
  },
);

const to = (json, value) =>
  c.transform(c.literal(json), { decode: () => value, encode: () => json });
const kind = (codec) => ({ kind: c.renamed("@t", codec) });

test.each([
  [c.literal("a"), c.literal("b"), "a", "b"],
  [to("a", 1), to("b", 2n), 1, 2n],
  [to("a", "b"), to("b", "a"), "b", "a"],
  [to("a", null), c.annotate(to("b", Symbol.iterator), {}), null, Symbol.iterator],
])("renamed tag %# selects by its key and its value", (first, second, a, b) => {
  const codec = c.tagged("@t", [c.object({ n: c.int(), ...kind(first) }), c.object(kind(second))]);
  expect(decode(codec, '{"n":1,"@t":"a"}')).toEqual({ kind: a, n: 1 });
  expect(decode(codec, '{"@t":"b","n":1}')).toEqual({ kind: b });
  expect(encode(codec, { n: 1, kind: a })).toBe('{"@t":"a","n":1}');
  expect(encode(codec, { n: 1, kind: b })).toBe('{"@t":"b"}');
  expect(encode(codec, { "@t": "b" })).toMatch(/^TypeError.*got undefined \(at \/@t\)/);
  expect(failure(codec, '{"kind":"b"}')).toContain('missing tag "@t"');
});

test("a transform may merge tags, or refuse some", () => {
  const tag = c.transform(c.oneOf(["a", "A", "old"]), {
    decode: (it) => (it === "old" ? JSON.parse("") : 1),
    encode: () => "a",
  });
  const codec = c.tagged("t", [c.object({ t: tag })]);
  expect(encode(codec, decode(codec, '{"t":"A"}'))).toBe('{"t":"a"}');
  expect(failure(codec, '{"t":"old"}')).toContain("(at /t)");
  expect(encode(codec, { t: "a" })).toMatch('expected 1, got "a"');
});

test("a fallback cannot pass for a variant whose tag is renamed or converted", () => {
  const fallback = c.unknown();
  const Renamed = c.tagged("@t", [c.object({ ...kind(c.literal("a")), n: c.int() })], { fallback });
  expect(encode(Renamed, decode(Renamed, '{"@t":"x","kind":"y"}'))).toBe('{"@t":"x","kind":"y"}');
  expect(encode(Renamed, decode(Renamed, '{"@t":"x"}'))).toBe('{"@t":"x"}');
  expect(problems(Renamed, '{"@t":"x","kind":"a"}')[0]).toContain('"kind" is "a", as in a variant');
  expect(encode(Renamed, { "@t": "a" })).toMatch("the fallback writes the tag");
  expect(encode(Renamed, { "@t": "a", kind: "y" })).toMatch("the fallback writes the tag");
  const Converted = c.tagged("t", [c.object({ t: to("a", 1) })], { fallback });
  expect(failure(Converted, '{"t":1}')).toContain("as in a variant");
  expect(encode(Converted, { t: "a" })).toMatch("the fallback writes the tag");
});

const one = (fields, options) => c.tagged("u", { a: c.object(fields) }, options);

test.each([
  [[c.tagged("t", [c.object(t(1))])], /by another member than "t"/],
  [[one({})], /must have a field "t"/],
  [[c.tagged("u", {})], /must have a field "t"/],
  [{ a: one({}, { fallback: c.raw() }) }, /^the fallback of the variant "a"/],
  [{ a: c.object({ t: c.renamed("x", c.int()) }) }, /not its tag/],
  [{ a: c.object({ t: to("a", 1) }) }, /not its tag/],
  [[c.object(t(1)), c.object({ k: c.renamed("t", c.literal(2)) })], /one key in all variants/],
  [[c.object(t(1)), c.object({ t: to("b", 1) })], /both read as 1/],
  [[c.object({ t: to("a", {}) })], /must be read as a primitive/],
  [[c.object({ t: to("a", undefined) })], /must be read as a primitive/],
  [[c.object({ t: c.refine(c.literal(1), () => false, "no") })], /always refused: no/],
])("mistake %# is named", (variants, message) => {
  expect(() => c.tagged("t", variants)).toThrow(message);
});
