// The phrases that the messages of codecs and schemas share.

import { describe } from "../core/arguments.js";

/** A count with its noun, such as "1 element" or "2 elements". */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

const HIGH_SURROGATE = /[\ud800-\udbff]/;

export function countCodePoints(text: string): number {
  // An engine answers this at once for a string that it stores in one byte for each character.
  if (!HIGH_SURROGATE.test(text)) return text.length;
  let count = 0;
  for (let at = 0; at < text.length; count++)
    at += (text.codePointAt(at) as number) > 0xffff ? 2 : 1;
  return count;
}

/** Stands for a string in a message that must not quote it, since it may be a password or a key. */
export function concealed(text: string): string {
  return text === "" ? '""' : `a string of ${counted(countCodePoints(text), "character")}`;
}

const MAX_LISTED = 8;

/** Names the values that may stand somewhere, or the first few of them. */
export function listOf<T>(values: readonly T[], show: (value: T) => string = describe): string {
  const shown = values.slice(0, MAX_LISTED).map((value) => show(value));
  const last =
    values.length > shown.length ? `${values.length - shown.length} others` : shown.pop();
  return shown.length === 0 ? `${last}` : `${shown.join(", ")} or ${last}`;
}

/** A longer text is no name that somebody typed, and would be slow to compare. */
const MAX_COMPARED = 64;

/**
 * The end of a message that suggests the known string which `found` is a likely misspelling of, such
 * as `; did you mean "port"?`, or else "". It looks at every known value, so call it only for an error
 * that will be shown, and not while an alternative is being tried.
 */
export function didYouMean(found: unknown, known: Iterable<unknown>): string {
  if (typeof found !== "string" || found.length > MAX_COMPARED) return "";
  const typed = found.toLowerCase();
  let nearest: string | undefined;
  // One slip is allowed for every three characters, and at most two. Case does not count.
  let allowed = Math.min(2, Math.floor(found.length / 3));
  for (const name of known) {
    if (typeof name !== "string" || Math.abs(name.length - found.length) > allowed) continue;
    if (name === found) return "";
    while (allowed >= 0 && isWithin(allowed, typed, name.toLowerCase())) {
      nearest = name;
      allowed--;
    }
  }
  return nearest === undefined ? "" : `; did you mean ${describe(nearest)}?`;
}

/** Whether so many slips turn `a` into `b`. A slip adds, drops or changes a character, or swaps two. */
function isWithin(slips: number, a: string, b: string): boolean {
  if (a === b) return true;
  if (slips === 0) return false;
  let at = 0;
  while (a[at] === b[at]) at++;
  const goesOn = (skipA: number, skipB: number): boolean =>
    isWithin(slips - 1, a.slice(at + skipA), b.slice(at + skipB));
  const isSwap = a[at] === b[at + 1] && a[at + 1] === b[at];
  return goesOn(1, 1) || goesOn(1, 0) || goesOn(0, 1) || (isSwap && goesOn(2, 2));
}

/** The reason to refuse an element that equals the one at an earlier index. */
export function repeatOf(earlier: number): string {
  return `expected distinct elements, but this repeats the one at ${earlier}`;
}
