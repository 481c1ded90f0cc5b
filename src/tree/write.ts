import { wrongArgument } from "../core/arguments.js";
import { NON_FINITE_WORDS } from "../core/bytes/non-finite.js";
import type { Encoder } from "../core/index.js";
import { writeValue } from "../value/stringify.js";
import { type AnyNode, type TreeNode, walk } from "./shape.js";

/** Writes a tree of standard nodes, or of your own. A failed call changes nothing. */
export function writeTree(encoder: Encoder, node: TreeNode<unknown>): void {
  encoder.atomically(() =>
    walk(node, {
      enter(child, key) {
        if (typeof key === "string") encoder.writeName(key);
        writeStart(encoder, child);
      },
      leave(container) {
        if (container.type === "object") encoder.endObject();
        else encoder.endArray();
      },
    }),
  );
}

function writeStart(encoder: Encoder, node: AnyNode): void {
  if (node?.type === "object") encoder.startObject();
  else if (node?.type === "array") encoder.startArray();
  else if (node?.type === "string") encoder.writeString(node.value);
  else if (node?.type === "boolean") encoder.writeBool(node.value);
  else if (node?.type === "null") encoder.writeNull();
  else if (node?.type !== "number") throw wrongArgument("node", "a tree node", node);
  else if (!("text" in node)) writeValue(encoder, node.value);
  else if (NON_FINITE_WORDS.includes(node.text)) writeValue(encoder, Number(node.text));
  else encoder.writeNumber(node.text);
}
