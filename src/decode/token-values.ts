// The values of tokens. Each comes from the tape if the token is the one taken from it last, which
// is the usual case, and otherwise from the token's own bytes.
import type { Window } from "../input/window.js";
import { entryName, entryText } from "../tape/entries.js";
import { Field, Head } from "../tape/layout.js";
import { runningTape, type Tape } from "../tape/tape.js";
import { readName } from "../wire/name-cache.js";
import { readFloat64 } from "../wire/read-float.js";
import { readSafeInteger } from "../wire/read-integer.js";
import { readAscii, readString } from "../wire/read-string.js";
import { Content } from "../wire/scan-string.js";

/** The tape, if its current entry is the token at `start`. */
function tapeAt(window: Window, start: number): Tape | undefined {
  const tape = runningTape();
  return tape?.currentStart === start && window.run === tape.run ? tape : undefined;
}

export function nameAt(window: Window, start: number, stop: number, content: Content): string {
  const tape = tapeAt(window, start);
  return tape ? entryName(tape, tape.current) : readName(window, start, stop, content);
}

export function stringAt(window: Window, start: number, stop: number, content: Content): string {
  if (content === Content.Plain) return readAscii(window, start + 1, stop - 1);
  const tape = tapeAt(window, start);
  return tape ? entryText(tape, tape.current) : readString(window, start + 1, stop - 1, content);
}

/** The nearest double, which is infinite on overflow. */
export function floatAt(window: Window, start: number, stop: number): number {
  const tape = tapeAt(window, start);
  const value = tape ? tape.doubles[(tape.current + Field.Value) >> 1] : Number.NaN;
  return Number.isNaN(value) ? readFloat64(window, start, stop) : value;
}

/** The number as a safe integer, or NaN. */
export function safeIntegerAt(window: Window, start: number, stop: number): number {
  const tape = tapeAt(window, start);
  if (!tape || !(tape.words[tape.current + Field.Head] & Head.Integer)) {
    return readSafeInteger(window, start, stop);
  }
  const value = tape.doubles[(tape.current + Field.Value) >> 1];
  // Adding zero turns -0 into 0.
  return Math.abs(value) <= Number.MAX_SAFE_INTEGER ? value + 0 : Number.NaN;
}
