import * as c from "pulljson/codec";
import { expect, test } from "vitest";
import { utf8 } from "../../../support/tokens.js";
import { decode, encode, failure, problems } from "../../support.js";

const Done = c.object({ count: c.int(), ok: c.literal(true) });
const Failed = c.object({ ok: c.annotate(c.oneOf([false, null, 0, "no"]), {}) });
const Result = c.tagged("ok", [Done, Failed]);

test.each([
  ['{"ok":true,"count":1}', { ok: true, count: 1 }],
  ['{"ok":false}', { ok: false }],
  ['{"ok":null}', { ok: null }],
  ['{"ok":0}', { ok: 0 }],
])("the tag of %s may stand anywhere, and is written first", (json, value) => {
  expect(decode(Result, json)).toEqual(value);
  expect(decode(Result, `{"x":[],${json.slice(1)}`)).toEqual(value);
  expect(encode(Result, value)).toBe(json);
});

test.each([
  ['{"ok":1}', 'invalid-value 1:7: expected true, false, null, 0 or "no", found 1 (at /ok)'],
  ['{"ok":{}}', "unexpected-kind 1:7: expected null or bool or number or string, found { (at /ok)"],
  ["{}", 'invalid-value 1:1: missing tag "ok"'],
])("%s is refused, whether or not a variant is wrapped", (json, error) => {
  expect(failure(Result, json)).toBe(error);
  expect(failure(c.tagged("ok", [c.refine(Done, Boolean, ""), Failed]), json)).toBe(error);
});

class Circle {
  constructor(radius) {
    this.radius = radius;
  }
}

test("a variant may be wrapped, in either form", () => {
  const wrap = (object) =>
    c.annotate(
      c.transform(
        c.refine(
          c.lazy(() => object),
          ({ r }) => r > 0,
          "too small",
        ),
        {
          decode: ({ t, r }) => Object.assign(new Circle(r), object.fields.t && { t }),
          encode: ({ radius }) => ({ ...(object.fields.t && { t: "circle" }), r: radius }),
        },
      ),
      {},
    );
  for (const codec of [
    c.tagged("t", { circle: wrap(c.object({ r: c.int() }, { unknown: "reject" })) }),
    c.tagged("t", [wrap(c.object({ r: c.int(), t: c.literal("circle") }))]),
  ]) {
    const value = decode(codec, '{"r":1,"t":"circle"}');
    expect(value).toStrictEqual(Object.assign(new Circle(1), { t: "circle" }));
    expect(encode(codec, value)).toBe('{"t":"circle","r":1}');
    expect(problems(codec, '{"t":"circle","r":0}')).toEqual(["invalid-value 1:1: too small"]);
    expect(encode(codec, { t: "circle", radius: 0 })).toMatch("too small");
  }
});

test("lazy variants may recur", () => {
  const List = c.tagged("n", [c.lazy(() => Link), c.object({ n: c.literal(0) })]);
  const Link = c.object({ n: c.literal(1), next: List });
  expect(encode(List, decode(List, '{"next":{"n":0},"n":1}'))).toBe('{"n":1,"next":{"n":0}}');
  const Loop = c.tagged("n", {}, { fallback: c.lazy(() => Loop) });
  expect(() => Loop.decode('{"n":1}')).toThrow("must recur inside");
});

test.each([
  [c.unknown(), JSON.parse],
  [c.raw(), utf8],
  [c.object({}, { unknown: "keep" }), JSON.parse],
])("fallback %# gets the whole object if its tag is unknown", (fallback, toValue) => {
  const codec = c.tagged("ok", [Done], { fallback });
  for (const json of ['{"ok":1,"a":2}', '{"a":2,"ok":[{}]}']) {
    expect(problems(codec, json)).toEqual({ value: toValue(json) });
    expect(encode(codec, toValue(json))).toBe(json);
  }
  expect(failure(codec, '{"ok":true}')).toContain('missing field "count"');
  expect(encode(codec, { ok: true })).toMatch("(at /count)");
  expect(failure(codec, "{}")).toContain("missing tag");
  expect(encode(codec, {})).toMatch(/^TypeError/);
});

test("a tag that is nearly a variant's names that one", () => {
  const Payment = c.tagged("m", { card: c.object({}), transfer: c.object({}) });
  expect(failure(Payment, '{"m":"trasnfer"}')).toContain('; did you mean "transfer"?');
  expect(encode(Payment, { m: "Card" })).toContain('; did you mean "card"?');
  expect(failure(Payment, '{"m":"cheque"}')).not.toContain("did you mean");
});
