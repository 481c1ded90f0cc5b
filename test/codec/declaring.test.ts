import { spawnSync } from "node:child_process";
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
])("mistake %# is named", (declare, message) => {
  expect(declare).toThrow(message);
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
    ["node_modules/typescript/bin/tsc", ...flags.split(" "), "test/codec/types.ts"],
    { encoding: "utf8" },
  );
  expect([stdout, status]).toEqual(["", 0]);
});
