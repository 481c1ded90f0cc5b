// The one rule for a number of no declared type: a bigint if it is an integer literal outside the safe
// range, and otherwise the nearest double.
import { isNonFinite } from "./non-finite.js";
import { readFloat64 } from "./read-float.js";
import { isIntegerLiteral, MaxDigits, readBigInteger } from "./read-integer.js";
import type { Bytes } from "./read-string.js";

/**
 * Up to this magnitude the result is always the nearest double, so a caller that already has it can
 * use it.
 */
export const MAX_ORDINARY: number = 0x1f_ffff_ffff_ffff;

/** The value of a checked number by that rule, or `undefined` if it is too large. */
export function readExactNumber(
  source: Bytes,
  start: number,
  stop: number,
  nearest: number = readFloat64(source, start, stop),
): number | bigint | undefined {
  if (Math.abs(nearest) > MAX_ORDINARY && isIntegerLiteral(source.view, start, stop)) {
    return readBigInteger(source, start, stop, MaxDigits.BigInt);
  }
  return Number.isFinite(nearest) || isNonFinite(source.view, stop) ? nearest : undefined;
}
