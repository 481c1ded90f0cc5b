// Comparing and dividing numbers as the decimals that they are written as. No exponent is expanded.

import { type Decimal, parseDecimal } from "../core/bytes/decimal.js";
import { isNumberText } from "../core/bytes/scan-number.js";
import { RawNumber } from "./raw-number.js";

export interface ExactNumber extends Decimal {
  /** The number as JSON. */
  readonly text: string;
  /** -1, 0 or 1. */
  readonly sign: number;
}

/** `text` must be a JSON number. */
export function exactNumber(text: string): ExactNumber {
  const { digits, exponent } = parseDecimal(text);
  return { text, digits, exponent, sign: digits === "" ? 0 : text[0] === "-" ? -1 : 1 };
}

/** The exact value of a finite `number`, a `bigint` or a `RawNumber`. A `number` is its shortest decimal. */
export function toExact(value: unknown): ExactNumber | undefined {
  if (Number.isFinite(value) || typeof value === "bigint") return exactNumber(String(value));
  return value instanceof RawNumber && isNumberText(value.text)
    ? exactNumber(value.text)
    : undefined;
}

/** A string that is the same for all spellings of one number. */
export function numberKey({ sign, digits, exponent }: ExactNumber): string {
  return `${sign < 0 ? "-" : ""}${digits}e${exponent}`;
}

/** Negative if `a` is less than `b`, positive if it is greater, and otherwise zero. */
export function compare(a: ExactNumber, b: ExactNumber): number {
  if (a.sign !== b.sign) return a.sign - b.sign;
  const places = a.digits.length + a.exponent - (b.digits.length + b.exponent);
  return a.sign * (places || Number(a.digits > b.digits) - Number(a.digits < b.digits));
}

export function isMultiple(number: ExactNumber, divisor: ExactNumber): boolean {
  if (number.sign === 0) return true;
  // The digits do not end in 0, so dividing them by a power of ten leaves a fraction.
  const zeros = number.exponent - divisor.exponent;
  if (!(zeros >= 0)) return false;
  // Zeros add only factors of 2 and 5, and the divisor has fewer than four of those for each digit.
  const digits = number.digits + "0".repeat(Math.min(zeros, 4 * divisor.digits.length));
  return BigInt(digits) % BigInt(divisor.digits) === 0n;
}

/** Whether a number is the shortest decimal of a double, so that reading it as one loses nothing. */
export function isDouble(number: ExactNumber): boolean {
  const nearest = toExact(Number(number.text));
  return nearest !== undefined && compare(nearest, number) === 0;
}

/** A decimal of up to so many digits is the shortest decimal of its double, unless that is subnormal. */
export const DOUBLE_DIGITS: number = 15;

/**
 * A test that recognizes most of the doubles whose shortest decimal is a multiple of `divisor`, and needs
 * no decimal. Where it gives false, ask {@link isMultiple}.
 */
export function quickMultipleTest(divisor: ExactNumber): (double: number) => boolean {
  const places = Math.max(0, -divisor.exponent);
  if (places > DOUBLE_DIGITS) return () => false;
  // Both numbers are counted in the divisor's last decimal place, such as cents, which makes them integers.
  const scale = Number(`1e${places}`);
  const step = Number(`${divisor.digits}e${divisor.exponent + places}`);
  const limit = 10 ** DOUBLE_DIGITS;
  return (double) => {
    const count = Math.round(double * scale);
    return Math.abs(count) < limit && count / scale === double && count % step === 0;
  };
}
