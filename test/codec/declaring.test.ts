import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { Decoder } from "pulljson";
import * as c from "pulljson/codec";
import { expect, test, vi } from "vitest";

const same = { decode: (it) => it, encode: (it) => it };

test.each([
  [() => c.array(c.string), /^item must be a codec/],
  [() => c.nullable(c.optional(c.int())), /go only directly in an object$/],
  [() => c.tuple(c.int()), /^items must be an array of codecs/],
  [() => c.object([]), /^fields must be/],
  [() => c.object({ a: 1 }), /^the field "a" must be a codec/],
  [() => c.object({}, { unknown: "drop" }), /^unknown must be/],
  [() => c.object({ a: c.int(), b: c.renamed("a", c.int()) }), /^two fields have the name "a"/],
  [() => c.renamed(1, c.int()), /^name must be a string/],
  [() => c.withDefault(c.int(), 1), /^make must be a function/],
  [() => c.int(64), /int64 and uint64/],
  [() => c.float(16), /^bits must be 32 or 64/],
  [() => c.int64({ quote: true }), /^unknown option/],
  [() => c.literal(Number.NaN), /^a literal must be/],
  [() => c.oneOf([]), /^values must be/],
  [() => c.tagged(1, {}), /^tag must be a string/],
  [() => c.tagged("t", []), /^variants must be/],
  [() => c.tagged("t", { a: c.record(c.int()) }), /must be made by object/],
  [() => c.tagged("t", { a: c.object({ t: c.literal("b") }) }), /not its tag/],
  [() => c.union([]), /at least one/],
  [() => c.union([c.int64(), c.string()]), /^two codecs of a union read string/],
  [() => c.union([c.timestamp(), c.object({})]), /^two codecs of a union write an object/],
  [
    () => c.union([c.transform(c.int(), same), c.transform(c.string(), same)]),
    /the values of a transform/,
  ],
  [() => c.union([c.int(), c.lazy(c.float)]).decode("1"), /^two codecs of a union read number/],
  [() => c.transform(c.int()), /^decode must be a function/],
  [() => c.custom({ read() {} }), /^write must be a function/],
  [() => c.string({ min: 3 }), /^unknown option "min"/],
  [() => c.string({ pattern: "a" }), /^pattern must be a RegExp/],
  [() => c.string({ minLength: 2, maxLength: 1 }), /^minLength must be at most maxLength/],
  [() => c.int({ minimum: "1" }), /^minimum must be a number or a bigint/],
  [() => c.float({ maximum: Number.NaN }), /^maximum must be a number or a bigint/],
  [() => c.int64({ minimum: 2n, maximum: 1 }), /^minimum must be at most maximum/],
  [() => c.int({}, {}), /^bits must be/],
  [() => c.array(c.int(), "3"), /^options must be an object/],
  [() => c.array(c.int(), { minItems: -1 }), /^minItems must be a non-negative integer/],
  [() => c.refine(c.int(), Boolean), /^message must be a string/],
  [() => c.annotate(c.int(), "a"), /^keywords must be an object/],
  [() => c.firstOf([]), /at least one/],
  [() => c.tagged("t", [c.object({ t: c.string() })]), /^variants\[0\] must have a field "t"/],
  [
    () =>
      c.tagged(
        "t",
        [1, 1].map((t) => c.object({ t: c.literal(t) })),
      ),
    /^two variants have the tag 1/,
  ],
  [() => c.tagged("t", { a: c.nullable(c.object({})) }), /must be made by object/],
  [() => c.map(c.boolean(), c.int()), /either strings or numbers/],
  [() => c.map(c.oneOf([1, "1"]), c.int()), /either strings or numbers/],
  [() => c.record(c.date(), c.int()), /see map$/],
  [() => c.partial(c.record(c.int())), /must be made by object/],
  [() => c.pick(c.object({}), "a"), /^keys must be an array/],
])("mistake %# is named", (declare, message) => {
  expect(declare).toThrow(message);
});

