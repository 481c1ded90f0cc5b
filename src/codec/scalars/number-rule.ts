// Taking a `number` from the tape.

import { readFloat32 } from "../../core/bytes/read-float.js";
import { MaxDigits, readSafeInteger } from "../../core/bytes/read-integer.js";
import { doubleAt, entryNumber, Head, headAt, startOf, stopOf } from "../../core/internal.js";
import { miss, type TapeReader } from "../reading/tape-reader.js";

/** Which numbers a codec accepts. It is data, so that one loop can read an array of any of them. */
export interface NumberRule {
  /** The kernel's double is used as it is only if the entry's head has all of these bits. */
  readonly requiredBits: number;
  /**
   * Added to that double, to settle the sign of zero with no branch. It is 0 for integers, which turns
   * -0 into 0, and -0 for floats, which leaves every number as it is.
   */
  readonly zero: number;
  readonly min: number;
  readonly max: number;
  /** Gives the value of any other number, or NaN if it has none. */
  readonly convert: (from: TapeReader, entry: number) => number;
}

/** No entry has every kind, so with these `requiredBits` each number goes to `convert`. */
const NEVER_READY = Head.Kind;

export function floatRule(bits: 32 | 64, min: number, max: number): NumberRule {
  return {
    // Rounding the kernel's double to 32 bits would round twice, so a 32-bit float is read from its text.
    requiredBits: bits === 64 ? Head.Number : NEVER_READY,
    zero: -0,
    min,
    max,
    convert: bits === 64 ? convertFloat64 : convertFloat32,
  };
}

export function integerRule(min: number, max: number): NumberRule {
  return { requiredBits: Head.Number | Head.Integer, zero: 0, min, max, convert: convertInteger };
}

export function takeNumber(from: TapeReader, entry: number, rule: NumberRule): number {
  const value = doubleAt(from.doubles, entry);
  const isReady = (headAt(from.words, entry) & rule.requiredBits) === rule.requiredBits;
  if (isReady && value >= rule.min && value <= rule.max) return value + rule.zero;
  return convertNumber(from, entry, rule);
}

function convertNumber(from: TapeReader, entry: number, { convert, min, max }: NumberRule): number {
  if (!(headAt(from.words, entry) & Head.Number)) miss();
  const value = convert(from, entry);
  return value >= min && value <= max ? value : miss();
}

function convertFloat64(from: TapeReader, entry: number): number {
  return entryNumber(from.tape, entry);
}

function convertFloat32(from: TapeReader, entry: number): number {
  return readFloat32(from.tape, startOf(from.words, entry), stopOf(from.words, entry));
}

function convertInteger(from: TapeReader, entry: number): number {
  const start = startOf(from.words, entry);
  const stop = stopOf(from.words, entry);
  const value = doubleAt(from.doubles, entry);
  // Many programs write 1 as 1.0. If a short text gives an integer, it is exactly that integer: it has
  // too few digits to be rounded, and too short an exponent to underflow to zero.
  const exactLength = value === 0 ? "1e-99".length : MaxDigits.Exact;
  if (Number.isSafeInteger(value) && stop - start <= exactLength) return value + 0;
  return readSafeInteger(from.tape, start, stop);
}
