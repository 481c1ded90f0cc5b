// What a codec writes, it reads, and what it reads, it writes.

import fc from "fast-check";
import { RawNumber, readValue, writeValue } from "pulljson";
import * as c from "pulljson/codec";
import { parseTree } from "pulljson/tree";
import { describe, expect, test } from "vitest";
import { awkward, awkwardValue, EQUAL_WHEN_WRITTEN, rawJson } from "../support/awkward-values.js";
import { mutated } from "../support/documents.js";
import { anyCase } from "./arbitraries.js";
import { decode, encode, everyWay, text } from "./support.js";

test.each([
  c.record(c.unknown()),
  c.record(c.string(), c.unknown()),
  c.map(c.string(), c.unknown()),
  c.object({}),
  c.object({ rawJSON: c.optional(c.string()) }, { unknown: "keep" }),
  c.union([c.int(), c.object({})]),
  c.firstOf([c.object({}), c.record(c.unknown())]),
])("a wrapper is not written as an object: %#", (codec) => {
  const boxes = [5, "a", true, 5n, Symbol()].map(Object);
  for (const wrapper of [rawJson("5"), new RawNumber("5"), parseTree("[5]"), ...boxes]) {
    expect(encode(codec, wrapper)).toMatch(/^TypeError: expected .* \(at the root\)$/);
  }
});

/** What a codec writes for a value, which must be the same inside 40 arrays, where no writer recurs. */
function encodeAtAnyDepth(codec, value, options) {
  let [deepCodec, deepValue] = [codec, value];
  for (let depth = 0; depth < 40; depth++)
    [deepCodec, deepValue] = [c.array(deepCodec), [deepValue]];
  const shallow = encode(codec, value, options);
  const deep = encode(deepCodec, deepValue, options);
  const isError = /^\w+Error/.test(shallow);
  expect(isError ? deep.replace("/0".repeat(40), "") : deep.slice(40, -40)).toBe(shallow);
  return shallow;
}

const through = (codec, decode, encode) => c.transform(codec, { decode, encode });
const lower = (text) => text.toLowerCase();
const Pair = through(c.array(c.int()), String, (text) => text.split(",").map(Number));

describe("a set", () => {
  test.each([
    [c.float(32), 0.1, Math.fround(0.1)],
    [c.nullable(c.lazy(() => c.union([c.string(), c.float(32)]))), 0.1, Math.fround(0.1)],
    [c.nullable(c.float()), null, Number.NaN],
    [through(c.string(), String, lower), "a", "A"],
    [through(c.string(), lower, String), "a", "A"],
    [Pair, "1,2", "01,2"],
    [c.nullable(c.raw()), null, Buffer.from("null")],
    [c.unknown(), 1, 1n],
    [c.unknown(), 1, new RawNumber("1.0")],
    [c.unknown(), new Date(0), new Date(0)],
    [c.custom({ read: readValue, write: writeValue }), "a", new String("a")],
    [c.firstOf([c.string(), c.date()]), new Date(0), new Date(0).toISOString()],
  ])("refuses elements that would be read as one: %#", (item, ...values) => {
    expect(encodeAtAnyDepth(c.set(item), new Set(values), { nonFinite: "null" })).toBe(
      "RangeError: expected distinct elements, but as written this repeats the one at 0 (at /1)",
    );
  });

  test.each([
    [c.float(32), "[0.1,0.2]"],
    [c.date(), '["1970-01-01T00:00:00.000Z","1970-01-01T00:00:00.000Z"]'],
    [through(c.string(), (text) => new URL(text), String), '["a:b","a:b"]'],
    [c.unknown(), '[{},{},1.5,"1.5"]'],
    [Pair, "[[1],[2]]"],
  ])("writes again what it has read: %#", (item, json) => {
    expect(encodeAtAnyDepth(c.set(item), decode(c.set(item), json))).toBe(json);
  });

  test("may have a codec that only writes", () => {
    const Written = through(c.string(), () => expect.unreachable(), String);
    expect(encode(c.set(Written), new Set([1, 2]))).toBe('["1","2"]');
  });
});

describe("the key of a record", () => {
  test.each([
    [c.string(), (name) => Number(name.slice(1)), (key) => `k${key}`, "k1"],
    [c.string({ pattern: /^k/ }), (name) => Number(name.slice(1)), (key) => `k${key}`, "k1"],
    [c.string({ pattern: /^k/ }), (name) => name.slice(1), (key) => `k${key}`, "k1"],
    [c.string({ pattern: /^k/ }), (name) => BigInt(name.slice(1)), (key) => `k${key}`, "k1"],
    [c.string(), (name) => BigInt(name), String, "1"],
    [c.string(), (name) => name.slice(1), (key) => `k${key}`, "k1"],
    [c.string(), (name) => name === "yes", (key) => (key ? "yes" : "no"), "no"],
    [c.int(), String, Number, "1"],
    [c.int(), (id) => id + 1, (id) => id - 1, "1"],
    [c.int64(), Number, BigInt, "1"],
  ])("is given to encode as decode gave it: %#", (inner, toKey, toName, name) => {
    const given = new Set();
    const Key = through(inner, toKey, (key) => given.add(key) && toName(key));
    const json = `{"${name}":5}`;
    const codec = c.record(Key, c.int());
    expect(encodeAtAnyDepth(codec, decode(codec, json))).toBe(json);
    expect([...given]).toEqual([...c.map(Key, c.int()).decode(json).keys()]);
  });

  test("is refused if its type cannot be found out", () => {
    const Written = through(c.string(), () => expect.unreachable(), String);
    expect(encode(c.record(Written, c.int()), { a: 1, 1: 1 })).toBe(
      'TypeError: cannot tell the type of the key "1"; see map (at /1)',
    );
    const Small = through(c.int(8), Number, Number);
    expect(encode(c.record(Small, c.int()), { 300: 1 })).toContain("-128 to 127, got 300");
  });
});

