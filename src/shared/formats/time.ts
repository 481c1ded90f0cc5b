// Writing times (RFC 3339 section 5.6) straight to bytes.
import { Byte } from "../../core/bytes/byte.js";
import { Days, Letter, SECONDS_IN_DAY, type Timestamp } from "../../core/bytes/timestamp.js";
import type { DirectWriter } from "../writing/direct-writer.js";
import { room } from "../writing/put-tokens.js";

/** Writes one byte, and then a number below 100 as two digits. */
function putPair(view: DataView, at: number, before: number, value: number): number {
  const tens = (value / 10) | 0;
  view.setUint8(at, before);
  view.setUint16(at + 1, ((Byte.Zero + tens) << 8) | (Byte.Zero + value - 10 * tens));
  return at + 3;
}

/** Writes a number below 1000 as three digits. */
function putTriple(view: DataView, at: number, value: number): number {
  const hundreds = (value / 100) | 0;
  return putPair(view, at, Byte.Zero + hundreds, value - 100 * hundreds);
}

/** Writes one byte, and then minutes as a clock such as 23:59. */
function putClock(view: DataView, at: number, before: number, minutes: number): number {
  const hours = (minutes / 60) | 0;
  return putPair(view, putPair(view, at, before, hours), Byte.Colon, minutes - 60 * hours);
}

/** Writes an opening quote and a date. */
function putDate(view: DataView, from: number, days: number): number {
  const quarterDays = 4 * (days + Days.BeforeEpoch) + 3;
  const centuries = (quarterDays / Days.In400Years) | 0;
  const inCentury = (quarterDays % Days.In400Years) | 3;
  const inYear = (inCentury % Days.In4Years) >> 2;
  const months = ((5 * inYear + 2) / 153) | 0;
  const year = 100 * centuries + ((inCentury / Days.In4Years) | 0) - (months < 10 ? 400 : 399);
  view.setUint8(from, Byte.Quote);
  view.setUint8(from + 1, Byte.Zero + ((year / 1000) | 0));
  let at = putTriple(view, from + 2, year % 1000);
  at = putPair(view, at, Byte.Minus, months < 10 ? months + 3 : months - 9);
  return putPair(view, at, Byte.Minus, inYear - (((153 * months + 2) / 5) | 0) + 1);
}

/** Writes nanoseconds as none, three, six or nine digits, with their point. */
export function putFraction(view: DataView, from: number, nanos: number): number {
  if (nanos === 0) return from;
  view.setUint8(from, Byte.Dot);
  let at = putTriple(view, from + 1, (nanos / 1_000_000) | 0);
  const rest = nanos % 1_000_000;
  if (rest === 0) return at;
  at = putTriple(view, at, (rest / 1000) | 0);
  return rest % 1000 === 0 ? at : putTriple(view, at, rest % 1000);
}

/** Writes, as a string, an instant whose local time lies in the years 0 to 9999. */
export function putTimestamp(out: DirectWriter, from: number, time: Timestamp): number {
  const { seconds, nanos, offsetMinutes } = time;
  const view = room(out, from, '"0000-00-00T00:00:00.000000000+00:00"'.length);
  const local = seconds + 60 * offsetMinutes;
  const days = Math.floor(local / SECONDS_IN_DAY) | 0;
  const inDay = (local - SECONDS_IN_DAY * days) | 0;
  let at = putClock(view, putDate(view, from, days), Letter.T, (inDay / 60) | 0);
  at = putFraction(view, putPair(view, at, Byte.Colon, inDay % 60), nanos | 0);
  if (offsetMinutes === 0) view.setUint8(at++, Letter.Z);
  else at = putClock(view, at, offsetMinutes < 0 ? Byte.Minus : Byte.Plus, Math.abs(offsetMinutes));
  view.setUint8(at, Byte.Quote);
  return at + 1;
}
