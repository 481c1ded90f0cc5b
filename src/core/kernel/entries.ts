// The extents and the values of the entries on the tape.
import { decodeUtf16 } from "../bytes/host.js";
import { readFloat64 } from "../bytes/read-float.js";
import { readAscii } from "../bytes/read-string.js";
import { Area, Entry, Head } from "./memory-map.js";
import type { Tape } from "./tape.js";

/** An entry's kind, flags and length, as the bits of {@link Head}. */
export function headAt(words: Int32Array, entry: number): number {
  return words[entry + Entry.Head];
}

/** The address of an entry's first byte. */
export function startOf(words: Int32Array, entry: number): number {
  return words[entry + Entry.Start];
}

/** The address after an entry's last byte. */
export function stopOf(words: Int32Array, entry: number): number {
  return words[entry + Entry.Start] + (words[entry + Entry.Head] >> Head.LengthShift);
}

/** For a bracket, its partner's entry, and for a name, its id. It is 0 if there is none. */
export function linkOf(words: Int32Array, entry: number): number {
  return words[entry + Entry.Link];
}

/** The number of elements of an array that is whole on the tape. */
export function countOf(words: Int32Array, opener: number): number {
  return words[opener + Entry.Count];
}

/** The kernel's value of a number. It is NaN if the host must convert it, as {@link entryNumber} does. */
export function doubleAt(doubles: Float64Array, entry: number): number {
  return doubles[(entry + Entry.Value) >> 1];
}

/** Whether the boolean with this head is `true`. */
export function isTrue(head: number): boolean {
  return head >> Head.LengthShift === "true".length;
}

/** The entry after the value that starts at `entry`, which must be whole on the tape. */
export function entryAfter(words: Int32Array, entry: number): number {
  const isOpener = words[entry + Entry.Head] & Head.Openers;
  return (isOpener ? words[entry + Entry.Link] : entry) + Entry.Words;
}

/** The first entry of the value that ends with `last`, or 0 if that is not on the tape. */
export function firstEntryOf(words: Int32Array, last: number): number {
  return words[last + Entry.Head] & Head.Closers ? words[last + Entry.Link] : last;
}

/** The last entry of the value that starts with `first`, or 0 if no whole value does. */
export function lastEntryOf(words: Int32Array, first: number): number {
  const head = words[first + Entry.Head];
  if (head & Head.Openers) return words[first + Entry.Link];
  return head & Head.Closers ? 0 : first;
}

/** The unescaped text of a string or a name. */
export function entryText(tape: Tape, entry: number): string {
  const head = tape.words[entry + Entry.Head];
  const start = tape.words[entry + Entry.Start] + 1;
  const length = (head >> Head.LengthShift) - 2;
  if (head & Head.Content) return decodeText(tape, start, start + length);
  const { strings } = tape;
  // JavaScript makes the very shortest strings faster by itself.
  return strings !== undefined && length > 3 && length <= strings.maxAscii
    ? strings.fromAscii(start, length)
    : readAscii(tape, start, start + length);
}

function decodeText({ kernel, strings, output }: Tape, start: number, stop: number): string {
  const size = kernel.decodeText(start, stop) - Area.Output;
  return strings !== undefined && size >> 1 <= strings.maxUtf16
    ? strings.fromUtf16(Area.Output, size >> 1)
    : decodeUtf16(output, size);
}

/** The same for a name, which is made only once if it has an id. */
export function entryName(tape: Tape, entry: number): string {
  return tape.names[tape.words[entry + Entry.Link]] ?? learnName(tape, entry);
}

function learnName(tape: Tape, entry: number): string {
  const id = tape.words[entry + Entry.Link];
  const name = entryText(tape, entry);
  if (id !== 0) tape.names[id] = name;
  return name;
}

/** The double nearest to a number, which is infinite on overflow. */
export function entryNumber(tape: Tape, entry: number): number {
  const value = doubleAt(tape.doubles, entry);
  return Number.isNaN(value) ? convertNumber(tape, entry) : value;
}

function convertNumber(tape: Tape, entry: number): number {
  return readFloat64(tape, startOf(tape.words, entry), stopOf(tape.words, entry));
}
