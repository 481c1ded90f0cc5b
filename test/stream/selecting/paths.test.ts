import fc from "fast-check";
import { ANY, DEEP, Decoder, readValue } from "pulljson";
import { select, selectSync } from "pulljson/stream";
import { mustQuery, parseTree, queryAll } from "pulljson/tree";
import { expect, onTestFinished, test, vi } from "vitest";
import { Pattern } from "../../../src/shared/pattern.js";
import { anyString, chunkSizes } from "../../support/documents.js";
import { deepPaths, smallDocument } from "../../support/paths.js";
import { chunked, utf8 } from "../../support/tokens.js";

const selected = (json, path) =>
  Array.from(selectSync(json, [path]), (it) => readValue(it.decoder));
const queried = (json, path) => queryAll(parseTree(json), path).map((node) => node.toValue());
const range = (length) => Array.from({ length }, (_, index) => index);

const DOCUMENT = '{"a":[{"id":1},{"b":{"id":2}}],"id":3,"b.c":4,"*":5,"$":6,"":7,"[0]":8,"q\\"":9}';

test.each([
  [".", [JSON.parse(DOCUMENT)]],
  [".a[0].id", [1]],
  [".a.[0].id", [1]],
  ["a[].id", [1]],
  [".[][][][]", [2]],
  ['["b.c"]', [4]],
  ['.["a"][1]["\\u0062"].id', [2]],
  ['a["0"].id', [1]],
  ['["*"]', [5]],
  ['[""]', [7]],
  ['["[0]"]', [8]],
  ['a["[0]"]', []],
  ['["q\\""]', [9]],
  ['q"', [9]],
  ["$", [6]],
  ["$.id", []],
  ["..id", [1, 2, 3]],
  ["a..id", [1, 2]],
  ["..*..id", [1, 2]],
  ["..[0]", [{ id: 1 }]],
  ['..["b.c"]', [4]],
  ["a[1]..[]", [{ id: 2 }, 2]],
  ["id..id", []],
  [
    [DEEP, DEEP, "id"],
    [1, 2, 3],
  ],
  ["/..id", []],
  [["..id"], []],
])("%o", (path, expected) => {
  expect(selected(DOCUMENT, path)).toEqual(expected);
  expect(queried(DOCUMENT, path)).toEqual(expected);
});

test.each(
  [
    ...`.. a. a.. ...a a[0]b a[]b a["b"]c a["b] a["b" a['b'] a["\\x"] a["b"c"] a[b]`.split(" "),
    ["a", DEEP],
  ].map((path) => [path]),
)("%o is no path", (path) => {
  expect(() => selected("1", path)).toThrow(RangeError);
  expect(() => queried("1", path)).toThrow(RangeError);
});

test("any name can be written as a JSON string", () => {
  fc.assert(
    fc.property(anyString, (name) => {
      const quoted = JSON.stringify(name);
      expect(selected(`{${quoted}:{${quoted}:1}}`, `[${quoted}]..[${quoted}]`)).toEqual([1]);
    }),
  );
});

test("one name may be an index in one path and not in another", () => {
  const matches = selectSync("[0]", ["/[0]", ["[0]"], "0", "/0"]);
  expect(Array.from(matches, ({ index }) => index)).toEqual([1, 2, 3]);
});

test("mustQuery names a deep step that failed", () => {
  expect(() => mustQuery(parseTree(DOCUMENT), "a..b.*..x")).toThrow(
    'step "..b.*..x" matches nothing in the array at /a',
  );
});

/** Whether steps lead along these keys, by trying every way. */
function leadsTo([step, ...steps], keys) {
  if (step === undefined || keys.length === 0) return step === undefined && keys.length === 0;
  if (step === DEEP) return leadsTo(steps, keys) || leadsTo([step, ...steps], keys.slice(1));
  return (step === ANY || String(step) === String(keys[0])) && leadsTo(steps, keys.slice(1));
}

function* everyValue(value, path = []) {
  yield { path, value };
  if (Object(value) !== value) return;
  for (const [key, child] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
    yield* everyValue(child, [...path, key]);
  }
}

