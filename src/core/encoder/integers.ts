import { Byte } from "../bytes/byte.js";
import { putInteger, Room } from "../bytes/write-number.js";
import type { Layout } from "./layout.js";

/** Writes safe integers as one array on one line, or returns false having changed nothing. */
export function writeCompactIntegers(layout: Layout, values: ArrayLike<unknown>): boolean {
  if (values.length === 0 || !layout.takesCompactArray()) return false;
  const start = layout.beginValue(0);
  const stop = whileLocked(layout, () => putIntegers(layout, start, values));
  if (stop !== undefined) layout.endValue(stop);
  return stop !== undefined;
}

function putIntegers(
  layout: Layout,
  start: number,
  values: ArrayLike<unknown>,
): number | undefined {
  let at = start;
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (!Number.isSafeInteger(value)) return undefined;
    layout.extend(at, Room.Number);
    layout.view.setUint8(at, index === 0 ? Byte.OpenBracket : Byte.Comma);
    at = putInteger(layout.view, at + 1, value as number);
  }
  layout.view.setUint8(at, Byte.CloseBracket);
  return at + 1;
}

/** Runs `read` with every call to the encoder refused, since an element may be a getter that makes one. */
export function whileLocked<T>(layout: Layout, read: () => T): T {
  const due = layout.lock();
  try {
    return read();
  } finally {
    layout.unlock(due);
  }
}
