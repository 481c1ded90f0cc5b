// Reading a value in order to compare it. Its own node would round numbers and convert formats.

import {
  arrayNode,
  MISS,
  makeNode,
  miss,
  type Node,
  nodeOf,
  recordNode,
  unknown,
} from "../../../codec/internal.js";
import { Head, headAt } from "../../../core/internal.js";

let shared: Node | undefined;

/**
 * The node of any value, with each number as a `RawNumber`. Inside a trial it reads a container once, and
 * gives the same object again, however many levels above it are compared.
 */
export function asWritten(): Node {
  shared ??= makeAsWritten();
  return shared;
}

function makeAsWritten(): Node {
  const any = nodeOf(unknown({ numbers: "raw" }), "codec");
  const node = makeNode({
    ...any,
    take(from, entry) {
      const head = headAt(from.words, entry);
      if (!(head & Head.Openers)) return any.take(from, entry);
      const value = from.attemptAlternative(head & Head.ArrayOpen ? arrays : objects, entry);
      return value === MISS ? miss() : value;
    },
  });
  const arrays: Node = arrayNode({ rest: node });
  const objects: Node = recordNode(node);
  return node;
}