const int = c.int();
const Empty = c.object({});
/** As many arguments as each function takes. */
const ARGUMENTS = {
  annotate: [int, {}],
  array: [int, {}],
  bigint: [{}],
  boolean: [],
  bytes: [],
  compile: [int],
  custom: [int],
  date: [{}],
  firstOf: [[int]],
  float: [32, {}],
  int: [8, {}],
  int64: [{}],
  lazy: [c.int],
  literal: [1],
  map: [int, int],
  nullable: [int],
  object: [{}, {}],
  omit: [Empty, []],
  oneOf: [[1]],
  optional: [int],
  parseWith: [{ "~standard": { version: 1, validate: (value) => ({ value }) } }, "1", {}],
  partial: [Empty],
  pick: [Empty, []],
  placeIssues: ["1", [], {}],
  raw: [],
  rawNumber: [{}],
  record: [int, int],
  refine: [int, Boolean, ""],
  renamed: ["a", int],
  set: [int, {}],
  string: [{}],
  tagged: ["t", {}, {}],
  timestamp: [],
  transform: [int, same],
  tryDecode: [int, "1", {}],
  tryRead: [int, new Decoder("1"), {}],
  tuple: [[]],
  uint: [8, {}],
  uint64: [{}],
  union: [[int]],
  unknown: [{}],
  withDefault: [int, () => 1],
};

// In the built tests `c` also has the internals of its chunk, so the names come from the entry's source.
const EXPORTED = readFileSync("src/codec/index.ts", "utf8")
  .replace(/export type .*|type \w+/g, "")
  .match(/(?<=\{[^}]*)\b\w+(?=[^{]*\})/g);

const FUNCTIONS = Object.entries(c).filter(
  ([name]) => EXPORTED.includes(name) && name !== "PartialReader",
);

test.each(FUNCTIONS)("%s ignores no argument", (name, make) => {
  expect(make(...ARGUMENTS[name], undefined)).toBeDefined();
  expect(() => make(...ARGUMENTS[name], { more: true })).toThrow(`${name} takes`);
});

test("a function may be given to map", () => {
  const made = [c.array, c.set, c.record, c.nullable, c.compile].map(
    (make) => [int, int].map(make)[1],
  );
  expect(c.tuple(made).decode("[[1],[2],{},null,3]")).toEqual([[1], new Set([2]), {}, null, 3]);
  expect(c.tuple([16, 8].map(c.int)).encode([300, 1])).toHaveLength(7);
  expect(c.tuple(Array.from([int, int], c.array)).decode("[[1],[2]]")).toEqual([[1], [2]]);
  expect(c.tuple(["a", "b"].map(c.boolean)).decode("[true,false]")).toEqual([true, false]);
  expect(() => c.withDefault(int, 0)).toThrow("make must be a function, got 0");
  expect(c.optional(int, "a", { a: int }).presence).toBe("optional");
});

test("a lazy codec must not start with itself", () => {
  const Loop = c.nullable(c.lazy(() => Loop));
  expect(() => Loop.decode("1")).toThrow("must recur inside an array or an object");
});

test("a lazy codec may make new codecs without end", () => {
  const tree = () => c.array(c.lazy(tree));
  expect(c.compile(tree()).decode("[[[]],[]]")).toEqual([[[]], []]);
});

test("only compile generates code, and it gives way where the host forbids that", () => {
  const codec = c.array(c.object({ a: c.int() }));
  const forbidden = vi.fn(function forbid() {
    throw new EvalError("forbidden");
  });
  vi.stubGlobal("Function", forbidden);
  try {
    expect(codec.decode(codec.encode([{ a: 1 }]))).toEqual([{ a: 1 }]);
    expect(forbidden).not.toHaveBeenCalled();
    expect(c.compile(codec)).toBe(codec);
  } finally {
    vi.unstubAllGlobals();
  }
  expect(c.compile(codec)).not.toBe(codec);
});

test("types are inferred exactly", { tags: "slow" }, () => {
  const flags =
    "--strict --exactOptionalPropertyTypes --noEmit --skipLibCheck --target es2022 --module nodenext";
  const { stdout, status } = spawnSync(
    process.execPath,
    [
      "node_modules/typescript/bin/tsc",
      ...flags.split(" "),
      "test/codec/types.ts",
      "test/codec/partial/types.ts",
    ],
    { encoding: "utf8" },
  );
  expect([stdout, status]).toEqual(["", 0]);
});

test("a compiled object keeps its fields, so others can be made from it", () => {
  const Point = c.object({ x: c.int(), y: c.int() }, { unknown: "reject" });
  const Fast = c.compile(Point);
  expect(Fast.fields).toBe(Point.fields);
  expect(() => c.omit(Fast, ["y"]).decode('{"x":1,"y":2}')).toThrow('unknown member "y"');
});
