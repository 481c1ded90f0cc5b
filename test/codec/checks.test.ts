import { RawNumber } from "pulljson";
import * as c from "pulljson/codec";
import { describe, expect, test } from "vitest";
import { decode, encode, everyWay, failure } from "./support.js";

/** Checks that a codec takes the JSON values `inside` and refuses those `outside`, in both directions. */
function expectBounds(make, bounds, inside, outside, code) {
  const [free, bounded] = [make(), make(bounds)];
  for (const json of inside) {
    expect(decode(bounded, json)).toEqual(free.decode(json));
    expect(encode(c.array(bounded), [free.decode(json)])).not.toMatch(/Error/);
  }
  for (const json of outside) {
    expect(failure(bounded, json)).toMatch(new RegExp(`^${code} 1:1: expected `));
    expect(encode(c.array(bounded), [free.decode(json)])).toMatch(/^RangeError: .* \(at \/0\)$/);
  }
}

const float32 = (bounds) => c.float(32, bounds);

test.each([
  [c.int, { minimum: 0, maximum: 2n }, "0 -0 2.0", "-1 3"],
  [c.int, { exclusiveMinimum: 0, exclusiveMaximum: 2.5 }, "1 2", "0 3"],
  [(bounds) => c.uint(8, bounds), { exclusiveMaximum: 2 }, "1", "2 2e0"],
  [c.float, { exclusiveMinimum: 0 }, "5e-324", "0 -0 1e-400"],
  [
    c.float,
    { exclusiveMinimum: -1, exclusiveMaximum: 1 },
    "0.9999999999999999 -0.9999999999999999",
    "1 -1",
  ],
  [c.float, { exclusiveMinimum: 1, maximum: Infinity }, "1.0000000000000002", "1"],
  [float32, { maximum: 0.1, exclusiveMinimum: 0.01 }, "0.1 0.010000001", "0.10000001 0.01"],
  [c.int64, { minimum: 2n ** 53n + 1n }, '9007199254740993 "9007199254740993"', "9007199254740992"],
  [c.uint64, { exclusiveMaximum: 5, quoted: true }, "4", '"5"'],
  [c.bigint, { maximum: -1n }, "-1e30", "0"],
  [
    c.rawNumber,
    { exclusiveMinimum: 0, maximum: 0.1 },
    "1e-400 0.10",
    "-0.0 0.10000000000000000001 1e999",
  ],
  [c.rawNumber, { minimum: -12n, maximum: Infinity }, "-1.2e1 -2 1e999", "-12.01 -100"],
])("the bounds of number case %# hold exactly", (make, bounds, inside, outside) => {
  expectBounds(make, bounds, inside.split(" "), outside.split(" "), "out-of-range");
});

test.each([
  [c.string, { minLength: 2, maxLength: 2 }, '"ab" "😀😀" "\\u0061b"', '"" "😀" "abc" "a😀😀"'],
  [c.string, { pattern: /a/g }, '"ba" "a"', '"b"'],
  [c.string, { pattern: /a/y }, '"a" "ab"', '"ba"'],
  [(bounds) => c.array(c.int(), bounds), { minItems: 1, maxItems: 2 }, "[1] [1,1]", "[] [1,2,3]"],
  [(bounds) => c.set(c.string(), bounds), { maxItems: 0 }, "[]", '["a"]'],
])("the bounds of case %# hold", (make, bounds, inside, outside) => {
  expectBounds(make, bounds, inside.split(" "), outside.split(" "), "invalid-value");
});

test("an error says which bound is broken", () => {
  expect(failure(c.string({ minLength: 1 }), '""')).toContain('at least 1 character, found ""');
  expect(failure(c.string({ pattern: /^\S/ }), '" "')).toContain("that matches /^\\S/");
  expect(encode(c.float({ exclusiveMinimum: 0 }), 0)).toContain("more than 0, got 0");
  expect(encode(c.float({ minimum: 0 }), Number.NaN, { nonFinite: "null" })).toContain(
    "at least 0",
  );
  expect(encode(c.rawNumber({ maximum: 1 }), new RawNumber("2"))).toContain("at most 1");
  expect(encode(c.string({ minLength: 1 }), null)).toMatch(/^TypeError: expected a string/);
});

