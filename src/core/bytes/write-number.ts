// Numbers as JavaScript prints them, written straight to bytes.

import { Byte, Word } from "./byte.js";
import { POWERS_OF_TEN, powerOfTen, scalingError } from "./powers.js";
import { countUnits, unitAt } from "./units.js";

/** Room enough for any number, and for the whole words that are written on the way. */
export const enum Room {
  Number = 40,
}

const bits = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** Each number below 100 as two digits. */
const PAIRS = /* @__PURE__ */ Uint16Array.from(
  { length: 100 },
  (_, value) => 0x3030 + ((value % 10) << 8) + Math.floor(value / 10),
);

/** Writes text known to be ASCII, and returns the offset after it, as all writers here do. */
export function putAscii(view: DataView, at: number, text: string): number {
  const length = countUnits(text);
  for (let index = 0; index < length; index++) view.setUint8(at + index, unitAt(text, index));
  return at + length;
}

/** Writes the last `length` of the four digits of a number below 10,000. */
function putDigits(view: DataView, at: number, value: number, length: number): number {
  const upper = (value / 100) | 0;
  const word = PAIRS[upper] | (PAIRS[value - upper * 100] << 16);
  view.setInt32(at, word >> (32 - 8 * length), true);
  return at + length;
}

function putUpToFourDigits(view: DataView, at: number, value: number): number {
  // Sign bits count the digits, where branches would often be mispredicted.
  const length = 1 + ((9 - value) >>> 31) + ((99 - value) >>> 31) + ((999 - value) >>> 31);
  return putDigits(view, at, value, length);
}

function putUpToEightDigits(view: DataView, at: number, value: number): number {
  if (value < 10_000) return putUpToFourDigits(view, at, value);
  const upper = (value / 10_000) | 0;
  return putDigits(view, putUpToFourDigits(view, at, upper), value - upper * 10_000, 4);
}

export function putEightDigits(view: DataView, at: number, value: number): number {
  const upper = (value / 10_000) | 0;
  return putDigits(view, putDigits(view, at, upper, 4), value - upper * 10_000, 4);
}

/** Writes a safe integer; `-0` as 0. */
export function putInteger(view: DataView, at: number, value: number): number {
  return value >= 0 && value < 10_000
    ? putUpToFourDigits(view, at, value | 0)
    : putAnyInteger(view, at, value);
}

function putAnyInteger(view: DataView, from: number, value: number): number {
  let at = from;
  if (value < 0) view.setUint8(at++, Byte.Minus);
  const magnitude = Math.abs(value);
  if (magnitude < 1e8) return putUpToEightDigits(view, at, magnitude | 0);
  const upper = Math.floor(magnitude / 1e8);
  return putEightDigits(
    view,
    putUpToEightDigits(view, at, upper | 0),
    (magnitude - upper * 1e8) | 0,
  );
}

/** Writes a finite double as the shortest text that reads back to it; `-0` keeps its sign. */
export function putFloat64(view: DataView, from: number, value: number): number {
  if (Number.isSafeInteger(value)) {
    return Object.is(value, -0) ? putAscii(view, from, "-0") : putInteger(view, from, value);
  }
  const magnitude = Math.abs(value);
  if (magnitude > 1e-6 && magnitude < 1e15) {
    view.setUint8(from, Byte.Minus);
    const stop = putFraction(view, value < 0 ? from + 1 : from, magnitude);
    if (stop >= 0) return stop;
  }
  return putAscii(view, from, String(value));
}

/** Distances below this, in units of the 17th digit, are left to the host to judge. */
const DOUBT = 1e-6;

/**
 * Writes a positive double that is no integer and needs no exponent, or returns -1.
 *
 * Scaled to 17 digits, every number within `reach` of it reads back to it, and `reach` is between
 * 0.5 and 12. So at most one multiple of 100 does, and that one is the shortest text. Failing that
 * the nearest multiple of 10 is, and failing that the nearest integer.
 */
function putFraction(view: DataView, at: number, value: number): number {
  bits.setFloat64(0, value);
  const biased = bits.getUint16(0) >> 4;
  // 1233 / 4096 is log10(2). The estimate of the digits before the point is right or one short.
  let whole = (((biased - 1023) * 1233) >> 12) + 1;
  if (value >= powerOfTen(whole)) whole++;
  const power = powerOfTen(17 - whole);
  const scaled = value * power;
  let upper = Math.floor(scaled / 1e8);
  const lower = scaled - upper * 1e8 + scalingError(value, 17 - whole, scaled);
  bits.setInt32(0, (biased - 53) << 20);
  bits.setInt32(4, 0);
  const reach = bits.getFloat64(0) * power;

  let digits = 0;
  for (let step = 2; step >= 0; step--) {
    const unit = POWERS_OF_TEN[step];
    digits = Math.floor(lower / unit + 0.5) * unit;
    const distance = Math.abs(digits - lower);
    if (distance > reach + DOUBT) continue;
    if (distance > Math.min(reach, unit / 2) - DOUBT) return -1;
    break;
  }
  const carry = Math.floor(digits / 1e8);
  upper += carry;
  if (upper < 1e8 || upper >= 1e9) return -1;
  return putSeventeenDigits(view, at, upper | 0, (digits - carry * 1e8) | 0, whole);
}

/** Writes nine digits and eight more, with the point after `whole` of them and no zeros at the end. */
function putSeventeenDigits(
  view: DataView,
  at: number,
  upper: number,
  lower: number,
  whole: number,
): number {
  const start = whole > 0 ? at + 1 : at + 2 - whole;
  view.setInt32(at, Word.Zeros, true);
  view.setInt32(at + 4, Word.Zeros, true);
  const first = (upper / 1e8) | 0;
  view.setUint8(start, Byte.Zero + first);
  let stop = putEightDigits(view, start + 1, upper - first * 1e8);
  if (lower !== 0 || whole > 8) stop = putEightDigits(view, stop, lower);
  for (let index = 0; index < whole; index++)
    view.setUint8(at + index, view.getUint8(start + index));
  const point = at + Math.max(whole, 1);
  view.setUint8(point, Byte.Dot);
  while (view.getUint8(stop - 1) === Byte.Zero) stop--;
  return stop;
}
