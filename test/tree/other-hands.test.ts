// Trees and raw numbers in the hands of JSON.stringify and console.log.
import { inspect } from "node:util";
import { RawNumber } from "pulljson";
import { parseTree, queryAll, toNode } from "pulljson/tree";
import { afterEach, expect, test, vi } from "vitest";
import { chunked, utf8 } from "../support/tokens.js";

const withRawJson = (rawJSON) =>
  vi.stubGlobal("JSON", Object.create(JSON, { rawJSON: { value: rawJSON } }));
afterEach(() => vi.unstubAllGlobals());

test.each([
  ["1.50", "1.5"],
  ["-0.0e7", "0"],
  ["-0.00120E+2", "-0.12"],
  ["0.1", "0.1"],
  ["9007199254740992", "9007199254740992"],
  ["1000000000000000000000", "1e+21"],
])("without JSON.rawJSON, %s is written as %s", (text, written) => {
  withRawJson(undefined);
  expect(JSON.stringify([new RawNumber(text), parseTree(text)])).toBe(`[${written},${written}]`);
});

test.each(["9007199254740993", "18446744073709551616", "0.10000000000000001", "1e999", "1e-999"])(
  "%s is exact or an error",
  (text) => {
    const values = [[new RawNumber(text)], parseTree(`[${text}]`)];
    if (JSON.rawJSON) expect(JSON.stringify(values)).toBe(`[[${text}],[${text}]]`);
    withRawJson(undefined);
    for (const value of values) expect(() => JSON.stringify(value)).toThrow(RangeError);
  },
);

test("with JSON.rawJSON, a RawNumber keeps its spelling, and a tree its ordinary numbers", () => {
  withRawJson((raw) => ({ raw }));
  expect(new RawNumber("1.50").toJSON()).toEqual({ raw: "1.50" });
  expect(parseTree("[1.50,1e999]").toJSON()).toEqual([1.5, { raw: "1e999" }]);
});

test("console.log shows a node in a line, without its relatives", () => {
  const root = parseTree(`[{"a":1},1.0,"é",null,"${"x".repeat(999)}"]`);
  const shown = [root, ...root, toNode(true)].map((node) => inspect(node, { breakLength: 200 }));
  expect(shown).toEqual([
    "{ type: 'array', length: 5, pos: 0, end: 1025 }",
    "{ type: 'object', size: 1, pos: 1, end: 8 }",
    "{ type: 'number', text: '1.0', pos: 9, end: 12 }",
    "{ type: 'string', value: 'é', pos: 13, end: 17 }",
    "{ type: 'null', value: null, pos: 18, end: 22 }",
    `{ type: 'string', value: '${"x".repeat(60)}…', pos: 23, end: 1024 }`,
    "{ type: 'boolean', value: true }",
  ]);
});

test("a parsed node knows its line and column", () => {
  const json = '[\r\n"🦊", {\n},\n  1]';
  for (const input of [json, chunked(utf8(json), [1])]) {
    const root = parseTree(input).append(2);
    expect([root, ...queryAll(root, "*")].map((node) => node.position())).toEqual([
      { line: 1, column: 1 },
      { line: 2, column: 1 },
      { line: 2, column: 6 },
      { line: 4, column: 3 },
      undefined,
    ]);
  }
});
