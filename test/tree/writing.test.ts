import { Encoder, stringify } from "pulljson";
import { parseTree, writeTree } from "pulljson/tree";
import { expect, test } from "vitest";

const LENIENT = { allowNonFinite: true, allowLoneSurrogates: true };

const container = (type, ...entries) => ({ type, entries: () => entries });

test.each([
  ['{"a":[1,NaN]}', {}, "/a/1"],
  ['{"a":[1,"\\ud800"]}', {}, "/a/1"],
  ['{"a":[[[[]]]]}', { maxDepth: 3 }, "/a/0"],
])("an error in writing %s has the pointer of its node", (json, options, pointer) => {
  const tree = parseTree(json, LENIENT);
  expect(() => writeTree(new Encoder(options), tree)).toThrow(`(at ${pointer}`);
  expect(() => stringify({ tree }, options)).toThrow(`(at /tree${pointer})`);
});

test.each([
  [{ type: "string", value: 1 }, TypeError],
  [{ type: "boolean", value: "yes" }, TypeError],
  [{ type: "number", text: "01" }, RangeError],
  [{ type: "number", text: 1 }, TypeError],
  [container("object", [0, { type: "null" }]), TypeError],
  [null, TypeError],
])("a wrong node, %j, is refused and changes nothing", (node, type) => {
  const encoder = new Encoder();
  expect(() => writeTree(encoder, container("array", [0, node]))).toThrow(type);
  expect(encoder.length).toBe(0);
});

test("a node's getter cannot write into the tree that it is part of", () => {
  const encoder = new Encoder();
  const node = {
    type: "boolean",
    get value() {
      encoder.writeInt(7);
      return true;
    },
  };
  expect(() => writeTree(encoder, container("array", [0, node]))).toThrow("a getter or toJSON");
  expect(encoder.length).toBe(0);
});

test("deep trees are laid out as shallow ones, and a cycle is refused", () => {
  let value = 1;
  for (let level = 0; level < 40; level++) value = { a: [null, value, {}], b: "x" };
  expect(stringify(parseTree(JSON.stringify(value)), null, 1)).toBe(JSON.stringify(value, null, 1));
  const loop = { type: "array", entries: () => [[0, loop]] };
  expect(() => writeTree(new Encoder(), loop)).toThrow("cannot write a cycle (at /0)");
});
