// Reading times (RFC 3339 section 5.6) from the unescaped bytes of a string.
//
//     2024-02-29T12:00:00.5+01:00
//     0    5  8  11 14 17 20

import { Byte } from "./byte.js";
import type { Bytes } from "./read-string.js";

/** An instant, and the offset from UTC that it was written with. */
export interface Timestamp {
  /** Whole seconds since 1970-01-01T00:00:00Z, rounded down. */
  seconds: number;
  /** 0 to 999,999,999 nanoseconds after `seconds`. */
  nanos: number;
  /** Minutes ahead of UTC. */
  offsetMinutes: number;
}

export const enum Letter {
  T = 0x54,
  Z = 0x5a,
}

// Years are counted from March, which puts the leap day last. Every five months then have 153 days.
export const enum Days {
  /** From 1 March of the year -400, which is before any time here, to 1 January 1970. */
  BeforeEpoch = 865_565,
  In400Years = 146_097,
  In4Years = 1461,
}

export const SECONDS_IN_DAY = 86_400;

function daysSinceEpoch(year: number, month: number, day: number): number {
  const years = year + (month > 2 ? 400 : 399);
  const months = month > 2 ? month - 3 : month + 9;
  const leapDays = (years >> 2) - ((years / 100) | 0) + ((years / 400) | 0);
  return 365 * years + leapDays + (((153 * months + 2) / 5) | 0) + day - 1 - Days.BeforeEpoch;
}

/** The value of two digits, or NaN, which fails every test of a range. */
function readPair(view: DataView, at: number): number {
  const tens = view.getUint8(at) - Byte.Zero;
  const units = view.getUint8(at + 1) - Byte.Zero;
  return tens >= 0 && tens <= 9 && units >= 0 && units <= 9 ? 10 * tens + units : Number.NaN;
}

function isLetter(view: DataView, at: number, letter: Letter): boolean {
  return (view.getUint8(at) & ~Byte.CaseBit) === letter;
}

/** The days since 1970 of a date such as 2024-02-29, or NaN. */
function readDate(view: DataView, at: number): number {
  const year = 100 * readPair(view, at) + readPair(view, at + 2);
  const month = readPair(view, at + 5);
  const day = readPair(view, at + 8);
  const hasDashes = view.getUint8(at + 4) === Byte.Minus && view.getUint8(at + 7) === Byte.Minus;
  if (!(hasDashes && year >= 0 && month >= 1 && month <= 12 && day >= 1)) return Number.NaN;
  const days = daysSinceEpoch(year, month, day);
  return day <= 28 || days < daysSinceEpoch(year, month + 1, 1) ? days : Number.NaN;
}

/** The minutes since midnight of a clock such as 23:59, or NaN. */
function readClock(view: DataView, at: number): number {
  const hour = readPair(view, at);
  const minute = readPair(view, at + 3);
  const isValid = hour < 24 && minute < 60 && view.getUint8(at + 2) === Byte.Colon;
  return isValid ? 60 * hour + minute : Number.NaN;
}

/** The nanoseconds of a point and its digits, or of no text at all. NaN if they are not whole. */
export function readFraction(view: DataView, start: number, stop: number): number {
  if (start === stop) return 0;
  if (stop - start < 2 || view.getUint8(start) !== Byte.Dot) return Number.NaN;
  let nanos = 0;
  for (let at = start + 1; at < stop; at++) {
    const digit = view.getUint8(at) - Byte.Zero;
    if (digit < 0 || digit > (at - start > 9 ? 0 : 9)) return Number.NaN;
    if (at - start <= 9) nanos = 10 * nanos + digit;
  }
  for (let digits = stop - start - 1; digits < 9; digits++) nanos *= 10;
  return nanos;
}

/** Refuses what the result cannot hold: leap seconds, and parts of a nanosecond. */
export function readTimestamp({ view }: Bytes, start: number, stop: number): Timestamp | undefined {
  if (stop - start < "0000-00-00T00:00:00Z".length) return undefined;
  let zone = stop - 1;
  let offsetMinutes = 0;
  if (!isLetter(view, zone, Letter.Z)) {
    zone = stop - "+00:00".length;
    const sign = view.getUint8(zone);
    if (sign !== Byte.Plus && sign !== Byte.Minus) return undefined;
    const offset = readClock(view, zone + 1);
    offsetMinutes = sign === Byte.Plus ? offset : 0 - offset;
  }
  const second = readPair(view, start + 17);
  const minutes = readClock(view, start + 11) - offsetMinutes;
  const seconds = SECONDS_IN_DAY * readDate(view, start) + 60 * minutes + second;
  const nanos = readFraction(view, start + 19, zone);
  const hasMarks = isLetter(view, start + 10, Letter.T) && view.getUint8(start + 16) === Byte.Colon;
  if (!hasMarks || second >= 60 || Number.isNaN(seconds + nanos)) return undefined;
  return { seconds, nanos: nanos | 0, offsetMinutes: offsetMinutes | 0 };
}
