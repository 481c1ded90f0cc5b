// The reviver, the replacer and `space`, against those of the built-in JSON.
import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { parse, RawNumber, stringify, stringifyBytes } from "pulljson";
import { expect, test } from "vitest";

const names = fc.constantFrom("a", "b", "", "0", "1", "__proto__", "toString", "é");
const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { depthSize: "small" },
    fc.oneof(fc.integer(), fc.string(), fc.boolean(), fc.constant(null)),
    fc.array(tie("tree"), { maxLength: 4 }),
    fc.array(fc.tuple(names, tie("tree")), { maxLength: 4 }).map(Object.fromEntries),
  ),
}));
const nest = (depth, inner) => Array.from({ length: depth }).reduce((value) => [value], inner);
const values = fc.tuple(fc.constantFrom(0, 0, 31), tree).map(([depth, it]) => nest(depth, it));

/** What a reviver or a replacer may do at one call. */
const ACTIONS = [
  (_, value) => value,
  (_, value) => value,
  (_, value) => value,
  () => undefined,
  () => new Number(1),
  (_, value) => (typeof value === "number" ? { wrapped: new Date(0) } : value),
  (holder, value) => {
    Reflect.deleteProperty(holder, "b");
    Reflect.set(holder, 1, ["changed"]);
    return value;
  },
  (holder, value) => {
    Object.freeze(holder);
    return value;
  },
];

/** The result of `run` with a function that follows a script, and every call of that function. */
function trace(script, run) {
  const calls = [];
  const result = run(function (key, value) {
    calls.push([JSON.stringify(this), key, JSON.stringify(value)]);
    const isRoot = calls.length === 1;
    return ACTIONS[isRoot ? 0 : (script[calls.length % 40] ?? 0)](this, value);
  });
  return { calls, result };
}
const scripts = fc.array(fc.nat(ACTIONS.length - 1), { maxLength: 40, size: "max" });

test("a reviver is called as by JSON.parse", () => {
  fc.assert(
    fc.property(values, scripts, fc.boolean(), (value, script, asOption) => {
      const json = JSON.stringify(value);
      const ours = trace(script, (reviver) => parse(json, asOption ? { reviver } : reviver));
      expect(ours).toEqual(trace(script, (reviver) => JSON.parse(json, reviver)));
    }),
  );
});

test("a replacer function is called as by JSON.stringify", () => {
  fc.assert(
    fc.property(values, scripts, fc.boolean(), (value, script, asOption) => {
      const copy = () => [JSON.parse(JSON.stringify(value)), { toJSON: (key) => key }];
      const ours = trace(script, (it) => stringify(copy(), asOption ? { replacer: it } : it));
      expect(ours).toEqual(trace(script, (it) => JSON.stringify(copy(), it)));
    }),
  );
});

test("a list of names and a space are applied as by JSON.stringify", () => {
  const others = fc.constantFrom(0, 1, null, true, new String("a"), new Number(1));
  const lists = fc.option(fc.array(fc.oneof(names, others), { maxLength: 6 }));
  const spaces = fc.constantFrom(
    ...[undefined, null, -1, 0, 2, 2.9, 11, Infinity, Number.NaN, true, {}],
    ...["", "\t", `${" ".repeat(10)}x`, new Number(3), new String(" ")],
  );
  fc.assert(
    fc.property(values, lists, spaces, (value, list, space) => {
      const expected = JSON.stringify(value, list, space);
      expect(stringify(value, list, space)).toBe(expected);
      expect(Buffer.from(stringifyBytes(value, { replacer: list }, space)).toString()).toBe(
        expected,
      );
    }),
  );
  expect(stringify([1], undefined, 2)).toBe("[\n  1\n]");
});

test("they see exact values, and no third argument", () => {
  const list = (...all) => (all[0] === "" ? all[1] : all);
  expect(parse("[9007199254740993]", list)).toEqual([["0", 9007199254740993n]]);
  expect(parse("[1.50]", { numbers: "raw", reviver: list })).toEqual([
    ["0", new RawNumber("1.50")],
  ]);
  const typed = (_, value) => (typeof value === "bigint" ? `${value}n` : value);
  expect(stringify([1n, new RawNumber("1.50")], typed)).toBe('["1n",1.50]');
  const asObject = (_, value) => (value instanceof Map ? Object.fromEntries(value) : value);
  expect(stringify(new Map([["a", 1]]), asObject)).toBe('{"a":1}');
});

test("no depth needs the call stack", () => {
  const deep = `${"[".repeat(20_000)}${"]".repeat(20_000)}`;
  const same = (_, value) => value;
  const value = parse(deep, { maxDepth: Infinity, reviver: same });
  expect(stringify(value, { maxDepth: Infinity, replacer: same })).toBe(deep);
  expect(() => stringify(1, (_, it) => [it])).toThrow(/deeper than 1000/);
});

test("what would give no JSON, or is no function, is refused", () => {
  expect(() => stringify([1], null, "--")).toThrow(RangeError);
  expect(() => stringify(1, () => undefined)).toThrow("cannot write undefined (at the root)");
  expect(() => stringify(1, { replacer: "a" })).toThrow("replacer must be a function or an array");
  expect(() => parse("1", { reviver: "a" })).toThrow("reviver must be a function");
});

test("a wrapper with methods of its own, or only the tag of one, is written as by JSON.stringify", () => {
  const tagged = (tag) => Object.assign(Object.create({ [Symbol.toStringTag]: tag }), { a: 1 });
  const value = [
    Object.assign(Object(1), { valueOf: () => "7" }),
    Object.assign(Object(1), { [Symbol.toPrimitive]: () => 3 }),
    Object.assign(Object(true), { valueOf: () => 5 }),
    Object.assign(Object("a"), { toString: () => "b" }),
    ...["String", "Number", "Boolean", "BigInt"].map(tagged),
  ];
  expect(stringify(value)).toBe(JSON.stringify(value));
});

test.each([[null], [0], [1], [false], [true], ["a"], [1n], [Symbol()], [[]], [["a"]]])(
  "a second argument of %s is treated as by the built-in functions",
  (second) => {
    const value = { a: [1], b: 2 };
    expect(parse(JSON.stringify(value), second)).toEqual(value);
    const expected = JSON.stringify(value, second, 2);
    expect(stringify(value, second, 2)).toBe(expected);
    expect(Buffer.from(stringifyBytes(value, second, 2)).toString()).toBe(expected);
  },
);

test("they can be given to map", () => {
  const lines = ["[1]", '{"a":2}', "3"];
  expect(lines.map(parse).map(stringify)).toEqual(lines);
  expect(Array.from(lines, parse).map(stringifyBytes).map(parse)).toEqual(lines.map(JSON.parse));
});

test("their types allow that too", { tags: "slow" }, () => {
  const flags = "--strict --noEmit --skipLibCheck --target es2022 --module nodenext";
  const tsc = ["node_modules/typescript/bin/tsc", ...flags.split(" "), "test/value/types.ts"];
  const { stdout, status } = spawnSync(process.execPath, tsc, { encoding: "utf8" });
  expect([stdout, status]).toEqual(["", 0]);
});
