import fc from "fast-check";
import { RawNumber } from "pulljson";
import * as c from "pulljson/codec";
import { fromJsonSchema, toJsonSchema } from "pulljson/schema";
import { describe, expect, test } from "vitest";
import { numberText } from "../support/documents.js";
import { decode, encode, everyWay, failure } from "./support.js";

const TARGETS = ["draft-2020-12", "draft-07", "openapi-3.0"];

describe("multipleOf", () => {
  test.each([
    [c.float({ multipleOf: 0.1 }), "0.3", 0.3, "0.35", 0.1 + 0.2],
    [c.float({ multipleOf: 0.01 }), "19.99", 19.99, "19.990000000000000001", 19.995],
    [c.float({ multipleOf: 3 }), "0", 0, "1e-999", 1e21],
    [c.float(32, { multipleOf: 0.1 }), "0.3", Math.fround(0.3), "0.300000001", 0.25],
    [c.int({ multipleOf: 5 }), "-15", -15, "1.6e1", 7],
    [c.uint(8, { multipleOf: 1.5 }), "3", 3, "4", 1],
    [c.int64({ multipleOf: 3 }), "9007199254740993", 2n ** 53n + 1n, '"9007199254740992"', 1n],
    [c.bigint({ multipleOf: 10n ** 30n + 1n }), "0", 0n, "1e30", 10n ** 30n],
    [
      c.rawNumber({ multipleOf: 0.5 }),
      "1e999",
      new RawNumber("1e999"),
      "1e-999",
      new RawNumber("1.1"),
    ],
  ])("holds for codec %# in reading and in writing", (codec, json, value, badJson, badValue) => {
    expect(decode(codec, json)).toEqual(value);
    expect(encode(c.array(codec), [value])).toBe(`[${json}]`);
    expect(failure(codec, badJson)).toMatch(/^out-of-range 1:1: expected a multiple of /);
    expect(encode(c.array(codec), [badValue])).toMatch(/^RangeError: expected a multiple of /);
  });

  test("gives a float the verdicts of a schema", () => {
    const divisors = fc.constantFrom(0.01, 0.1, 0.25, 1, 3, 1e-20, 1e3);
    const cents = fc.integer().map((it) => String(it / 100));
    fc.assert(
      fc.property(divisors, fc.oneof(numberText, cents), (multipleOf, text) => {
        fc.pre(Number.isFinite(Number(text)));
        const accepts = (codec) => !everyWay(c.array(codec), (it) => it.decode(`[${text}]`)).error;
        const schema = fromJsonSchema({ multipleOf });
        const reason = c.tryDecode(schema, text).errors?.[0].reason ?? "";
        // A schema also refuses a multiple that its double would not write back.
        const expected = reason === "" || reason.includes("rounded");
        expect(accepts(c.float({ multipleOf }))).toBe(expected);
      }),
    );
  });

  test("holds beside other bounds, for keys, and for what is not finite", () => {
    const even = c.int({ multipleOf: 2, maximum: 4 });
    expect(failure(even, "6")).toContain("at most 4");
    expect(encode(even, 6)).toContain("at most 4");
    expect(decode(c.record(even, c.int()), '{"2":1}')).toEqual({ 2: 1 });
    expect(failure(c.map(even, c.int()), '{"3":1}')).toContain("a multiple of 2");
    expect(encode(c.record(even, c.int()), { 3: 1 })).toContain("a multiple of 2");
    const float = c.float(32, { multipleOf: 1 });
    expect(failure(float, "NaN", { allowNonFinite: true })).toContain("a multiple of 1");
    expect(encode(float, Infinity, { nonFinite: "null" })).toContain("a multiple of 1");
  });

  test.each([0, -1, 0n, Infinity, Number.NaN, "1"])("cannot be %s", (multipleOf) => {
    expect(() => c.float({ multipleOf })).toThrow(/^multipleOf must be/);
  });

  test.each(TARGETS)("is in a schema for %s, unless it would be rounded", (target) => {
    for (const make of [c.float, (it) => c.float(32, it), c.int, c.rawNumber, c.bigint]) {
      expect(toJsonSchema(make({ multipleOf: 5n }), { target, side: "write" }).multipleOf).toBe(5);
    }
    const huge = c.bigint({ multipleOf: 2n ** 53n + 1n, strict: true });
    expect(toJsonSchema(huge, { target })).not.toHaveProperty("multipleOf");
  });
});

describe("strict", () => {
  test.each([c.int64, c.uint64, c.bigint])(
    "codec %# reads only the form that it writes",
    (make) => {
      const [bare, quoted] = [false, true].map((it) => make({ strict: true, quoted: it }));
      expect([decode(bare, "7"), decode(quoted, '"7"')]).toEqual([7n, 7n]);
      expect([encode(bare, 7n), encode(quoted, 7n)]).toEqual(["7", '"7"']);
      expect(failure(bare, '"7"')).toBe("unexpected-kind 1:1: expected number, found string");
      expect(failure(quoted, "7")).toBe("unexpected-kind 1:1: expected string, found number");
      for (const key of [bare, quoted]) {
        const codec = c.map(key, c.int());
        expect(encode(codec, decode(codec, '{"7":1}'))).toBe('{"7":1}');
      }
      for (const target of TARGETS) {
        const types = [bare, quoted].map((it) => toJsonSchema(it, { target }).type);
        expect(types).toEqual(["integer", "string"]);
      }
    },
  );

  test("makes an exact JSON-RPC id, which cannot be a key", () => {
    const Id = c.union([c.int64({ strict: true }), c.string()]);
    for (const json of ["9007199254740993", '"9007199254740993"']) {
      expect(encode(Id, decode(Id, json))).toBe(json);
    }
    expect(() => c.union([c.int64(), c.string()])).toThrow("see the option strict");
    expect(() => c.map(c.annotate(Id, {}), c.int())).toThrow("either strings or numbers");
    const late = c.map(
      c.lazy(() => Id),
      c.int(),
    );
    expect(() => late.decode('{"1":1}')).toThrow("either strings or numbers");
  });
});

describe("the numbers of kept members", () => {
  const fields = { t: c.literal("a"), n: c.int() };
  const Kept = c.object(fields, { unknown: "keep", numbers: "raw" });

  test.each([
    Kept,
    c.pick(Kept, ["t"]),
    c.omit(Kept, ["n"]),
    c.partial(Kept),
    c.tagged("t", [Kept]),
    c.tagged("t", { a: c.omit(Kept, ["t"]) }),
  ])("pass through codec %# unchanged", (codec) => {
    const json = '{"t":"a","n":1,"x":1.50,"y":[{"z":1e400},0.10000000000000000001]}';
    expect(encode(codec, decode(codec, json))).toBe(json);
  });

  test("may be doubles, and change nothing in writing", () => {
    const codec = c.object({}, { unknown: "keep", numbers: "number" });
    expect(decode(codec, '{"a":9007199254740993}')).toEqual({ a: 2 ** 53 });
    expect(encode(codec, { a: { toJSON() {} }, b: 1n })).toBe('{"b":1}');
  });

  test("need a known mode, and members that are kept", () => {
    expect(() => c.object({}, { numbers: "raw" })).toThrow('needs unknown: "keep"');
    expect(() => c.object({}, { unknown: "keep", numbers: "exact" })).toThrow(RangeError);
  });
});
