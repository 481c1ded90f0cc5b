// Integers and floats. Each may be bare or quoted, and an integer may also be the key of a map.

import { Byte } from "../../core/bytes/byte.js";
import { isFloat32Tie } from "../../core/bytes/float32-ties.js";
import { NON_FINITE_WORDS } from "../../core/bytes/non-finite.js";
import type { ParseBytes } from "../../core/bytes/parse-text.js";
import { readFloat32, readFloat64 } from "../../core/bytes/read-float.js";
import { MaxDigits, readBigInteger, readSafeInteger } from "../../core/bytes/read-integer.js";
import { isNumber } from "../../core/bytes/scan-number.js";
import { putFloat64, putInteger, Room } from "../../core/bytes/write-number.js";
import { Kind } from "../../core/kind.js";
import { putNonFinite, room } from "../../shared/writing/put-tokens.js";
import type { Mapping } from "../mapping.js";
import type { MessageInput, ReadMapped } from "../reading/message-input.js";
import { putFloat32, putUint64 } from "../writing/digits.js";
import { type MessageOutput, wrongValue } from "../writing/message-output.js";

const NUMERIC = Kind.Number | Kind.String | Kind.Name;

/** Reads a number in any spelling. `convert` returns `undefined` for one that does not fit. */
function numberReader<T>(expected: string, convert: ParseBytes<T>): ReadMapped<T> {
  const parse: ParseBytes<T> = (source, start, stop) =>
    isNumber(source.view, start, stop) ? convert(source, start, stop) : undefined;
  return (kind, input, label) => {
    input.require(kind, NUMERIC, label, expected);
    const value = input.parse(kind, parse);
    if (value === undefined) throw misfit(input, label, expected);
    return value;
  };
}

/** The error for a number that its field cannot hold. Only a whole number is "out-of-range". */
function misfit(input: MessageInput, label: string, expected: string): Error {
  const token = input.token();
  const number = token.kind === Kind.Number ? token : token.quotedNumber();
  const isWhole = number && (number.float() ?? 0) % 1 === 0;
  return input.mismatch(label, expected, isWhole ? "out-of-range" : undefined);
}

function integer32(isSigned: boolean): Mapping {
  const expected = isSigned ? "an int32" : "a uint32";
  const fits = (value: number): boolean => value === (isSigned ? value | 0 : value >>> 0);
  const readAny = numberReader(expected, (source, start, stop) => {
    const value = readSafeInteger(source, start, stop);
    return fits(value) ? value : undefined;
  });
  return {
    read(kind, input, label) {
      const value = kind === Kind.Number ? input.integer() : Number.NaN;
      // The engine stores the result of `| 0` with no allocation.
      if (value === (value | 0) && (isSigned || value >= 0)) return value | 0;
      return readAny(kind, input, label);
    },
    put(out, at, value) {
      if (typeof value !== "number") throw wrongValue("a number", value);
      if (!fits(value)) throw wrongValue(expected, value, RangeError);
      return putInteger(room(out, at, Room.Number), at, value);
    },
  };
}

export const INT32: Mapping = /* @__PURE__ */ integer32(true);
export const UINT32: Mapping = /* @__PURE__ */ integer32(false);

function fits64(value: bigint, isSigned: boolean): boolean {
  return isSigned ? BigInt.asIntN(64, value) === value : BigInt.asUintN(64, value) === value;
}

/** A 64-bit field holds a bigint, or with `jstype = JS_STRING` a string. */
export function toInteger64(value: unknown, isSigned: boolean): bigint {
  const integer = typeof value === "bigint" ? value : convertToBigInt(value);
  if (fits64(integer, isSigned)) return integer;
  throw wrongValue(isSigned ? "an int64" : "a uint64", value, RangeError);
}

function convertToBigInt(value: unknown): bigint {
  if (typeof value === "string" ? /^-?\d{1,20}$/.test(value) : Number.isSafeInteger(value))
    return BigInt(value as string | number);
  throw wrongValue("a bigint", value);
}

export function integer64(isSigned: boolean, isHeldAsString: boolean): Mapping {
  return {
    read: numberReader<unknown>(isSigned ? "an int64" : "a uint64", (source, start, stop) => {
      const value = readBigInteger(source, start, stop, MaxDigits.Uint64);
      if (value === undefined || !fits64(value, isSigned)) return undefined;
      return isHeldAsString ? String(value) : value;
    }),
    put(out, at, value) {
      const integer = toInteger64(value, isSigned);
      const view = room(out, at, Room.Number);
      view.setUint16(at, (Byte.Quote << 8) | Byte.Minus);
      const stop =
        integer < 0n ? putUint64(view, at + 2, -integer) : putUint64(view, at + 1, integer);
      view.setUint8(stop, Byte.Quote);
      return stop + 1;
    },
  };
}

/** Reads any spelling of a float: the strings for NaN and the infinities too, and the bare words. */
function floatReader(expected: string, convert: typeof readFloat64): ReadMapped<number> {
  const readFinite = numberReader(expected, (source, start, stop) => {
    const value = convert(source, start, stop);
    return Number.isFinite(value) ? value : undefined;
  });
  return (kind, input, label) => {
    if (kind === Kind.Number && input.token().isNonFinite()) return input.double();
    const text = kind === Kind.String ? input.string() : "";
    return NON_FINITE_WORDS.includes(text) ? Number(text) : readFinite(kind, input, label);
  };
}

const readAnyDouble = /* @__PURE__ */ floatReader("a double", readFloat64);
const readAnyFloat = /* @__PURE__ */ floatReader("a float", readFloat32);

function putDouble(out: MessageOutput, at: number, value: unknown): number {
  if (typeof value !== "number") throw wrongValue("a number", value);
  if (Number.isFinite(value)) return putFloat64(room(out, at, Room.Number), at, value);
  const stop = putNonFinite(out, at, value, "string");
  if (stop === undefined) throw wrongValue("a finite number", value, RangeError);
  return stop;
}

export const DOUBLE: Mapping = {
  read(kind, input, label) {
    const value = kind === Kind.Number ? input.double() : Number.NaN;
    return Number.isFinite(value) ? value : readAnyDouble(kind, input, label);
  },
  put: putDouble,
};

export const FLOAT: Mapping = {
  read(kind, input, label) {
    const double = kind === Kind.Number ? input.double() : Number.NaN;
    const float = Math.fround(double);
    // The text was rounded to a double, and that to a 32-bit float. This differs from rounding the
    // text directly only if the double lies halfway between two floats.
    const isExact = Number.isFinite(float) && !isFloat32Tie(Math.abs(double));
    return isExact ? float : readAnyFloat(kind, input, label);
  },
  put(out, at, value) {
    if (!Number.isFinite(value)) return putDouble(out, at, value);
    const float = Math.fround(value as number);
    if (!Number.isFinite(float)) throw wrongValue("in float32 range", value, RangeError);
    return putFloat32(room(out, at, Room.Number), at, float);
  },
};
