// The values whose JSON is a string in some format.

import { isBytes, withDefaults } from "../../core/arguments.js";
import { decodeUtf8 } from "../../core/bytes/host.js";
import { type ParseBytes, parseText } from "../../core/bytes/parse-text.js";
import { readTimestamp, type Timestamp } from "../../core/bytes/timestamp.js";
import { Kind } from "../../core/kind.js";
import { putBase64, readBase64 } from "../../shared/formats/base64.js";
import { putTimestamp } from "../../shared/formats/time.js";
import type { DirectWriter } from "../../shared/writing/direct-writer.js";
import { putString } from "../../shared/writing/put-tokens.js";
import { Refusal, refuse } from "../../shared/writing/write-errors.js";
import { checkArguments } from "../arguments.js";
import { isDate } from "../choices/value-types.js";
import { type Codec, toCodec } from "../codec.js";
import { ValueType } from "../node.js";
import { miss } from "../reading/tape-reader.js";
import { concealed } from "../wording.js";
import { type Scalar, scalarNode, takeParsed } from "./scalars.js";

const enum TimeLimit {
  /** 0000-01-01T00:00:00Z and the second after 9999-12-31T23:59:59Z. */
  FirstSecond = -62_167_219_200,
  EndSecond = 253_402_300_800,
  Nanos = 999_999_999,
  OffsetMinutes = 24 * 60 - 1,
}

const TIME = "an RFC 3339 time";

const IN_YEARS = "a valid time in the years 0 to 9999";

function textCodec<T>(
  parse: ParseBytes<T>,
  parts: Pick<Scalar, "definition" | "expected" | "types" | "put"> & Partial<Scalar>,
): Codec<T> {
  return toCodec(
    scalarNode({
      kinds: Kind.String,
      fromToken: (token) => parseText(token.parsedString(), parse),
      take: (from, entry) => takeParsed(from, entry, parse),
      ...parts,
    }),
  );
}

function isInYears(seconds: number): boolean {
  return seconds >= TimeLimit.FirstSecond && seconds < TimeLimit.EndSecond;
}

function checkYear(seconds: number): void {
  if (!isInYears(seconds)) throw new Refusal(RangeError, `expected ${IN_YEARS}`);
}

/** The date, and if there is a time: its separator, clock, nine digits of its fraction, and offset. */
const LOOSE_TIME =
  /^(\d{4}-\d\d-\d\d)(?:([T ])(\d\d:\d\d:\d\d)(?:(\.\d{1,9})\d*)?(Z|[+-]\d\d(?::?\d\d)?)?)?$/i;

/** Rewrites a time in the form that `readTimestamp` takes. Unless `isLenient`, only a fraction is cut. */
function normalizeTime(text: string, isLenient: boolean): string | undefined {
  const match = LOOSE_TIME.exec(text);
  if (!match) return undefined;
  const [, day, separator, clock = "00:00:00", fraction = "", zone = ""] = match;
  if (!isLenient) return `${day}${separator}${clock}${fraction}${zone}`;
  const offset = zone.length > 1 ? `${zone.slice(0, 3)}:${zone.slice(3).slice(-2) || "00"}` : "Z";
  return `${day}T${clock}${fraction}${offset}`;
}

function dateParser(isLenient: boolean): ParseBytes<Date> {
  return (source, start, stop) => {
    const time =
      readTimestamp(source, start, stop) ??
      parseText(
        normalizeTime(decodeUtf8(source.bytes, start, stop), isLenient) ?? "",
        readTimestamp,
      );
    return time && new Date(time.seconds * 1000 + Math.floor(time.nanos / 1e6));
  };
}

function putDate(out: DirectWriter, at: number, value: unknown): number {
  if (!isDate(value)) refuse("a Date", value);
  checkYear(value.getTime() / 1000);
  return putString(out, at, value.toISOString());
}

/**
 * An RFC 3339 time as a `Date`, which drops the offset and what is finer than a millisecond. With
 * `lenient`, it also reads a space for `T`, a short offset, and as UTC, no offset or a date alone.
 */
export function date(options?: { lenient?: boolean | undefined }): Codec<Date> {
  checkArguments("date", arguments, 1);
  const { lenient } = withDefaults({ lenient: false }, options);
  const parse = dateParser(lenient);
  // An offset can move a time out of the years that can be written.
  const check = (value: unknown): string | undefined =>
    isInYears((value as Date).getTime() / 1000) ? undefined : IN_YEARS;
  return textCodec(parse, {
    definition: { kind: "date", lenient },
    expected: TIME,
    types: ValueType.Date,
    option: (token) => parseText(token.parsedString(), dateParser(true)) && "lenient",
    check,
    take(from, entry) {
      const value = takeParsed(from, entry, parse);
      return check(value) === undefined ? value : miss();
    },
    put: putDate,
  });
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
  checkPart("nanos", nanos, 0, TimeLimit.Nanos);
  checkPart("offsetMinutes", offsetMinutes, -TimeLimit.OffsetMinutes, TimeLimit.OffsetMinutes);
  checkYear(seconds + 60 * offsetMinutes);
  return putTimestamp(out, at, { seconds, nanos, offsetMinutes });
}

/** An RFC 3339 time to the nanosecond, with its offset, as `Token.timestamp` gives it. */
export function timestamp(): Codec<Timestamp> {
  checkArguments("timestamp", arguments, 0);
  return textCodec(readTimestamp, {
    definition: { kind: "timestamp" },
    expected: TIME,
    types: ValueType.Object,
    put: putCheckedTimestamp,
  });
}

/** Base64. Reads both alphabets, with or without padding, and writes the standard one with it. */
export function bytes(): Codec<Uint8Array> {
  checkArguments("bytes", arguments, 0);
  return textCodec(readBase64, {
    definition: { kind: "bytes" },
    expected: "base64",
    hidesText: true,
    types: ValueType.Bytes,
    put(out, at, value) {
      if (isBytes(value)) return putBase64(out, at, value);
      if (typeof value !== "string") refuse("a Uint8Array", value);
      throw new Refusal(TypeError, `expected a Uint8Array, got ${concealed(value)}`);
    },
  });
}
