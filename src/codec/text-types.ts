// The values whose JSON is a string in some format.
import { isBytes } from "../arguments.js";
import { Kind } from "../kind.js";
import { decodeBase64, encodeBase64 } from "../wire/base64.js";
import { formatTimestamp, parseTimestamp, type Timestamp } from "../wire/timestamp.js";
import { type Codec, toCodec } from "./codec.js";
import { Type } from "./node.js";
import { scalarNode, takeString } from "./scalars.js";
import { miss } from "./taking.js";
import { putString, Refusal, refuse } from "./writing.js";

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
  types: Type,
  parse: (text: string) => T | undefined,
  format: (value: unknown) => string,
): Codec<T> {
  return toCodec(
    scalarNode({
      kinds: Kind.String,
      types,
      expected,
      fromToken: (token) => parse(token.parsedString()),
      take: (from, entry) => parse(takeString(from, entry)) ?? miss(),
      put: (out, at, value) => putString(out, at, format(value)),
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

function parseDate(text: string): Date | undefined {
  const time = parseTimestamp(text);
  return time && new Date(time.seconds * 1000 + Math.floor(time.nanos / 1e6));
}

function formatDate(value: unknown): string {
  if (!isDate(value)) refuse("a Date", value);
  checkYear(value.getTime() / 1000);
  return value.toISOString();
}

/** An RFC 3339 time as a `Date`, which drops the offset and what is finer than a millisecond. */
export function date(): Codec<Date> {
  return textCodec(TIME, Type.Date, parseDate, formatDate);
}

function checkPart(name: string, part: unknown, min: number, max: number): void {
  if (Number.isInteger(part) && (part as number) >= min && (part as number) <= max) return;
  const type = typeof part === "number" ? RangeError : TypeError;
  refuse(`${name} to be an integer from ${min} to ${max}`, part, type);
}

function formatCheckedTimestamp(value: unknown): string {
  if (typeof value !== "object" || value === null) refuse("a timestamp", value);
  const { seconds, nanos, offsetMinutes } = value as Timestamp;
  checkPart("seconds", seconds, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
  checkPart("nanos", nanos, 0, Limit.Nanos);
  checkPart("offsetMinutes", offsetMinutes, -Limit.OffsetMinutes, Limit.OffsetMinutes);
  checkYear(seconds + 60 * offsetMinutes);
  return formatTimestamp({ seconds, nanos, offsetMinutes });
}

/** An RFC 3339 time to the nanosecond, with its offset, as `Token.timestamp` gives it. */
export function timestamp(): Codec<Timestamp> {
  return textCodec(TIME, Type.Object, parseTimestamp, formatCheckedTimestamp);
}

/** Base64. Reads both alphabets, with or without padding, and writes the standard one with it. */
export function bytes(): Codec<Uint8Array> {
  return textCodec("base64", Type.Bytes, decodeBase64, (value) =>
    isBytes(value) ? encodeBase64(value) : refuse("a Uint8Array", value),
  );
}
