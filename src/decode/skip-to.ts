// Passing the members of an object up to one that is wanted.
import { wrongArgument } from "../arguments.js";
import { Kind } from "../kind.js";
import { Byte } from "../wire/byte.js";
import { Content } from "../wire/scan-string.js";
import { countUnits, unitAt } from "../wire/units.js";
import type { Cursor } from "./cursor.js";
import { nameOf } from "./token-values.js";

/**
 * Reads on to one of the names of the container open at `depth` and returns its index, or to the
 * end and returns -1. Returns `undefined` if pushed input has run dry; it can then be called again.
 */
export function skipTo(
  cursor: Cursor,
  depth: number,
  names: readonly string[],
): number | undefined {
  const { scanner } = cursor;
  const sieve = sieveOf(names);
  for (;;) {
    // At this floor, each turn reads one name, or the whole of one value.
    if (!cursor.advance(depth)) return undefined;
    const { kind, level, window, start, stop, content } = scanner;
    if (level.depth < depth || kind === Kind.EOF) return -1;
    if (kind !== Kind.Name || level.depth > depth) continue;
    const bit = 1 << (stop - start + window.view.getUint8(start + 1));
    if (!(sieve & bit) && content === Content.Plain) continue;
    const index = names.indexOf(nameOf(scanner));
    if (index >= 0) return index;
  }
}

/**
 * Each name sets the bit of its size in JSON plus its first byte, modulo 32. A plain ASCII name whose
 * bit is clear is none of them, and need not be decoded.
 */
function sieveOf(names: readonly string[]): number {
  if (!Array.isArray(names)) throw wrongArgument("names", "an array of strings", names);
  let sieve = 0;
  for (let index = 0; index < names.length; index++) {
    const name = names[index];
    if (typeof name !== "string") throw wrongArgument("each name", "a string", name);
    const length = countUnits(name);
    sieve |= 1 << (length + 2 + (length === 0 ? Byte.Quote : unitAt(name, 0)));
  }
  return sieve;
}
