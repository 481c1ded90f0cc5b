import { putAscii, Room } from "../bytes/write-number.js";
import { notInJson } from "../reason.js";
import type { Layout } from "./layout.js";
import type { NonFinite } from "./options.js";

/**
 * The JSON that stands for NaN or an infinity, or `undefined` if it must be refused.
 * @param usual What the caller does if the `nonFinite` option is not set.
 */
export function nonFiniteJson(layout: Layout, value: number, usual: NonFinite): string | undefined {
  const rule = layout.nonFinite ?? usual;
  if (rule === "error") return undefined;
  return rule === "null" ? "null" : `"${value}"`;
}

/** Writes NaN or an infinity as the next value, or throws a `RangeError`. */
export function writeNonFinite(layout: Layout, value: number, usual: NonFinite): void {
  const json = nonFiniteJson(layout, value, usual);
  const at = layout.beginValue(Room.Number);
  if (json === undefined) throw layout.refuse(notInJson(value));
  layout.endValue(putAscii(layout.view, at, json));
}
