// The well-known types whose JSON form is a string: Timestamp, Duration and FieldMask.
import { wrongArgument } from "../arguments.js";
import { formatFraction, formatTimestamp } from "../wire/timestamp.js";
import type { Codec } from "./codec.js";
import { textReader, toInteger64 } from "./scalars.js";
import { asList } from "./writing.js";

const enum Limit {
  /** 0001-01-01T00:00:00Z and 9999-12-31T23:59:59Z. */
  FirstSecond = -62_135_596_800,
  LastSecond = 253_402_300_799,
  /** 10,000 years. */
  DurationSeconds = 315_576_000_000,
  Nanos = 999_999_999,
}

function within(name: string, value: unknown, low: number, high: number): number {
  if (Number.isInteger(value) && (value as number) >= low && (value as number) <= high) {
    return value as number;
  }
  throw wrongArgument(name, `an integer from ${low} to ${high}`, value, RangeError);
}

export const TIMESTAMP: Codec = {
  read: /* @__PURE__ */ textReader("an RFC 3339 time in the years 1 to 9999", (text, token) => {
    // RFC 3339 allows a small "t" and "z"; ProtoJSON does not.
    const time = text[10] === "T" && !text.endsWith("z") ? token.timestamp() : undefined;
    if (!time || time.seconds < Limit.FirstSecond || time.seconds > Limit.LastSecond)
      return undefined;
    return {
      $typeName: "google.protobuf.Timestamp",
      seconds: BigInt(time.seconds),
      nanos: time.nanos,
    };
  }),
  write(value, writing) {
    const seconds = writing.wellKnown(value, "Timestamp", "seconds");
    const nanos = writing.wellKnown(value, "Timestamp", "nanos");
    const whole = within(
      "seconds",
      Number(toInteger64(seconds, true)),
      Limit.FirstSecond,
      Limit.LastSecond,
    );
    const time = {
      seconds: whole,
      nanos: within("nanos", nanos, 0, Limit.Nanos),
      offsetMinutes: 0,
    };
    writing.encoder.writeString(formatTimestamp(time));
  },
};

export const DURATION: Codec = {
  read: /* @__PURE__ */ textReader('a duration of up to 10,000 years, such as "1.5s"', (text) => {
    const match = /^(-?)(\d+)(?:\.(\d{1,9}))?s$/.exec(text);
    if (!match || Number(match[2]) > Limit.DurationSeconds) return undefined;
    const [, sign, whole, digits = ""] = match;
    const seconds = BigInt(Number(sign + whole));
    return {
      $typeName: "google.protobuf.Duration",
      seconds,
      nanos: Number(sign + digits.padEnd(9, "0")) | 0,
    };
  }),
  write(value, writing) {
    const whole = toInteger64(writing.wellKnown(value, "Duration", "seconds"), true);
    const longest = Limit.DurationSeconds;
    const seconds = within("seconds", Number(whole), -longest, longest);
    // The two parts must not differ in sign.
    const nanos = within(
      "nanos",
      writing.wellKnown(value, "Duration", "nanos"),
      seconds > 0 ? 0 : -Limit.Nanos,
      seconds < 0 ? 0 : Limit.Nanos,
    );
    const sign = seconds < 0 || nanos < 0 ? "-" : "";
    writing.encoder.writeString(`${sign}${Math.abs(seconds)}${formatFraction(Math.abs(nanos))}s`);
  },
};

function toSnakeCase(path: string): string {
  return path.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}

function toCamelCase(path: unknown): string {
  const camel = String(path).replace(/_([a-z])/g, (_, letter: string) => letter.toUpperCase());
  if (camel !== "" && !/[_,]/.test(camel) && toSnakeCase(camel) === path) return camel;
  throw wrongArgument("a path", "one that lowerCamelCase can spell", path, RangeError);
}

export const FIELD_MASK: Codec = {
  read: /* @__PURE__ */ textReader("paths in lowerCamelCase, separated by commas", (text) => {
    const paths = text === "" ? [] : text.split(",");
    if (text.includes("_") || paths.includes("")) return undefined;
    return { $typeName: "google.protobuf.FieldMask", paths: paths.map(toSnakeCase) };
  }),
  write(value, writing) {
    const paths = asList(writing.wellKnown(value, "FieldMask", "paths"));
    writing.encoder.writeString(Array.from(paths, toCamelCase).join(","));
  },
};
