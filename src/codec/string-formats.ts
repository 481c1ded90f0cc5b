// The values whose JSON is a string in some format.

import { isBytes } from "../core/arguments.js";
import { type ParseBytes, parseText } from "../core/bytes/parse-text.js";
import type { Bytes } from "../core/bytes/read-string.js";
import { readTimestamp, type Timestamp } from "../core/bytes/timestamp.js";
import { Head } from "../core/internal.js";
import { Kind } from "../core/kind.js";
import { putBase64, readBase64 } from "../shared/formats/base64.js";
import { putTimestamp } from "../shared/formats/time.js";
import type { DirectWriter, Put } from "../shared/writing/direct-writer.js";
import { putString } from "../shared/writing/put-tokens.js";
import { Refusal, refuse } from "../shared/writing/write-errors.js";
import { type Codec, toCodec } from "./codec.js";
import { ValueType } from "./node.js";
import { headAt, miss, startOf, stopOf } from "./reading/tape-reader.js";
import { scalarNode, takeString } from "./scalars.js";

const enum Limit {
  /** 0000-01-01T00:00:00Z and the second after 9999-12-31T23:59:59Z. */
  FirstSecond = -62_167_219_200,
  EndSecond = 253_402_300_800,
  Nanos = 999_999_999,
  OffsetMinutes = 24 * 60 - 1,
}

const TIME = "an RFC 3339 time";

function textCodec<T>(
  expected: string,
  types: ValueType,
  parse: ParseBytes<T>,
  put: Put,
): Codec<T> {
  return toCodec(
    scalarNode({
      kinds: Kind.String,
      types,
      expected,
      fromToken: (token) => parseText(token.parsedString(), parse),
      take(from, entry) {
        const isPlain = (headAt(from, entry) & (Head.String | Head.Content)) === Head.String;
        const value = isPlain
          ? parse(from.tape, startOf(from, entry) + 1, stopOf(from, entry) - 1)
          : parseText(takeString(from, entry), parse);
        return value ?? miss();
      },
      put,
    }),
  );
}

/** Unlike `instanceof`, this also knows a date from another realm. */
export function isDate(value: unknown): value is Date {
  return value instanceof Date || Object.prototype.toString.call(value) === "[object Date]";
}

function checkYear(seconds: number): void {
  if (seconds >= Limit.FirstSecond && seconds < Limit.EndSecond) return;
  throw new Refusal(RangeError, "expected a valid time in the years 0 to 9999");
}

function readDate(source: Bytes, start: number, stop: number): Date | undefined {
  const time = readTimestamp(source, start, stop);
  return time && new Date(time.seconds * 1000 + Math.floor(time.nanos / 1e6));
}

function putDate(out: DirectWriter, at: number, value: unknown): number {
  if (!isDate(value)) refuse("a Date", value);
  checkYear(value.getTime() / 1000);
  return putString(out, at, value.toISOString());
}

/** An RFC 3339 time as a `Date`, which drops the offset and what is finer than a millisecond. */
export function date(): Codec<Date> {
  return textCodec(TIME, ValueType.Date, readDate, putDate);
}

function checkPart(name: string, part: unknown, min: number, max: number): void {
  if (Number.isInteger(part) && (part as number) >= min && (part as number) <= max) return;
  const type = typeof part === "number" ? RangeError : TypeError;
  refuse(`${name} to be an integer from ${min} to ${max}`, part, type);
}

function putCheckedTimestamp(out: DirectWriter, at: number, value: unknown): number {
  if (typeof value !== "object" || value === null) refuse("a timestamp", value);
  const { seconds, nanos, offsetMinutes } = value as Timestamp;
  checkPart("seconds", seconds, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
  checkPart("nanos", nanos, 0, Limit.Nanos);
  checkPart("offsetMinutes", offsetMinutes, -Limit.OffsetMinutes, Limit.OffsetMinutes);
  checkYear(seconds + 60 * offsetMinutes);
  return putTimestamp(out, at, { seconds, nanos, offsetMinutes });
}

/** An RFC 3339 time to the nanosecond, with its offset, as `Token.timestamp` gives it. */
export function timestamp(): Codec<Timestamp> {
  return textCodec(TIME, ValueType.Object, readTimestamp, putCheckedTimestamp);
}

/** Base64. Reads both alphabets, with or without padding, and writes the standard one with it. */
export function bytes(): Codec<Uint8Array> {
  return textCodec("base64", ValueType.Bytes, readBase64, (out, at, value) =>
    isBytes(value) ? putBase64(out, at, value) : refuse("a Uint8Array", value),
  );
}
