// Floats from checked numbers, rounded once, to nearest even.

import { Byte, Word } from "./byte.js";
import { readDecimal } from "./decimal.js";
import { breakFloat32Tie, isFloat32Tie } from "./float32-ties.js";
import { isNonFinite } from "./non-finite.js";
import { POWERS_OF_TEN, Power, scaleExactly } from "./powers.js";
import { type Bytes, readAscii } from "./read-string.js";
import { markNonDigits } from "./scan-number.js";

/** The value of a word of four digits. */
function fourDigits(word: number): number {
  const digits = word - Word.Zeros;
  const pairs = (Math.imul(digits, 10) + (digits >> 8)) & 0x00ff00ff;
  return (pairs & 0xff) * 100 + (pairs >> 16);
}

/** The nearest double, which is infinite on overflow. */
export function readFloat64(source: Bytes, start: number, stop: number): number {
  const { view } = source;
  const negative = view.getUint8(start) === Byte.Minus;
  let at = negative ? start + 1 : start;
  // The first 15 bytes give digits that one double holds exactly.
  const headEnd = Math.min(stop, at + 15);
  let head = 0;
  let point = -1;
  while (at < headEnd) {
    const digit = view.getUint8(at) - Byte.Zero;
    if (digit > 9) break;
    at++;
    if (digit >= 0) {
      head = head * 10 + digit;
      continue;
    }
    point = at;
    for (; at + 4 <= headEnd; at += 4) {
      const word = view.getInt32(at, true);
      if (markNonDigits(word) !== 0) break;
      head = head * 10_000 + fourDigits(word);
    }
  }
  let value = head;
  if (at < stop) value = readRest(source, start, at, stop, head, point);
  else if (point >= 0) value = head / POWERS_OF_TEN[stop - point];
  return negative ? -value : value;
}

/** Finishes the magnitude of a long number, one with an exponent or a word, from `from` on. */
function readRest(
  source: Bytes,
  start: number,
  from: number,
  stop: number,
  head: number,
  headPoint: number,
): number {
  const { view } = source;
  if (isNonFinite(view, stop)) return stop - start === "NaN".length ? Number.NaN : Infinity;
  let point = headPoint;
  let tail = 0;
  let tailDigits = 0;
  let at = from;
  for (; at < stop; at++) {
    const digit = view.getUint8(at) - Byte.Zero;
    if (digit > 9) break;
    if (digit < 0) point = at + 1;
    else if (++tailDigits <= 9) tail = tail * 10 + digit;
  }
  const exponent =
    (at < stop ? readExponent(view, at + 1, stop) : 0) - (point < 0 ? 0 : at - point);
  const value = tailDigits <= 9 ? joinAndScale(head, tail, tailDigits, exponent) : Number.NaN;
  return Number.isNaN(value) ? Math.abs(Number(readAscii(source, start, stop))) : value;
}

function readExponent(view: DataView, start: number, stop: number): number {
  const sign = view.getUint8(start);
  let exponent = 0;
  for (let at = sign < Byte.Zero ? start + 1 : start; at < stop; at++) {
    exponent = Math.min(exponent * 10 + view.getUint8(at) - Byte.Zero, 99_999);
  }
  return sign === Byte.Minus ? 0 - exponent : exponent;
}

/** The double nearest to the digits of `head`, then of `tail`, times 10^exponent; or NaN. */
function joinAndScale(head: number, tail: number, tailDigits: number, exponent: number): number {
  const shift = POWERS_OF_TEN[tailDigits];
  // Split at 2^25, each part of the head times 10^9 is exact, and so is adding the tail to the lower.
  const upper = Math.floor(head / 0x2000000) * 0x2000000;
  const large = upper * shift;
  const small = (head - upper) * shift;
  const sum = large + small;
  const high = sum + tail;
  const low = large - sum + small + (sum - high + tail);
  // Clinger's case: both operands are exact, so the one operation rounds correctly.
  if (low === 0 && Math.abs(exponent) <= Power.MaxExact) {
    return exponent < 0 ? high / POWERS_OF_TEN[-exponent] : high * POWERS_OF_TEN[exponent];
  }
  return scaleExactly(high, low, exponent);
}

/** The nearest 32-bit float, which is infinite on overflow. */
export function readFloat32(source: Bytes, start: number, stop: number): number {
  const double = readFloat64(source, start, stop);
  if (!isFloat32Tie(Math.abs(double))) return Math.fround(double);
  const { digits, exponent } = readDecimal(source, start, stop);
  return breakFloat32Tie(double, digits, exponent);
}
