import fc from "fast-check";
import { ANY, Decoder, Encoder, parse, RawNumber, stringify } from "pulljson";
import { mustQuery, parseTree, query, queryAll, readTree, toNode, writeTree } from "pulljson/tree";
import { describe, expect, test } from "vitest";
import { document, numberText } from "../support/documents.js";
import { paths, smallDocument } from "../support/paths.js";
import { cases } from "../support/seed.js";
import { text, utf8 } from "../support/tokens.js";

const isContainer = (node) => node.type === "object" || node.type === "array";
const childrenOf = (node) =>
  isContainer(node) ? [...node.entries()].map(([, child]) => child) : [];
const nodesOf = (node) => [node, ...childrenOf(node).flatMap(nodesOf)];

test("every node has the value of its span, and its parent", () => {
  fc.assert(
    fc.property(document, fc.constantFrom("auto", "number", "raw"), (json, numbers) => {
      const root = parseTree(json);
      expect(root.parent).toBeUndefined();
      for (const node of nodesOf(root)) {
        expect(node.toValue({ numbers })).toStrictEqual(
          parse(utf8(json).subarray(node.pos, node.end), { numbers }),
        );
        for (const child of childrenOf(node)) expect(child.parent).toBe(node);
      }
    }),
  );
});

test("the order of members and the spelling of numbers are kept", () => {
  fc.assert(
    fc.property(numberText, numberText, (first, second) => {
      const json = `{"b":${first},"2":[${second}],"1":null,"__proto__":"x"}`;
      const tree = parseTree(json);
      expect([String(tree), String(toNode(tree)), stringify([tree])]).toEqual([
        json,
        json,
        `[${json}]`,
      ]);
    }),
  );
  expect(JSON.stringify(parseTree('{"a":1,"b":2.0,"a":3}'))).toBe('{"a":3,"b":2}');
});

describe("editing", () => {
  test("objects", () => {
    const object = parseTree('{"a":1,"b":2}');
    const old = object.get("a");
    object.set("a", [true]).set("c", "x").set("c", object.get("c")).merge({ b: null, d: 5n });
    expect([old.parent, object.remove("c").parent, object.remove("none")]).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
    expect([String(object), object.size, [...object][0][0]]).toEqual([
      '{"a":[true],"b":null,"d":5}',
      3,
      "a",
    ]);
    expect(object.get("d").pos).toBeUndefined();
  });

  test("arrays", () => {
    const array = parseTree("[1,2,3]");
    array.set(2, array.index(0)).append(-0).merge(array);
    expect([array.remove(0).value, array.remove(-1), array.index("length")]).toEqual([
      2,
      undefined,
      undefined,
    ]);
    expect([String(array), array.length, [...array][0].text]).toEqual(["[1,-0,2,1,-0]", 5, "1"]);
  });

  test("scalars", () => {
    const array = parseTree('["a",true,null,1,1,1e999]');
    for (const [index, value] of ["b", false, null, 2n ** 64n, new RawNumber("1.0")].entries())
      array.index(index).set(value);
    expect(String(array)).toBe('["b",false,null,18446744073709551616,1.0,1e999]');
    expect(array.index(3).value).toBe(2n ** 64n);
    expect(() => array.index(5).value).toThrow(RangeError);
  });

  test.each([
    [() => toNode({}).set(1, 1), TypeError],
    [() => toNode({}).merge([]), TypeError],
    [() => toNode([]).merge({}), TypeError],
    [() => toNode([]).set(0, 1), RangeError],
    [() => toNode([]).append(undefined), TypeError],
    [() => toNode("a").set(1), TypeError],
    [() => toNode(null).set({}), TypeError],
    [() => toNode(1).set("1"), TypeError],
    [() => toNode(Number.NaN), RangeError],
    [() => parseTree("1", { factory: {} }), /factory.object/],
    [() => query({ a: 1 }, "a"), /a tree node/],
    [() => writeTree(new Encoder(), undefined), /a tree node/],
  ])("%s is refused", (action, error) => {
    expect(action).toThrow(error);
  });

  test("any edits keep parents right, and a cycle is refused with nothing changed", () => {
    const edits = fc.array(
      fc.tuple(fc.constantFrom("set", "add", "remove", "merge"), fc.nat(), fc.nat(), fc.nat()),
      { size: "medium" },
    );
    fc.assert(
      fc.property(edits, (script) => {
        const pool = nodesOf(parseTree('{"a":[1,[2,{}],[]],"b":{"a":{"c":null},"b":[3]}}'));
        const containers = pool.filter(isContainer);
        for (const [edit, targetAt, valueAt, keyAt] of script) {
          const [target, value] = [
            containers[targetAt % containers.length],
            pool[valueAt % pool.length],
          ];
          const key = target.type === "object" ? "abc"[keyAt % 3] : keyAt % target.length;
          const put = () =>
            target.type === "array" && (edit === "add" || !target.length)
              ? target.append(value)
              : target.set(key, value);
          if (edit === "remove") target.remove(key);
          else if (edit === "merge") {
            if (value.type === target.type && String(value).length < 99) target.merge(value);
          } else if (nodesOf(value).includes(target)) {
            const before = pool.map(String);
            expect(put).toThrow(/cycle/);
            expect(pool.map(String)).toEqual(before);
          } else expect(childrenOf(put())).toContain(value);
        }
        for (const node of pool) {
          expect(childrenOf(node).every((child) => child.parent === node)).toBe(true);
          if (node.parent)
            expect(childrenOf(node.parent).filter((child) => child === node)).toHaveLength(1);
        }
      }),
      cases(100),
    );
  });
});

