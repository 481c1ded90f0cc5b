// Passing the members of an object up to one that is wanted.
import { wrongArgument } from "../arguments.js";
import { Kind } from "../kind.js";
import { Byte } from "../wire/byte.js";
import { readName } from "../wire/name-cache.js";
import { countUnits, unitAt } from "../wire/units.js";
import type { Cursor } from "./cursor.js";

/**
 * Reads on to one of the names of the container open at `depth` and returns its index, or to the
 * end and returns -1. Returns `undefined` if pushed input has run dry; it can then be called again.
 */
export function skipTo(
  cursor: Cursor,
  depth: number,
  names: readonly string[],
): number | undefined {
  const sieve = sieveOf(names);
  for (;;) {
    cursor.sieve = sieve;
    const more = cursor.advance(depth - 1);
    cursor.sieve = 0;
    if (!more) return undefined;
    const { kind, level } = cursor;
    if (level.depth < depth || kind === Kind.EOF) return -1;
    if (kind !== Kind.Name || level.depth > depth) continue;
    const index = names.indexOf(readName(cursor.window, cursor.start, cursor.stop, cursor.content));
    if (index >= 0) return index;
  }
}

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
