// Integers from checked numbers, judged by value and never rounded.
import { Byte } from "./byte.js";
import { readDecimal } from "./decimal.js";
import { isNonFinite } from "./non-finite.js";
import type { Bytes } from "./read-string.js";
import { skipDigits } from "./scan-number.js";

export const enum MaxDigits {
  /** Any integer of this many digits is exact in a double. */
  Exact = 15,
  Safe = 16,
  Uint64 = 20,
  /** Converting digits to a bigint takes more than linear time, so it needs a bound. */
  BigInt = 10_000,
}

function afterSign(view: DataView, start: number): number {
  return view.getUint8(start) === Byte.Minus ? start + 1 : start;
}

/** The value of up to 15 digits, or -1 if there is any other byte among them. */
function readDigits(view: DataView, start: number, stop: number): number {
  let value = 0;
  for (let at = start; at < stop; at++) {
    const digit = view.getUint8(at) - Byte.Zero;
    if (digit < 0 || digit > 9) return -1;
    value = value * 10 + digit;
  }
  return value;
}

/** Whether the number has no fraction and no exponent. */
export function isIntegerLiteral(view: DataView, start: number, stop: number): boolean {
  return skipDigits(view, afterSign(view, start), stop) === stop;
}

/** The number as a safe integer, or NaN. */
export function readSafeInteger(source: Bytes, start: number, stop: number): number {
  const first = afterSign(source.view, start);
  const short = stop - first <= MaxDigits.Exact ? readDigits(source.view, first, stop) : -1;
  // Subtracting from zero, unlike negating, never gives -0.
  if (short >= 0) return first === start ? short : 0 - short;
  const value = Number(readBigInteger(source, start, stop, MaxDigits.Safe));
  return Number.isSafeInteger(value) ? value : Number.NaN;
}

/** The number as an integer, unless it has a fraction or more than `maxDigits` digits. */
export function readBigInteger(
  source: Bytes,
  start: number,
  stop: number,
  maxDigits: number,
): bigint | undefined {
  const first = afterSign(source.view, start);
  let magnitude =
    stop - first <= Math.min(maxDigits, MaxDigits.Uint64)
      ? readUint64(source.view, first, stop)
      : undefined;
  if (magnitude === undefined) {
    if (isNonFinite(source.view, stop)) return undefined;
    const { digits, exponent } = readDecimal(source, start, stop);
    if (exponent < 0 || digits.length + exponent > maxDigits) return undefined;
    magnitude = BigInt(digits) * 10n ** BigInt(exponent);
  }
  return first === start ? magnitude : -magnitude;
}

const halves = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** The value of up to 20 digits, unless there is any other byte among them or it passes 64 bits. */
function readUint64(view: DataView, start: number, stop: number): bigint | undefined {
  const middle = Math.max(start, stop - 9);
  const billions = readDigits(view, start, middle);
  const units = readDigits(view, middle, stop);
  // Wrapping arithmetic gives the low half exactly, and then a rounded sum is enough for the high.
  const low = (Math.imul(billions, 1e9) + units) >>> 0;
  const high = Math.round((billions * 1e9 + units - low) / 0x1_0000_0000);
  if (billions < 0 || units < 0 || high > 0xffff_ffff) return undefined;
  halves.setUint32(0, high);
  halves.setUint32(4, low);
  return halves.getBigUint64(0);
}
