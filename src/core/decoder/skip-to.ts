// Passing the members of an object up to one that is wanted.
import { wrongArgument } from "../arguments.js";
import { Byte } from "../bytes/byte.js";
import type { Bytes } from "../bytes/read-string.js";
import { Content } from "../bytes/scan-string.js";
import { countUnits, unitAt } from "../bytes/units.js";
import { entryName, lastEntryOf } from "../kernel/entries.js";
import { Entry, Head } from "../kernel/memory-map.js";
import type { Tape } from "../kernel/tape.js";
import { Kind } from "../kind.js";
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
    if (scanner.level.depth === depth && cursor.nextEntry() !== 0) passOnTape(cursor, sieve);
    // At this floor, each turn reads one name, or the whole of one value.
    if (!cursor.advance(depth)) return undefined;
    const { kind, level, window, start, stop, content } = scanner;
    if (level.depth < depth || kind === Kind.EOF) return -1;
    if (kind !== Kind.Name || level.depth > depth) continue;
    if (content === Content.Plain && !passesSieve(sieve, window, start, stop - start)) continue;
    const index = names.indexOf(nameOf(scanner));
    if (index >= 0) return index;
  }
}

/** Passes the members that are whole on the tape, up to the first that may be wanted. */
function passOnTape(cursor: Cursor, sieve: number): void {
  const end = cursor.endEntry() - Entry.Words;
  cursor.passItems(nextCandidate(cursor.tape(), cursor.nextEntry(), end, sieve), 0);
}

/**
 * Where a value is due, passes scalars, and objects that have none of the names, for as long as they
 * are whole on the tape. Returns how many it passed.
 */
export function passValuesWithout(cursor: Cursor, names: readonly string[]): number {
  let entry = cursor.nextEntry();
  if (entry === 0) return 0;
  const tape = cursor.tape();
  const { words } = tape;
  const end = cursor.endEntry();
  const sieve = sieveOf(names);
  let count = 0;
  for (; entry < end && !(words[entry + Entry.Head] & Head.ArrayOpen); count++) {
    const last = lastEntryOf(words, entry);
    if (last === 0 || hasMember(tape, entry + Entry.Words, last, names, sieve)) break;
    entry = last + Entry.Words;
  }
  cursor.passItems(entry, count);
  return count;
}

/** Whether one of the whole members from `first` to `end` has one of the names. */
function hasMember(
  tape: Tape,
  first: number,
  end: number,
  names: readonly string[],
  sieve: number,
): boolean {
  let entry = nextCandidate(tape, first, end, sieve);
  while (entry < end && !names.includes(entryName(tape, entry))) {
    const next = lastEntryOf(tape.words, entry + Entry.Words) + Entry.Words;
    entry = nextCandidate(tape, next, end, sieve);
  }
  return entry < end;
}

/** The entry of the first member from `first` on that may be wanted, or is not whole before `end`. */
function nextCandidate(tape: Tape, first: number, end: number, sieve: number): number {
  const { words } = tape;
  let entry = first;
  while (entry < end) {
    const head = words[entry + Entry.Head];
    if ((head & (Head.Name | Head.Content)) !== Head.Name) break;
    if (passesSieve(sieve, tape, words[entry + Entry.Start], head >> Head.LengthShift)) break;
    const last = lastEntryOf(words, entry + Entry.Words);
    if (last === 0) break;
    entry = last + Entry.Words;
  }
  return entry;
}

function passesSieve(sieve: number, { view }: Bytes, start: number, size: number): boolean {
  return (sieve & (1 << (size + view.getUint8(start + 1)))) !== 0;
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
