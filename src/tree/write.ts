import { wrongArgument } from "../core/arguments.js";
import { Byte } from "../core/bytes/byte.js";
import { NON_FINITE_WORDS } from "../core/bytes/non-finite.js";
import { isNumberText } from "../core/bytes/scan-number.js";
import { Encoder } from "../core/index.js";
import { type DeepItem, putDeep } from "../shared/writing/deep-values.js";
import { DirectWriter, type Put } from "../shared/writing/direct-writer.js";
import { PLAIN_RULES } from "../shared/writing/json-form.js";
import { putValue } from "../shared/writing/plain-values.js";
import {
  putBoolean,
  putName,
  putNull,
  putString,
  putVerbatim,
} from "../shared/writing/put-tokens.js";
import { type ItemKey, refuse } from "../shared/writing/write-errors.js";
import type { AnyNode, TreeNode } from "./node-types.js";

type ContainerNode = Extract<AnyNode, { type: "object" | "array" }>;

/** Writes a tree of standard nodes, or of your own. A failed call changes nothing. */
export function writeTree(encoder: Encoder, node: TreeNode<unknown>): void {
  if (!(encoder instanceof Encoder)) throw wrongArgument("encoder", "an Encoder", encoder);
  new DirectWriter(encoder, PLAIN_RULES).write(putNode, node);
}

/** Writes a node. It may be of the caller's own type, so its shape is checked as it is read. */
const putNode: Put = (out, at, value, depth, key) => {
  const node = value as AnyNode;
  switch (node?.type) {
    case "object":
      return putContainer(out, at, node, depth, Byte.OpenBrace);
    case "array":
      return putContainer(out, at, node, depth, Byte.OpenBracket);
    case "string": {
      const text: unknown = node.value;
      return typeof text === "string" ? putString(out, at, text) : refuse("a string", text);
    }
    case "boolean": {
      const flag: unknown = node.value;
      return typeof flag === "boolean" ? putBoolean(out, at, flag) : refuse("a boolean", flag);
    }
    case "null":
      return putNull(out, at);
    case "number":
      return "text" in node
        ? putNumberText(out, at, node.text, depth, key)
        : putValue(out, at, node.value, depth, key);
    default:
      throw wrongArgument("node", "a tree node", node);
  }
};

const putNumberText: Put = (out, at, text, depth, key) => {
  if (typeof text !== "string") return refuse("the text of a number", text);
  if (isNumberText(text)) return putVerbatim(out, at, text);
  if (!NON_FINITE_WORDS.includes(text)) return refuse("a JSON number", text, RangeError);
  return putValue(out, at, Number(text), depth, key);
};

function putContainer(
  out: DirectWriter,
  start: number,
  node: ContainerNode,
  depth: number,
  opener: Byte,
): number {
  if (depth >= out.recursionLimit)
    return putDeep(out, start, node, depth, opener, itemsOf(node, opener));
  let at = start;
  let key: ItemKey | undefined;
  let index = 0;
  try {
    for (const entry of node.entries()) {
      key = keyOf(opener, entry[0], index++);
      at = typeof key === "string" ? putName(out, at, key, depth + 1) : out.separate(at, depth + 1);
      at = putNode(out, at, entry[1], depth + 1, key);
    }
  } catch (error) {
    throw out.noteStep(error, node, key);
  }
  return out.close(start, at, depth, opener);
}

function* itemsOf(node: ContainerNode, opener: Byte): Generator<DeepItem> {
  let index = 0;
  for (const [name, value] of node.entries()) {
    yield { key: keyOf(opener, name, index++), value, put: putNode };
  }
}

function keyOf(opener: Byte, name: unknown, index: number): ItemKey {
  if (opener === Byte.OpenBracket) return index;
  if (typeof name !== "string") throw wrongArgument("name", "a string", name);
  return name;
}
