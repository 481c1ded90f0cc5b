// The nodes that only check a value, and make nothing of it.

import { fixedDomain, makeNode, type Node, ValueType } from "../../../codec/internal.js";
import { VALUE_START } from "../../../core/kind.js";
import { putValue } from "../../../shared/writing/plain-values.js";

/** A node that only checks, and is never asked to write. */
export function checkingNode(parts: Pick<Node, "read" | "take"> & Partial<Node>): Node {
  return makeNode({
    definition: { kind: "schema" },
    domain: fixedDomain(VALUE_START, ValueType.Opaque),
    put: putValue,
    ...parts,
  });
}

/** Passes any value unread. */
export function passingNode(): Node {
  return checkingNode({
    definition: { kind: "unknown", numbers: "raw" },
    read: (reader) => reader.skip(),
    take() {},
  });
}
