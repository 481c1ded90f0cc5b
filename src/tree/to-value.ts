import { describe } from "../arguments.js";
import type { JsonObject, JsonValue, NumberMode } from "../value/options.js";
import { parse } from "../value/parse.js";
import { RawNumber } from "../value/raw-number.js";
import { setMember } from "../value/set-member.js";
import type { JsonNode } from "./nodes.js";
import { walk } from "./shape.js";

export function treeToValue(root: JsonNode, mode: NumberMode): JsonValue {
  const top: JsonValue[] = [];
  const open: JsonValue[] = [top];
  walk(root, {
    enter(node, key) {
      const value = shallowValue(node as JsonNode, mode);
      const container = open[open.length - 1];
      if (typeof key === "string") setMember(container as JsonObject, key, value);
      else (container as JsonValue[]).push(value);
      if (node.type === "object" || node.type === "array") open.push(value);
    },
    leave: () => open.pop(),
  });
  return top[0];
}

function shallowValue(node: JsonNode, mode: NumberMode): JsonValue {
  if (node.type === "object") return {};
  if (node.type === "array") return [];
  if (node.type !== "number") return node.value;
  if (mode === "raw") return new RawNumber(node.text);
  return mode === "number" ? Number(node.text) : exactNumber(node.text);
}

/** What `parse` makes of a number's text. */
export function exactNumber(text: string): number | bigint {
  const value = Number(text);
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
  try {
    return parse(text) as number | bigint;
  } catch {
    // Its position would be one in `text`, not in the document.
    throw new RangeError(`the number ${describe(text)} is too large; its text is exact`);
  }
}
