// Punctuation for layers that write a whole value straight into the buffer, past its length. Each
// function makes its own room, and returns the offset after what it wrote.
import { Byte } from "../bytes/byte.js";
import type { Layout } from "./layout.js";

/** Writes what goes before an item at `depth`. {@link putBrackets} replaces the first comma. */
export function putComma(layout: Layout, at: number, depth: number): number {
  layout.extend(at, 1);
  layout.view.setUint8(at, Byte.Comma);
  return layout.width === 0 ? at + 1 : layout.newLine(at + 1, depth, 0);
}

/** Puts brackets, at `depth`, around the items from `start` to `stop`. */
export function putBrackets(
  layout: Layout,
  start: number,
  stop: number,
  depth: number,
  opener: Byte,
): number {
  let at = stop;
  if (stop === start) at++;
  else if (layout.width > 0) at = layout.newLine(stop, depth, 0);
  layout.extend(at, 1);
  layout.view.setUint8(start, opener);
  // In ASCII, each closing bracket is two after its opening one.
  layout.view.setUint8(at, opener + 2);
  return at + 1;
}
