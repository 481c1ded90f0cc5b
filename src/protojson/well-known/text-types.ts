// The well-known types whose JSON form is a string: Timestamp, Duration and FieldMask.

import { Byte } from "../../core/bytes/byte.js";
import type { Bytes } from "../../core/bytes/read-string.js";
import { readFraction, readTimestamp } from "../../core/bytes/timestamp.js";
import { putInteger, Room } from "../../core/bytes/write-number.js";
import { Kind } from "../../core/kind.js";
import { putFraction, putTimestamp } from "../../shared/formats/time.js";
import { putString, room } from "../../shared/writing/put-tokens.js";
import { toInteger64 } from "../fields/numbers.js";
import { textReader } from "../fields/scalars.js";
import type { Mapping } from "../mapping.js";
import { asList, asWellKnown, wrongValue } from "../writing/message-output.js";

const enum Limit {
  /** 0001-01-01T00:00:00Z and 9999-12-31T23:59:59Z. */
  FirstSecond = -62_135_596_800,
  LastSecond = 253_402_300_799,
  /** 10,000 years. */
  DurationSeconds = 315_576_000_000,
  Nanos = 999_999_999,
}

const enum Suffix {
  LowerS = 0x73,
  LowerZ = 0x7a,
}

function within(name: string, value: unknown, low: number, high: number): number {
  if (Number.isInteger(value) && (value as number) >= low && (value as number) <= high) {
    return value as number;
  }
  throw wrongValue(`an integer from ${low} to ${high}`, value, RangeError, name);
}

function secondsWithin(value: unknown, low: number, high: number): number {
  return within("seconds", Number(toInteger64(value, true)), low, high);
}

function parseTime(source: Bytes, start: number, stop: number): object | undefined {
  const time = readTimestamp(source, start, stop);
  if (!time || time.seconds < Limit.FirstSecond || time.seconds > Limit.LastSecond)
    return undefined;
  // RFC 3339 allows a small "t" and "z"; ProtoJSON does not.
  const { bytes } = source;
  if (bytes[start + 10] === Byte.LowerT || bytes[stop - 1] === Suffix.LowerZ) return undefined;
  return {
    $typeName: "google.protobuf.Timestamp",
    seconds: BigInt(time.seconds),
    nanos: time.nanos,
  };
}

export const TIMESTAMP: Mapping = {
  read: /* @__PURE__ */ textReader("an RFC 3339 time in the years 1 to 9999", parseTime),
  put(out, at, value) {
    const time = asWellKnown(value, "google.protobuf.Timestamp");
    const seconds = secondsWithin(time.seconds, Limit.FirstSecond, Limit.LastSecond);
    const nanos = within("nanos", time.nanos, 0, Limit.Nanos);
    return putTimestamp(out, at, { seconds, nanos, offsetMinutes: 0 });
  },
};

/** Reads an optional minus sign, digits, a fraction of up to nine digits, and an "s". */
function parseDuration({ bytes, view }: Bytes, start: number, stop: number): object | undefined {
  const unit = stop - 1;
  if (unit <= start || bytes[unit] !== Suffix.LowerS) return undefined;
  const sign = bytes[start] === Byte.Minus ? -1 : 1;
  const first = sign < 0 ? start + 1 : start;
  let at = first;
  let seconds = 0;
  for (; bytes[at] >= Byte.Zero && bytes[at] <= Byte.Nine; at++)
    seconds = 10 * seconds + bytes[at] - Byte.Zero;
  const nanos = unit - at > ".000000000".length ? Number.NaN : readFraction(view, at, unit);
  if (at === first || seconds > Limit.DurationSeconds || Number.isNaN(nanos)) return undefined;
  return {
    $typeName: "google.protobuf.Duration",
    seconds: BigInt(sign * seconds),
    nanos: (sign * nanos) | 0,
  };
}

export const DURATION: Mapping = {
  read: /* @__PURE__ */ textReader(
    'a duration of up to 10,000 years, such as "1.5s"',
    parseDuration,
  ),
  put(out, from, value) {
    const span = asWellKnown(value, "google.protobuf.Duration");
    const seconds = secondsWithin(span.seconds, -Limit.DurationSeconds, Limit.DurationSeconds);
    // The two parts must not differ in sign.
    const lowest = seconds > 0 ? 0 : -Limit.Nanos;
    const nanos = within("nanos", span.nanos, lowest, seconds < 0 ? 0 : Limit.Nanos);
    const view = room(out, from, Room.Number);
    view.setUint16(from, (Byte.Quote << 8) | Byte.Minus);
    const point = putInteger(
      view,
      seconds < 0 || nanos < 0 ? from + 2 : from + 1,
      Math.abs(seconds),
    );
    const at = putFraction(view, point, Math.abs(nanos) | 0);
    view.setUint16(at, (Suffix.LowerS << 8) | Byte.Quote);
    return at + 2;
  },
};

function toSnakeCase(path: string): string {
  return path.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}

function toCamelCase(path: unknown): string {
  const text = typeof path === "string" ? path : "";
  const camel = text.replace(/_([a-z])/g, (_, letter: string) => letter.toUpperCase());
  if (camel !== "" && !/[_,]/.test(camel) && toSnakeCase(camel) === path) return camel;
  throw wrongValue("one that lowerCamelCase can spell", path, RangeError, "a path");
}

export const FIELD_MASK: Mapping = {
  read(kind, input, label) {
    const expected = "paths in lowerCamelCase, separated by commas";
    input.require(kind, Kind.String, label, expected);
    const text = input.checkText(input.string(), label);
    const paths = text === "" ? [] : text.split(",");
    if (text.includes("_") || paths.includes("")) throw input.mismatch(label, expected);
    return { $typeName: "google.protobuf.FieldMask", paths: paths.map(toSnakeCase) };
  },
  put(out, at, value) {
    const paths = asList(asWellKnown(value, "google.protobuf.FieldMask").paths);
    return putString(out, at, Array.from(paths, (path) => toCamelCase(path)).join(","));
  },
};