describe("refine", () => {
  const Range = c.refine(
    c.object({ from: c.int(), to: c.int() }),
    ({ from, to }) => from <= to,
    "from is after to",
  );

  test("holds in both directions, and sees only values of its codec", () => {
    expect(decode(Range, '{"from":1,"to":1}')).toEqual({ from: 1, to: 1 });
    expect(failure(c.array(Range), '[{"from":2,"to":1}]')).toBe(
      "invalid-value 1:2: from is after to (at /0)",
    );
    expect(encode(c.array(Range), [{ from: 2, to: 1 }])).toBe(
      "RangeError: from is after to (at /0)",
    );
    expect(encode(Range, null)).toBe("TypeError: expected an object, got null (at the root)");
  });

  test("holds at any depth", () => {
    const Nest = c.refine(c.array(c.lazy(() => Nest)), (it) => it.length < 2, "too long");
    const nest = (inner) => Array.from({ length: 40 }).reduce((it) => [it], inner);
    expect(encode(Nest, nest([]))).toBe(JSON.stringify(nest([])));
    expect(encode(Nest, nest([[], []]))).toBe(`RangeError: too long (at ${"/0".repeat(40)})`);
  });

  test("fits a union, as annotate does", () => {
    const Even = c.refine(c.int(), (it) => it % 2 === 0, "odd");
    const codec = c.array(c.union([Even, Range, c.annotate(c.string(), { maxLength: 0 })]));
    const json = '[2,{"from":1,"to":2},"a"]';
    expect(encode(codec, decode(codec, json))).toBe(json);
    expect(encode(codec, [1])).toBe("RangeError: odd (at /0)");
  });

  test("lets no value pass by a promise, and keeps what its test throws as the cause", () => {
    expect(
      failure(
        c.refine(c.int(), async () => false, "no"),
        "1",
      ),
    ).toContain("asynchronous");
    const codec = c.refine(c.string(), (it) => new URL(it), "no");
    expect(everyWay(codec, (form) => form.decode('"?"')).error.cause).toBeInstanceOf(TypeError);
    expect(everyWay(codec, (form) => form.encode("?")).error.cause).toBeInstanceOf(TypeError);
  });
});

describe("date", () => {
  test.each([
    ["2024-01-02 03:04:05Z", "2024-01-02T03:04:05Z"],
    ["2024-01-02T03:04:05+0130", "2024-01-02T01:34:05Z"],
    ["2024-01-02 03:04:05.678912345678-01", "2024-01-02T04:04:05.678Z"],
    ["2024-01-02t03:04:05.5", "2024-01-02T03:04:05.500Z"],
    ["0001-01-02", "0001-01-02T00:00:00Z"],
  ])("reads %s only if lenient, and otherwise advises that", (text, iso) => {
    expect(decode(c.date({ lenient: true }), `"${text}"`)).toEqual(new Date(iso));
    expect(failure(c.date(), `"${text}"`)).toMatch(/the lenient option accepts it$/);
    expect(
      everyWay(c.date(), (form) => c.tryDecode(form, `"${text}"`).errors[0].option).value,
    ).toBe("lenient");
  });

  test.each([
    "2023-02-29",
    "2024-01-02Z",
    "2024-01-02 ",
    "2024-01-02T03:04:05+1",
    "2024-01-02T03:04:05+24",
    "2024-01-02T03:04:05.",
    "2024-01-02\\n",
    "é",
  ])("refuses %j either way", (text) => {
    for (const codec of [c.date(), c.date({ lenient: true })]) {
      expect(failure(codec, `"${text}"`)).toMatch(/^invalid-value .*"$/);
    }
  });

  test("drops a fraction of any length", () => {
    expect(decode(c.date(), '"1970-01-01T01:00:00.1239999991+01:00"')).toEqual(new Date(123));
  });

  test.each(["9999-12-31T23:59:59-01:00", "0000-01-01T00:00:00+00:01"])(
    "refuses %s, which it could not write",
    (text) => {
      expect(failure(c.date(), `"${text}"`)).toMatch(/^out-of-range/);
      expect(encode(c.timestamp(), decode(c.timestamp(), `"${text}"`))).toBe(`"${text}"`);
    },
  );
});
