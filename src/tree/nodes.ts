// The standard nodes, with their factory and `toNode`. The editing methods call `toNode`, which makes
// nodes in turn, so separate files would import each other.
import { wrongArgument } from "../core/arguments.js";
import type { Token } from "../core/index.js";
import { Decoder } from "../core/index.js";
import { isKernelRunning } from "../core/internal.js";
import { stringifyBytes } from "../value/stringify.js";
import { BaseNode, UNLIMITED } from "./base-node.js";
import { build, type NodeFactory } from "./build.js";
import { Children } from "./children.js";
import { PrimitiveNode, SpeltNode } from "./scalars.js";

/** Any standard node. It narrows on `type`. */
export type JsonNode = ObjectNode | ArrayNode | StringNode | NumberNode | BooleanNode | NullNode;

type ContainerNode = ObjectNode | ArrayNode;

/** A JSON string. */
export class StringNode extends PrimitiveNode<string, ContainerNode> {
  readonly type = "string" as const;
}

/** `true` or `false`. */
export class BooleanNode extends PrimitiveNode<boolean, ContainerNode> {
  readonly type = "boolean" as const;
}

/** `null`. */
export class NullNode extends PrimitiveNode<null, ContainerNode> {
  readonly type = "null" as const;
}

/** A JSON number, kept as it is spelt. */
export class NumberNode extends SpeltNode<ContainerNode> {
  readonly type = "number" as const;
}

/** A JSON object. Members keep their order, and a repeated name has its last value. */
export class ObjectNode extends BaseNode<ContainerNode> {
  readonly type = "object" as const;
  private readonly members = new Map<string, JsonNode>();
  /** @internal */
  readonly children = new Children<JsonNode>();

  /** The number of members. */
  get size(): number {
    return this.members.size;
  }

  /** The value of a member. */
  get(name: string): JsonNode | undefined {
    return this.members.get(name);
  }

  /**
   * Replaces a member in place, or adds one at the end. A node is moved here from any parent that it
   * has; any other value goes through `toNode`.
   * @throws {TypeError} if the node is this one or contains it.
   */
  set(name: string, value: unknown): this {
    if (typeof name !== "string") throw wrongArgument("name", "a string", name);
    const node = toChild(this, value);
    if (this.members.get(name) !== node) {
      detach(node);
      this.attach(name, node);
    }
    return this;
  }

  /** Removes a member and returns it, now a root. */
  remove(name: string): JsonNode | undefined {
    const node = this.members.get(name);
    if (node === undefined) return undefined;
    this.members.delete(name);
    this.children.remove(node);
    return orphan(node);
  }

  /** Sets a copy of each member of another object, a node or a plain one, as `Object.assign` does. */
  merge(other: ObjectNode | object): this {
    const copy = toNode(other);
    if (copy.type !== "object") throw wrongArgument("other", "an object", other);
    for (const [name, node] of copy) this.attach(name, node);
    return this;
  }

  /** The members in order, as `[name, node]`. Later edits do not change what it visits. */
  entries(): IterableIterator<[string, JsonNode]> {
    return this.children.snapshot((node, name) => [name, node]);
  }

  /** The same as `entries`. */
  [Symbol.iterator](): IterableIterator<[string, JsonNode]> {
    return this.entries();
  }

  /** @internal */
  attach(name: string, node: JsonNode): void {
    const replaced = this.members.get(name);
    if (replaced) this.children.replace(orphan(replaced), node);
    else this.children.push(node);
    this.members.set(name, node);
    node.owner = this;
    node.memberName = name;
  }
}

/** A JSON array. */
export class ArrayNode extends BaseNode<ContainerNode> {
  readonly type = "array" as const;
  /** @internal */
  readonly children = new Children<JsonNode>();

  /** The number of elements. */
  get length(): number {
    return this.children.length;
  }

  /** The element at an index from 0 to `length - 1`, or else `undefined`. */
  index(index: number): JsonNode | undefined {
    const exists = Number.isInteger(index) && index >= 0 && index < this.length;
    return exists ? this.children.at(index) : undefined;
  }

  /**
   * Adds an element at the end. A node is moved here from any parent that it has; any other value
   * goes through `toNode`.
   * @throws {TypeError} if the node is this one or contains it.
   */
  append(value: unknown): this {
    const node = toChild(this, value);
    detach(node);
    this.attach(node);
    return this;
  }