function spell(steps) {
  const parts = steps.map((step) => {
    if (step === DEEP) return "..";
    return step === ANY ? "[]" : `[${JSON.stringify(step)}]`;
  });
  return parts.join("") || ".";
}

test("a deep path equals a walk over plain values, over any chunking", async () => {
  const lists = fc.array(deepPaths, { minLength: 1, maxLength: 3 });
  await fc.assert(
    fc.asyncProperty(smallDocument, lists, chunkSizes, async (json, paths, sizes) => {
      const expected = [...everyValue(JSON.parse(json))].flatMap((found) =>
        paths.flatMap((steps, index) => (leadsTo(steps, found.path) ? [{ index, ...found }] : [])),
      );
      for (const run of [select, selectSync]) {
        const actual = [];
        for await (const match of run(chunked(utf8(json), sizes), paths.map(spell))) {
          actual.push({ index: match.index, path: match.path, value: readValue(match.decoder) });
        }
        expect(actual).toEqual(expected);
      }
      expect(queried(json, paths[0])).toEqual(
        expected.filter(({ index }) => index === 0).map(({ value }) => value),
      );
    }),
  );
});

// Work is counted, not timed.
function spy(object, method) {
  const watcher = vi.spyOn(object, method);
  onTestFinished(() => watcher.mockRestore());
  return watcher.mock;
}

test("matches that nest 50,000 deep are found with no recursion and no rescanning", {
  tags: "slow",
}, () => {
  const depth = 50_000;
  const json = `${'{"a":'.repeat(depth)}7${"}".repeat(depth)}`;
  const options = { maxDepth: Infinity };
  const extractions = spy(Decoder.prototype, "extract");
  const matches = [...selectSync(json, ["..a..a..a..a..a"], options)];
  expect(matches).toHaveLength(depth - 4);
  expect(extractions.calls.length).toBeLessThan(10);
  expect(matches.at(-2).path).toEqual(Array(depth - 1).fill("a"));
  expect(readValue(matches.at(-2).decoder)).toEqual({ a: 7 });
  expect(queryAll(parseTree(json, options), "..a..a..a..a..a")).toHaveLength(depth - 4);
});

test("a deeply nested match is as plain as any other", () => {
  const match = [...selectSync("[[[[[[[1]]]]]]]", ["..*"])][5];
  const path = Array(6).fill(0);
  expect(match.decoder).toBe(match.decoder);
  expect(match.path).toBe(match.path);
  expect({ ...match }).toEqual({ index: 0, path, decoder: expect.any(Decoder) });
  expect(Object.assign(match, { path: 1, decoder: 2 })).toEqual({ index: 0, path: 1, decoder: 2 });
});

const COUNT = 20_000;
const members = (value) => Object.fromEntries(range(COUNT).map((at) => [`n${at}`, value(at)]));

test.each([
  ["names", members((at) => at), (at) => [`n${at}`]],
  ["indexes", range(COUNT), (at) => [`${at}`]],
  ["deep names", [members((at) => at)], (at) => [`..n${at}`]],
  [
    "names beside wildcards",
    members((at) => ({ [`m${at}`]: at })),
    (at) => [`*.m${at}`, `n${at}.none`, `n${at}.*.none`],
  ],
])("20,000 paths of %s each cost a few steps", { tags: "slow" }, (_, value, pathsOf) => {
  const { table } = Pattern.of([]);
  const made = spy(Object.getPrototypeOf(table), "patternOf");
  const matches = selectSync(JSON.stringify(value), range(COUNT).flatMap(pathsOf));
  expect(Array.from(matches, ({ decoder }) => readValue(decoder))).toEqual(range(COUNT));
  expect(made.calls.flat(2).length).toBeLessThan(10 * COUNT);
});

test("patterns are forgotten when a document leads to too many, and matching goes on", () => {
  const grow = (depth) => (depth === 0 ? 0 : { a: grow(depth - 1), b: grow(depth - 1) });
  const forgotten = spy(Pattern.prototype, "forgetChildren");
  expect(selected(JSON.stringify(grow(13)), `..a${".*".repeat(12)}`)).toHaveLength(2 ** 12);
  expect(forgotten.calls.length).toBeGreaterThan(0);
});