test.each([
  [c.date(), "1970-01-01T00:00:00.000Z", "1970-01-01T01:00:00+01:00"],
  [c.bytes(), "AQ==", "AQ"],
  [c.timestamp(), "1970-01-01T00:00:00Z", "1970-01-01T00:00:00.0Z"],
  [c.rawNumber(), "1.0", "1.0"],
  [through(c.string(), (text) => new URL(text), String), "a:b", "a:b"],
])("of a map's repeated key the last value counts, even for an object: %#", (key, name, again) => {
  const codec = c.map(key, c.int());
  expect(encode(codec, decode(codec, `{"${name}":1,"${again}":2}`))).toBe(`{"${name}":2}`);
});

test("a map keeps keys of one time apart if their class may hold more than that", () => {
  class Zoned extends Date {}
  const toKey = (name) => Object.assign(new Zoned(0), { name });
  const codec = c.map(
    through(c.string(), toKey, (key) => key.name),
    c.int(),
  );
  expect(encode(codec, decode(codec, '{"a":1,"b":2}'))).toBe('{"a":1,"b":2}');
});

test.each([c.float(32), c.nullable(c.lazy(() => c.float(32)))])(
  "refine judges a 32-bit float as it will be read: %#",
  (inner) => {
    const Small = c.object({ x: c.refine(inner, (it) => it <= 0.1, "too much") });
    expect(encodeAtAnyDepth(Small, { x: 0.1 })).toBe("RangeError: too much (at /x)");
    const Above = c.refine(inner, (it) => it > 0.1, "too little");
    expect(decode(Above, encodeAtAnyDepth(Above, 0.1))).toBe(Math.fround(0.1));
  },
);

describe("an entry that is undefined", () => {
  test.each([c.int(), c.unknown(), through(c.string(), Number, (it) => it.toFixed())])(
    "is left out: %#",
    (item) => {
      const members = { a: 1, b: undefined };
      const written = [
        encodeAtAnyDepth(c.record(item), members),
        encodeAtAnyDepth(c.record(c.oneOf(["a", "b"]), item), members),
        encodeAtAnyDepth(c.map(c.string(), item), new Map(Object.entries(members))),
      ];
      expect(written).toEqual(Array(3).fill(`{"a":${encode(item, 1)}}`));
    },
  );

  test("is written if its codec gives it a default", () => {
    const codec = c.record(through(c.int(), Number, (it) => it ?? 0));
    expect(encodeAtAnyDepth(codec, { a: undefined })).toBe('{"a":0}');
  });

  test("is written if its codec has that value", () => {
    const Maybe = through(
      c.nullable(c.int()),
      (it) => it ?? undefined,
      (it) => it ?? null,
    );
    for (const codec of [c.record(Maybe), c.record(c.string(), Maybe), c.map(c.string(), Maybe)]) {
      expect(encodeAtAnyDepth(codec, decode(codec, '{"a":null}'))).toBe('{"a":null}');
    }
  });
});

/** Codecs that lose something in writing, in the containers that must notice. */
const lossy = fc
  .tuple(
    fc.constantFrom(
      c.float(32),
      c.unknown(),
      c.custom({ read: readValue, write: writeValue }),
      through(c.string(), lower, String),
      c.firstOf([c.int64({ quoted: true }), c.string(), c.date(), c.float(32)]),
    ),
    fc.constantFrom(...EQUAL_WHEN_WRITTEN).chain((group) => fc.shuffledSubarray(group)),
  )
  .chain(([item, values]) =>
    fc.constantFrom(
      [c.set(item), new Set(values)],
      [c.record(item), { ...values }],
      [c.map(through(c.string(), String, String), item), new Map(values.map((it) => [it, it]))],
    ),
  );

const someCase = fc.oneof(
  anyCase,
  fc.tuple(anyCase, anyCase).map(([first, second]) => ({
    codec: c.firstOf([first.codec, second.codec]),
    values: fc.oneof(first.values, second.values),
  })),
);

const withValue = (makeValues) =>
  someCase.chain(({ codec, values }) => makeValues(values).map((value) => [codec, value]));

test("whatever encode writes, decode accepts, and encode takes what that gives", () => {
  const cases = fc.oneof(
    { weight: 3, arbitrary: withValue((values) => values.chain(awkward)) },
    withValue(() => awkwardValue),
    lossy,
  );
  const outcomes = new Set();
  fc.assert(
    fc.property(cases, ([codec, value]) => {
      const { value: json, error } = everyWay(codec, (form) => text(form.encode(value)));
      outcomes.add(error ? "refused" : "written");
      if (error) expect(error.message).toMatch(/ \(at .+\)$/s);
      else codec.encode(codec.decode(json));
    }),
  );
  expect(outcomes.size).toBe(2);
});

test("whatever decode gives, encode accepts", () => {
  const documents = withValue((values) => values).chain(([codec, value]) => {
    const json = fc.constant(text(codec.encode(value)));
    return fc.oneof(json, mutated(json)).map((input) => [codec, input]);
  });
  let accepted = 0;
  fc.assert(
    fc.property(documents, ([codec, input]) => {
      const { value, errors } = c.tryDecode(codec, input);
      if (errors) return;
      accepted++;
      codec.decode(codec.encode(value));
    }),
  );
  expect(accepted).toBeGreaterThan(0);
});
