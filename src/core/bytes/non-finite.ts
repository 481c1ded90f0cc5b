// The three words that `allowNonFinite` accepts as numbers.
import { Byte } from "./byte.js";

export const NON_FINITE_WORDS: readonly string[] = ["NaN", "Infinity", "-Infinity"];

/** Returns the offset after the word that starts at `start`, or -1 if none is there in full. */
export function scanNonFinite(view: DataView, start: number, end: number): number {
  for (const word of NON_FINITE_WORDS) {
    let at = start;
    while (at < end && view.getUint8(at) === word.charCodeAt(at - start)) at++;
    if (at - start === word.length) return at;
  }
  return -1;
}

/** Whether the checked number that ends at `stop` is one of the words. Any other ends in a digit. */
export function isNonFinite(view: DataView, stop: number): boolean {
  return view.getUint8(stop - 1) > Byte.Nine;
}
