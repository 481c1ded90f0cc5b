import fc from "fast-check";
import { parseTree, query, queryAll, toNode } from "pulljson/tree";
import { expect, test } from "vitest";

/** The same tree in plain lists: for each container, its `[name, node]` pairs. */
class Model {
  lists = new Map();

  constructor(node) {
    this.adopt(node);
  }

  adopt(node) {
    if (node.entries) {
      this.lists.set(node, [...node.entries()]);
      for (const [, child] of node.entries()) this.adopt(child);
    }
    return node;
  }

  indexIn = (container, node) => this.lists.get(container).findIndex((pair) => pair[1] === node);
  parentOf = (node) => [...this.lists.keys()].find((it) => this.indexIn(it, node) >= 0);
  holds = (outer, inner) => !!inner && (outer === inner || this.holds(outer, this.parentOf(inner)));

  remove(node) {
    const parent = this.parentOf(node);
    if (parent) this.lists.get(parent).splice(this.indexIn(parent, node), 1);
  }

  /** Puts a node in the place of `old`, or at the end. */
  put(container, name, old, node) {
    if (old === node) return;
    this.remove(node);
    const list = this.lists.get(container);
    list[old ? this.indexIn(container, old) : list.length] = [name, node];
  }
}

const START = '[0,1,2,3,4,[5,6,[7]],8,9,{"a":1,"b":{"c":[]},"c":3,"d":4,"e":5},10,11]';
const ACTIONS = "append set new remove merge iterate entries next next next check".split(" ");
const scripts = fc.array(fc.tuple(fc.constantFrom(...ACTIONS), fc.nat(), fc.nat(), fc.nat()), {
  maxLength: 150,
  size: "max",
});

function expectSame(model) {
  for (const [container, list] of model.lists) {
    const isArray = container.type === "array";
    const entries = [...container.entries()];
    expect(entries.map(([key]) => key)).toEqual(list.map(([name], at) => (isArray ? at : name)));
    expect(container.length ?? container.size).toBe(list.length);
    const agrees = ([key, node], at) =>
      node === list[at][1] &&
      node.parent === container &&
      node === (isArray ? container.index(key) : container.get(key));
    expect(entries.every(agrees)).toBe(true);
  }
}

/** Returns a function that takes one step of a loop over the container, and checks it. */
function startLoop(model, container, withIndexes) {
  const rest = [...model.lists.get(container)];
  const iterator = withIndexes ? container.entries() : container[Symbol.iterator]();
  return () => {
    const { done, value } = iterator.next();
    expect(done).toBe(rest.length === 0);
    if (done) return false;
    const [name, node] = rest.shift();
    if (container.type === "array" && !withIndexes) expect(value === node).toBe(true);
    else {
      const key = container.type === "array" ? model.indexIn(container, node) : name;
      expect([value[0], value[1] === node]).toEqual([key, true]);
    }
    return true;
  };
}

test("random edits, with loops under way, agree with a plain model", () => {
  fc.assert(
    fc.property(scripts, (script) => {
      const model = new Model(parseTree(START));
      const containers = [...model.lists.keys()];
      const pool = [containers[0], ...[...model.lists.values()].flat().map(([, node]) => node)];
      const loops = [];
      for (const [action, x, y, z] of script) {
        const target = containers[x % containers.length];
        const list = model.lists.get(target);
        const isArray = target.type === "array";
        const key = isArray ? y % (list.length + 1) : "abcdef"[y % 6];
        const old = (isArray ? list[key] : list.find(([name]) => name === key))?.[1];
        const childAt = () => (isArray ? target.index(key) : target.get(key));
        if (action === "iterate" || action === "entries") {
          loops.push(startLoop(model, target, action === "entries"));
        } else if (action === "next") loops[y % loops.length]?.();
        else if (action === "check") expectSame(model);
        else if (action === "remove") {
          expect(target.remove(key) === old).toBe(true);
          model.remove(old);
        } else if (action === "merge") {
          target.merge(isArray ? [z] : { [key]: z });
          const copy = isArray ? target.index(list.length) : childAt();
          expect(copy.value).toBe(z);
          model.put(target, key, isArray ? undefined : old, copy);
        } else {
          const node = action === "new" ? toNode(z) : pool[z % pool.length];
          const appends = isArray && (action === "append" || !old);
          const put = () => (appends ? target.append(node) : target.set(key, node));
          if (model.holds(node, target)) expect(put).toThrow(/cycle/);
          else {
            put();
            model.put(target, key, appends ? undefined : old, node);
          }
        }
      }
      for (const step of loops) while (step());
      expectSame(model);
      expect(pool.every((node) => node.parent === model.parentOf(node))).toBe(true);
    }),
  );
});

test("loops that move, remove, add or rename visit each node that was there", () => {
  const [from, to, object] = ["[1,2,3,4]", "[]", '{"a":1,"b":2}'].map((json) => parseTree(json));
  for (const node of from) to.append(node);
  for (const node of to) to.append(node.value * 10);
  for (const [index, node] of to.entries()) if (node.value < 4) to.remove(index);
  for (const node of queryAll(to, "*")) from.append(node);
  for (const [name, node] of object) object.set(name + name, node);
  expect([from, to, object].join()).toBe('[4,10,20,30,40],[],{"aa":1,"bb":2}');
});

// At this size a quadratic way takes minutes.
const COUNT = 160_000;

test.each([
  ["last first", (from) => from.index(from.length - 1)],
  ["first first", (from) => from.index(0)],
  ["from the middle", (from) => from.index(from.length >> 1)],
  ["by a new iterator each", (from) => from[Symbol.iterator]().next().value],
  ["by a new query each", (from) => query(from, "*")],
])("160,000 nodes move %s", { tags: "slow" }, (_, pick) => {
  const [from, to] = [toNode(Array.from({ length: COUNT }, (_, index) => index)), toNode([])];
  for (let turn = 0; turn < COUNT; turn++) from.append(pick(from));
  while (from.length > 0) to.append(pick(from));
  expect(new Set(to.toValue()).size).toBe(COUNT);
});

test("a deep tree grows downward by nodes that have children", { tags: "slow" }, () => {
  const root = toNode([]);
  let deepest = root;
  for (const node of toNode(Array(COUNT).fill([[]])))
    deepest = deepest.append(node).index(0).index(0);
  expect(String(root)).toHaveLength(4 * COUNT + 2);
  expect(() => deepest.append(root)).toThrow(/cycle/);
});
