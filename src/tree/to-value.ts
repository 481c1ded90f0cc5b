import { describe } from "../core/arguments.js";
import { viewOf } from "../core/bytes/byte.js";
import { encodeUtf8 } from "../core/bytes/host.js";
import { MAX_ORDINARY, readExactNumber } from "../core/bytes/read-exact.js";
import { setMember } from "../shared/reading/set-member.js";
import { faithfulNumber, numberToJson } from "../value/json-number.js";
import type { JsonObject, JsonValue, NumberMode } from "../value/options.js";
import { RawNumber } from "../value/raw-number.js";
import { type StandardNode, walk } from "./shape.js";

type NumberReader = (text: string) => JsonValue;

/** What each `numbers` option makes of a number's text. */
export const NUMBER_READERS: Readonly<Record<NumberMode, NumberReader>> = {
  auto: exactNumber,
  number: Number,
  raw: (text) => new RawNumber(text),
};

/** A tree's value holds plain numbers wherever `JSON.stringify` writes those faithfully. */
export const numberForJson: NumberReader = (text) =>
  faithfulNumber(text) ?? (numberToJson(text) as JsonValue);

export function treeToValue(root: StandardNode, readNumber: NumberReader): JsonValue {
  const top: JsonValue[] = [];
  const open: JsonValue[] = [top];
  walk(root, {
    enter(node, key) {
      const value = shallowValue(node as StandardNode, readNumber);
      const container = open[open.length - 1];
      if (typeof key === "string") setMember(container as JsonObject, key, value);
      else (container as JsonValue[]).push(value);
      if (node.type === "object" || node.type === "array") open.push(value);
    },
    leave: () => open.pop(),
  });
  return top[0];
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
