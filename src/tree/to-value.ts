import { describe } from "../core/arguments.js";
import { viewOf } from "../core/bytes/byte.js";
import { encodeUtf8 } from "../core/bytes/host.js";
import { NON_FINITE_WORDS } from "../core/bytes/non-finite.js";
import { MAX_ORDINARY, readExactNumber } from "../core/bytes/read-exact.js";
import { setMember } from "../shared/reading/set-member.js";
import { faithfulNumber, numberToJson } from "../value/json-number.js";
import type { JsonObject, JsonValue, NumberMode } from "../value/options.js";
import { RawNumber } from "../value/raw-number.js";
import type { StandardChildren, StandardNode } from "./node-types.js";

type NumberReader = (text: string) => JsonValue;

/** What each `numbers` option makes of a number's text. */
export const NUMBER_READERS: Readonly<Record<NumberMode, NumberReader>> = {
  auto: exactNumber,
  number: Number,
  raw: (text) => (NON_FINITE_WORDS.includes(text) ? Number(text) : new RawNumber(text)),
};

/** A tree's value holds plain numbers wherever `JSON.stringify` writes those faithfully. */
export const numberForJson: NumberReader = (text) => {
  if (NON_FINITE_WORDS.includes(text)) {
    throw new RangeError(`JSON has no ${text}; use pulljson's stringify with the nonFinite option`);
  }
  return faithfulNumber(text) ?? (numberToJson(text) as JsonValue);
};

/** A container whose children before `index` are in its value. */
interface UnfinishedValue {
  readonly children: StandardChildren;
  readonly value: JsonValue;
  index: number;
  readonly outer: UnfinishedValue | undefined;
}

/** No code of the caller's runs here, so this needs none of the iterators that allow for edits. */
export function treeToValue(root: StandardNode, readNumber: NumberReader): JsonValue {
  const result = shallowValue(root, readNumber);
  let open = enter(root, result, undefined);
  while (open !== undefined) {
    if (open.index === open.children.length) {
      open = open.outer;
      continue;
    }
    const node = open.children.at(open.index++);
    const value = shallowValue(node, readNumber);
    if (Array.isArray(open.value)) open.value.push(value);
    else setMember(open.value as JsonObject, node.memberName, value);
    open = enter(node, value, open);
  }
  return result;
}

/**
 * Returns the container to fill next: the node's own if it is an object or an array, and otherwise
 * `outer`.
 */
function enter(
  node: StandardNode,
  value: JsonValue,
  outer: UnfinishedValue | undefined,
): UnfinishedValue | undefined {
  const isContainer = node.type === "object" || node.type === "array";
  return isContainer ? { children: node.children, value, index: 0, outer } : outer;
}

function shallowValue(node: StandardNode, readNumber: NumberReader): JsonValue {
  if (node.type === "object") return {};
  if (node.type === "array") return [];
  return node.type === "number" ? readNumber(node.text) : node.value;
}

/** What `parse` makes of a number's text. */
export function exactNumber(text: string): number | bigint {
  const value = Number(text);
  if (Math.abs(value) <= MAX_ORDINARY) return value;
  const bytes = encodeUtf8(text);
  const exact = readExactNumber({ bytes, view: viewOf(bytes) }, 0, bytes.length, value);
  if (exact !== undefined) return exact;
  throw new RangeError(`the number ${describe(text)} is too large; its text is exact`);
}
