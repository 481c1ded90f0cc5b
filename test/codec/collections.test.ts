import { runInNewContext } from "node:vm";
import { RawNumber } from "pulljson";
import * as c from "pulljson/codec";
import { describe, expect, test } from "vitest";
import { decode, encode, failure, problems } from "./support.js";

const Upper = c.transform(c.string(), {
  decode: (it) => it.toUpperCase(),
  encode: (it) => it.toLowerCase(),
});
const Short = c.refine(c.int(), (it) => it < 10, "too large");
const byHand = { read: (it) => it.read().parsedString(), write: (to, it) => to.writeString(it) };
const mapOf = (...keys) => new Map(keys.map((key) => [key, true]));
const long = "n".repeat(300);

test.each([
  [
    c.string({ minLength: 1 }),
    '{"b":true,"2":true,"1":true,"__proto__":true}',
    ["b", "2", "1", "__proto__"],
  ],
  [c.int(), '{"2":true,"-1":true}', [2, -1]],
  [c.lazy(() => Short), '{"2":true}', [2]],
  [c.float(), '{"0.5":true}', [0.5]],
  [c.oneOf([1, 2]), '{"2":true}', [2]],
  [c.uint64(), '{"18446744073709551615":true}', [2n ** 64n - 1n]],
  [c.int64({ quoted: true }), '{"-1":true}', [-1n]],
  [c.date(), '{"1970-01-01T00:00:00.000Z":true}', [new Date(0)]],
  [Upper, `{"a\\"":true,"${long}":true}`, ['A"', long.toUpperCase()]],
  [
    c.firstOf([c.literal("a"), c.date()]),
    '{"1970-01-01T00:00:00.000Z":true,"a":true}',
    [new Date(0), "a"],
  ],
  [byHand, '{"a":true}', ["a"]],
])("map case %# keeps its keys and their order", (key, json, keys) => {
  const codec = c.map(key, c.boolean());
  expect([...decode(codec, json).keys()]).toEqual(keys);
  expect(problems(codec, json)).toEqual({ value: mapOf(...keys) });
  expect(encode(codec, mapOf(...keys))).toBe(json);
});

test.each([
  [c.oneOf(["a", "b"]), '{"b":true}'],
  [c.int(), '{"1":true,"-2":true}'],
  [Short, '{"1":true}'],
  [c.int64(), '{"9007199254740993":true}'],
  [c.string(), '{"__proto__":true}'],
])("keyed record case %# is read and written", (key, json) => {
  const codec = c.record(key, c.boolean());
  expect(Object.entries(decode(codec, json))).toEqual(Object.entries(JSON.parse(json)));
  expect(encode(codec, JSON.parse(json))).toBe(json);
});

test.each([
  [c.string({ maxLength: 1 }), "ab", 'invalid-value 1:3: expected at most 1 character, found "ab"'],
  [c.oneOf(["a"]), "b", 'invalid-value 1:3: expected "a", found "b"'],
  [c.uint(8), "256", "out-of-range 1:3: expected an integer from 0 to 255, found 256"],
  [c.int(), "01", 'invalid-value 1:3: expected a number, found "01"'],
  [c.int(), "", 'invalid-value 1:3: expected a number, found ""'],
  [c.int64({ minimum: 1 }), "0", 'out-of-range 1:3: expected at least 1, found "0"'],
  [Short, "10", "invalid-value 1:3: too large"],
])("the error of key case %# is at the name", (key, name, error) => {
  const json = `{ "${name}": true}`;
  expect(failure(c.map(key, c.boolean()), json)).toBe(`${error} (at /${name})`);
  expect(failure(c.record(key, c.boolean()), json)).toBe(`${error} (at /${name})`);
  expect(encode(c.record(key, c.boolean()), JSON.parse(json))).toMatch(`(at /${name})`);
});

test("a key's number is judged by value, and of equal keys the last counts", () => {
  expect(decode(c.map(c.int(), c.int()), '{"1":1,"\\u0031.0":2,"-0":3}')).toEqual(
    new Map([
      [1, 2],
      [0, 3],
    ]),
  );
});