describe("queries", () => {
  const tree = parseTree('{"items":[{"id":1},{"id":2,"*":3}],"a/b":{"~1":4,"":5},"[0]":6}');

  test.each([
    ["items.1.id", "2"],
    ["items[1].id", "2"],
    ["/items/1/id", "2"],
    [["items", 1, "id"], "2"],
    [["items", "1", "id"], "2"],
    [["items", "[1]", "id"], "2"],
    ["items.*.id", "1,2"],
    ["items[*].id", "1,2"],
    [["items", ANY, "*"], "3"],
    ["/items/1/*", "3"],
    ["/a~1b/~01", "4"],
    ["/a~1b/", "5"],
    [["[0]"], "6"],
    ...[
      "items.-1",
      "items[-1]",
      ["items", -1],
      "items.length",
      "items.01",
      "/items/-",
      "constructor",
      "__proto__",
      "items.0.id.x",
    ].map((path) => [path, ""]),
  ])("%o gives %s", (path, expected) => {
    expect(queryAll(tree, path).join()).toBe(expected);
    expect(query(tree, path)).toBe(queryAll(tree, path)[0]);
  });

  test("mustQuery names the step that failed", () => {
    expect(mustQuery(tree, "")).toBe(tree);
    expect(() => mustQuery(tree, "items.*.name")).toThrow(
      'step "name" matches nothing in the object at /items/*',
    );
    expect(() => mustQuery(tree, "x")).toThrow("at the root");
  });

  test.each([["a...b"], ["a["], ["a[x]"], ["a]"], ["/a~2"], [[null]], [4]])(
    "%j is no path",
    (path) => {
      expect(() => query(tree, path)).toThrow(/must be/);
    },
  );

  test("equal the same walk on plain values", () => {
    const step = (value, key) => {
      const entries = Object(value) === value ? Object.entries(value) : [];
      return entries
        .filter(([name]) => key === ANY || name === String(key))
        .map(([, child]) => child);
    };
    fc.assert(
      fc.property(smallDocument, paths, (json, path) => {
        const expected = path.reduce(
          (values, key) => values.flatMap((value) => step(value, key)),
          [JSON.parse(json)],
        );
        expect(queryAll(parseTree(json), path).map((node) => node.toValue())).toEqual(expected);
      }),
    );
  });
});

test("a tree is read from and written into the middle of a document", () => {
  const decoder = new Decoder('[{"a":1.0},2]');
  decoder.read();
  const encoder = new Encoder({ indent: 1 });
  encoder.startArray();
  writeTree(encoder, readTree(decoder));
  writeTree(encoder, { type: "number", value: decoder.read().int(64) });
  encoder.endArray();
  expect(text(encoder.finish())).toBe('[\n {\n  "a": 1.0\n },\n 2\n]');
});

test("200,000 levels are parsed, written, converted and built by hand", { tags: "slow" }, () => {
  const json = "[".repeat(200_000) + "]".repeat(200_000);
  const tree = parseTree(json, { maxDepth: Infinity });
  expect(String(tree) === json && String(toNode(tree.toValue())) === json).toBe(true);
  let deepest = query(tree, Array(199_999).fill(0));
  for (let count = 0; count < 50_000; count++) deepest = deepest.append(toNode([])).index(0);
  expect(String(tree)).toHaveLength(500_000);
});
