// Finding and checking the end of a number, RFC 8259 section 6.

import { Byte, firstMarkedByte, Word } from "./byte.js";
import { countUnits, unitAt } from "./units.js";

const enum Part {
  Whole,
  Fraction,
  Exponent,
}

export function isDigit(byte: number): boolean {
  return byte >= Byte.Zero && byte <= Byte.Nine;
}

/** Marks the bytes that are not digits. Only the first mark is exact. */
export function markNonDigits(word: number): number {
  return ((word + 0x46464646) | (word - Word.Zeros)) & Word.HighBits;
}

/** Passes a run of digits. */
export function skipDigits(view: DataView, from: number, end: number): number {
  let at = from;
  for (; at + 4 <= end; at += 4) {
    const marks = markNonDigits(view.getInt32(at, true));
    if (marks !== 0) return at + firstMarkedByte(marks);
  }
  while (at < end && isDigit(view.getUint8(at))) at++;
  return at;
}

/**
 * Returns the offset after the number that starts at `start`, which is before `end`. If a digit is
 * missing at some offset, returns `-1 - offset`.
 */
export function scanNumber(view: DataView, start: number, end: number): number {
  let at = view.getUint8(start) === Byte.Minus ? start + 1 : start;
  // One loop for the three runs of digits keeps this small enough for the engine to inline.
  for (let part = Part.Whole; ; at++) {
    const digits = at;
    at = skipDigits(view, at, end);
    if (at === digits) return -1 - at;
    if (part === Part.Whole && at > digits + 1 && view.getUint8(digits) === Byte.Zero) {
      return digits + 1;
    }
    const next = at < end ? view.getUint8(at) : 0;
    if (next === Byte.Dot && part === Part.Whole) {
      part = Part.Fraction;
    } else if ((next | Byte.CaseBit) === Byte.LowerE && part !== Part.Exponent) {
      part = Part.Exponent;
      const sign = at + 1 < end ? view.getUint8(at + 1) : 0;
      if (sign === Byte.Plus || sign === Byte.Minus) at++;
    } else {
      return at;
    }
  }
}

/** Whether the bytes are one number and nothing else. */
export function isNumber(view: DataView, start: number, stop: number): boolean {
  return start < stop && scanNumber(view, start, stop) === stop;
}

const scratch = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(64));

/** Whether the text is one number and nothing else. */
export function isNumberText(text: string): boolean {
  const length = countUnits(text);
  const view = length <= 64 ? scratch : new DataView(new ArrayBuffer(length));
  for (let at = 0; at < length; at++) view.setUint8(at, Math.min(unitAt(text, at), 0xff));
  return isNumber(view, 0, length);
}
