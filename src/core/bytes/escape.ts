// Escape sequences, RFC 8259 section 7.
import { Byte } from "./byte.js";
import { isHighSurrogate, isLowSurrogate, joinSurrogates } from "./utf8.js";

/** What {@link readEscape} returns in place of a code point. */
export const enum BadEscape {
  Malformed = -1,
  /** The bytes end before the escape is decided. */
  Cut = -2,
}

const LETTERS = '"\\/bfnrt';
const MEANINGS = '"\\/\b\f\n\r\t';

function tabulate(from: string, to: string): Uint8Array {
  const table = new Uint8Array(256);
  for (let at = 0; at < from.length; at++) table[from.charCodeAt(at)] = to.charCodeAt(at);
  return table;
}

/** For each byte, what it stands for after a backslash, or 0. */
export const MEANING_OF: Uint8Array = /* @__PURE__ */ tabulate(LETTERS, MEANINGS);
const LETTER_OF = /* @__PURE__ */ tabulate(MEANINGS, LETTERS);

function hexValue(byte: number): number {
  if (byte >= Byte.Zero && byte <= Byte.Nine) return byte - Byte.Zero;
  const letter = byte | Byte.CaseBit;
  return letter >= Byte.LowerA && letter <= Byte.LowerF ? letter - Byte.LowerA + 10 : -1;
}

/** The code unit of the `\uXXXX` at `at`, or a {@link BadEscape}. */
function readUnit(view: DataView, at: number, end: number): number {
  if (at < end && view.getUint8(at) !== Byte.Backslash) return BadEscape.Malformed;
  if (at + 1 < end && view.getUint8(at + 1) !== Byte.LowerU) return BadEscape.Malformed;
  let unit = 0;
  for (let next = at + 2; next < at + 6; next++) {
    if (next >= end) return BadEscape.Cut;
    const digit = hexValue(view.getUint8(next));
    if (digit < 0) return BadEscape.Malformed;
    unit = (unit << 4) | digit;
  }
  return unit;
}

/**
 * The code point of the escape whose backslash is at `at`, or a {@link BadEscape}. The escapes of
 * a surrogate pair count as one; a surrogate with no partner is returned as it is.
 */
export function readEscape(view: DataView, at: number, end: number): number {
  if (at + 1 >= end) return BadEscape.Cut;
  const letter = view.getUint8(at + 1);
  if (letter !== Byte.LowerU) return MEANING_OF[letter] || BadEscape.Malformed;
  const unit = readUnit(view, at, end);
  if (!isHighSurrogate(unit)) return unit;
  const partner = readUnit(view, at + 6, end);
  if (partner === BadEscape.Cut) return partner;
  return isLowSurrogate(partner) ? joinSurrogates(unit, partner) : unit;
}

/** The number of bytes in the escape at `at`, for which {@link readEscape} gave `code`. */
export function escapeLength(view: DataView, at: number, code: number): number {
  if (view.getUint8(at + 1) !== Byte.LowerU) return 2;
  return code > 0xffff ? 12 : 6;
}

/** Writes the escape of a code unit as `JSON.stringify` does, and returns the offset after it. */
export function putEscape(view: DataView, at: number, unit: number): number {
  const letter = unit < Byte.FirstNonAscii ? LETTER_OF[unit] : 0;
  view.setUint8(at, Byte.Backslash);
  view.setUint8(at + 1, letter || Byte.LowerU);
  if (letter) return at + 2;
  for (let digit = 0; digit < 4; digit++) {
    view.setUint8(at + 5 - digit, "0123456789abcdef".charCodeAt((unit >> (4 * digit)) & 15));
  }
  return at + 6;
}