  /**
   * Replaces the element now at `index`, taking the value as `append` does.
   * @throws {RangeError} if there is no such element.
   */
  set(index: number, value: unknown): this {
    const replaced = this.index(index);
    if (!replaced)
      throw wrongArgument("index", `from 0 and below ${this.length}`, index, RangeError);
    const node = toChild(this, value);
    if (node === replaced) return this;
    detach(node);
    this.children.replace(orphan(replaced), node);
    node.owner = this;
    return this;
  }

  /** Removes an element and returns it, now a root. Later elements move down. */
  remove(index: number): JsonNode | undefined {
    const node = this.index(index);
    if (node) this.detach(node);
    return node;
  }

  /** Appends a copy of each element of another array, a node or a plain one. */
  merge(other: ArrayNode | readonly unknown[]): this {
    const copy = toNode(other);
    if (copy.type !== "array") throw wrongArgument("other", "an array", other);
    for (const node of copy) this.attach(node);
    return this;
  }

  /**
   * The elements in order, as `[index, node]`. Later edits do not change which nodes it visits. The
   * index is the one that the node has when it is visited, or -1 if it has left the array.
   */
  entries(): IterableIterator<[number, JsonNode]> {
    return this.children.snapshot((node) => [
      node.owner === this ? this.children.indexOf(node) : -1,
      node,
    ]);
  }

  /** The elements in order. Later edits do not change what it visits. */
  [Symbol.iterator](): IterableIterator<JsonNode> {
    return this.children.snapshot((node) => node);
  }

  /** @internal */
  attach(node: JsonNode): void {
    this.children.push(node);
    node.owner = this;
  }

  /** @internal */
  detach(node: JsonNode): void {
    this.children.remove(orphan(node));
  }
}

function orphan(node: JsonNode): JsonNode {
  node.owner = undefined;
  return node;
}

function detach(node: JsonNode): void {
  const { parent } = node;
  if (parent?.type === "object") parent.remove(node.memberName);
  else parent?.detach(node);
}

/** Makes a value into a node that can be added to `container`. It throws if that would make a cycle. */
function toChild(container: JsonNode, value: unknown): JsonNode {
  if (!(value instanceof BaseNode)) return toNode(value);
  const node = value as JsonNode;
  if (node.parent !== container && contains(node, container)) {
    throw new TypeError("cannot put a node inside itself: that is a cycle");
  }
  return node;
}

/**
 * Whether `inner` is `outer` or lies below it. It follows the parents of `inner`, and gives up after as
 * many steps as `outer` has nodes. So it is quick if `inner` is near its root or if `outer` is small.
 */
function contains(outer: JsonNode, inner: JsonNode): boolean {
  const allowance = descendants(outer);
  for (let above: JsonNode | undefined = inner; above !== outer; above = above.parent) {
    if (above.parent === undefined || allowance.next().done) return false;
  }
  return true;
}

/** Every node below `root`, level by level. */
function* descendants(root: JsonNode): Generator<JsonNode> {
  const queue = [root];
  for (const node of queue) {
    if (node.type !== "object" && node.type !== "array") continue;
    for (const [, child] of node.entries()) {
      queue.push(child);
      yield child;
    }
  }
}

function standardFactory(
  place: <N extends JsonNode>(node: N, token: Token) => N,
): NodeFactory<JsonNode, ObjectNode, ArrayNode> {
  return {
    object: (token) => place(new ObjectNode(), token),
    array: (token) => place(new ArrayNode(), token),
    string: (token) => place(new StringNode(token.parsedString()), token),
    number: (token) => place(new NumberNode(token.rawString()), token),
    boolean: (token) => place(new BooleanNode(token.bool()), token),
    null: (token) => place(new NullNode(null), token),
    addMember: (object, name, node) => object.attach(name, node),
    addElement: (array, node) => array.attach(node),
    close: place,
  };
}

/** Makes standard nodes that know their offsets, line and column in the input. */
export const SPANNED: NodeFactory<JsonNode, ObjectNode, ArrayNode> =
  /* @__PURE__ */ standardFactory((node, token) => {
    if (node.pos === undefined) {
      const { line, column } = token.position();
      node.pos = token.pos;
      node.line = line;
      node.column = column;
    }
    node.end = token.end;
    return node;
  });

const UNSPANNED = /* @__PURE__ */ standardFactory((node) => node);

/**
 * Builds a tree from a plain value, by the rules of `stringify`. Nodes in it are copied, so
 * `toNode(node)` is a deep copy.
 */
export function toNode(value: unknown): JsonNode {
  if (typeof value === "string") return new StringNode(value);
  if (typeof value === "number") return new NumberNode("0").set(value);
  const options = { ...UNLIMITED, wasm: isKernelRunning() };
  return build(new Decoder(stringifyBytes(value, UNLIMITED), options), UNSPANNED);
}