test("a map refuses what could not be read back", () => {
  const codec = c.map(Upper, c.boolean());
  expect(encode(codec, mapOf("A", "a"))).toBe('TypeError: two keys have the name "a" (at /a)');
  expect(encode(codec, {})).toMatch(/^TypeError: expected a Map/);
  expect(encode(codec, mapOf("\ud800"))).toMatch(/^RangeError: .*allowLoneSurrogates/);
  expect(encode(c.map(c.unknown(), c.boolean()), mapOf(null))).toMatch(
    /^TypeError: expected a key/,
  );
});

test("maps and sets are written at any depth, and a cycle is refused", () => {
  const Tree = c.map(Short, c.set(c.lazy(() => Tree)));
  const tree = (leaf) =>
    Array.from({ length: 20 }).reduce((it) => new Map([[1, new Set([it])]]), leaf);
  expect(encode(Tree, tree(new Map()))).toBe(`${'{"1":['.repeat(20)}{}${"]}".repeat(20)}`);
  expect(encode(Tree, tree(mapOf(10)))).toBe(`RangeError: too large (at ${"/1/0".repeat(20)}/10)`);
  const loop = new Map();
  expect(encode(Tree, loop.set(1, new Set([loop])))).toBe(
    "TypeError: cannot write a cycle (at /1/0)",
  );
});

test("a set refuses a repeated primitive, at the repeat", () => {
  expect(failure(c.set(c.int64()), '[1,2,"1"]')).toBe(
    "invalid-value 1:6: expected distinct elements, but this repeats the one at 0 (at /2)",
  );
  expect(failure(c.set(c.float()), "[0,-0]")).toContain("distinct");
  expect(decode(c.set(c.object({})), "[{},{}]").size).toBe(2);
  expect(encode(c.set(c.int()), [1])).toMatch(/^TypeError: expected a Set/);
});

test("a union tells a Map and a Set from other values, of any realm", () => {
  const codec = c.array(c.union([c.set(c.int()), c.map(c.int(), c.int()), Upper]));
  expect(encode(codec, runInNewContext('[new Set([1]), new Map([[1, 2]]), "A"]'))).toBe(
    '[[1],{"1":2},"a"]',
  );
});

test("no codec that writes every property passes over toJSON", () => {
  class Account {
    name = "a";
    secret = "b";
    toJSON() {
      return { name: this.name };
    }
  }
  const values = [new Account(), { secret: "b", toJSON: () => ({}) }, new RawNumber("1")];
  for (const codec of [
    c.record(c.unknown()),
    c.record(c.string(), c.string()),
    c.object({}, { unknown: "keep" }),
  ]) {
    for (const value of values) {
      expect(encode(c.array(codec), [value])).toMatch(/^TypeError: .*toJSON.* \(at \/0\)$/);
    }
    expect(encode(codec, { toJSON: "a" })).toBe('{"toJSON":"a"}');
  }
  expect(encode(c.object({ name: c.string() }), new Account())).toBe('{"name":"a"}');
});

describe("objects made from another", () => {
  const fields = {
    id: c.int(),
    at: c.renamed(
      "AT",
      c.withDefault(c.int(), () => 7),
    ),
  };
  const Base = c.object(fields, { unknown: "reject" });

  test("fields extends it, and cannot change it", () => {
    expect(Base.fields).toEqual(fields);
    expect(Object.isFrozen(Base.fields) && !Object.isFrozen(fields)).toBe(true);
    const More = c.object({ ...Base.fields, more: c.int() });
    expect(decode(More, '{"id":1,"more":2}')).toEqual({ id: 1, at: 7, more: 2 });
  });

  test("pick and omit go by key, and keep the treatment of unknown members", () => {
    for (const codec of [c.pick(Base, ["at"]), c.omit(Base, ["id"])]) {
      expect(decode(codec, "{}")).toEqual({ at: 7 });
      expect(failure(codec, '{"id":1}')).toContain('unknown member "id"');
    }
    expect(() => c.omit(Base, ["AT"])).toThrow('the object has no field "AT"');
  });

  test("partial keeps names and fills in no defaults", () => {
    expect(decode(c.partial(Base), "{}")).toStrictEqual({});
    expect(encode(c.partial(c.omit(Base, ["id"])), { at: 1 })).toBe('{"AT":1}');
  });
});
