import { Byte } from "../bytes/byte.js";
import { putInteger, Room } from "../bytes/write-number.js";
import type { Layout } from "./layout.js";

/** Writes safe integers as one array on one line, or returns false having changed nothing. */
export function writeCompactIntegers(layout: Layout, values: ArrayLike<unknown>): boolean {
  if (values.length === 0 || !layout.takesCompactArray()) return false;
  let at = layout.beginValue(0);
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (!Number.isSafeInteger(value)) return false;
    layout.extend(at, Room.Number);
    layout.view.setUint8(at, index === 0 ? Byte.OpenBracket : Byte.Comma);
    at = putInteger(layout.view, at + 1, value as number);
  }
  layout.view.setUint8(at, Byte.CloseBracket);
  layout.endValue(at + 1);
  return true;
}
