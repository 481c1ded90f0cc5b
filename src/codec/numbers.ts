import { withDefaults, wrongArgument } from "../core/arguments.js";
import { readDecimal } from "../core/bytes/decimal.js";
import { MaxDigits, readBigInteger } from "../core/bytes/read-integer.js";
import { type Bytes, readAscii } from "../core/bytes/read-string.js";
import { isNumber, isNumberText } from "../core/bytes/scan-number.js";
import { shortenFloat32 } from "../core/bytes/shorten-float32.js";
import { putFloat64, putInteger, Room } from "../core/bytes/write-number.js";
import type { ErrorCode } from "../core/error.js";
import type { Token } from "../core/index.js";
import { fromBytes, Head } from "../core/internal.js";
import { Kind } from "../core/kind.js";
import type { DirectWriter } from "../shared/writing/direct-writer.js";
import { putNonFinite, putVerbatim, room } from "../shared/writing/put-tokens.js";
import { refuse } from "../shared/writing/write-errors.js";
import { RawNumber } from "../value/raw-number.js";
import { type Codec, toCodec } from "./codec.js";
import { ValueType } from "./node.js";
import { floatRule, integerRule, type NumberRule, takeNumber } from "./number-rule.js";
import { headAt, miss, startOf, stopOf, type TapeReader } from "./reading/tape-reader.js";
import { type Scalar, scalarNode } from "./scalars.js";

/** The code for a number that an integer codec refuses, or for a string that holds no number. */
function integerErrorCode(number: Token | undefined): ErrorCode {
  const isInteger = number && fromBytes(number, readDecimal).exponent >= 0;
  return isInteger ? "out-of-range" : "invalid-value";
}

function numberCodec(
  rule: NumberRule,
  parts: Omit<Scalar, "kinds" | "types" | "take">,
): Codec<number> {
  return toCodec(
    scalarNode({
      ...parts,
      kinds: Kind.Number,
      types: ValueType.Number,
      numberRule: rule,
      take: (from, entry) => takeNumber(from, entry, rule),
    }),
  );
}

/** Throws a `RangeError` for a value of the right type, and otherwise a `TypeError`. */
function refuseNumber(expected: string, value: unknown, type: "number" | "bigint"): never {
  return refuse(expected, value, typeof value === type ? RangeError : TypeError);
}

function putDouble(view: DataView, at: number, value: unknown, out: DirectWriter): number {
  if (!Number.isFinite(value)) return putOtherFloat(out, at, value, "a finite number");
  return putFloat64(view, at, value as number);
}

function putSingle(view: DataView, at: number, value: unknown, out: DirectWriter): number {
  const single = typeof value === "number" ? Math.fround(value) : Number.NaN;
  if (!Number.isFinite(single)) return putOtherFloat(out, at, value, "a finite 32-bit float");
  return putFloat64(view, at, shortenFloat32(single));
}

/** Refuses a value, unless it is NaN or an infinity and the `nonFinite` option writes those. */
function putOtherFloat(out: DirectWriter, at: number, value: unknown, expected: string): number {
  const isNonFinite = typeof value === "number" && !Number.isFinite(value);
  const stop = isNonFinite ? putNonFinite(out, at, value, "error") : undefined;
  return stop ?? refuseNumber(expected, value, "number");
}

/** The nearest float of 64 bits, or of 32. Overflow is an error, as is writing NaN or an infinity. */
export function float(bits: 32 | 64 = 64): Codec<number> {
  if (bits !== 64 && bits !== 32) throw wrongArgument("bits", "32 or 64", bits, RangeError);
  const putShort = bits === 64 ? putDouble : putSingle;
  return numberCodec(floatRule(bits), {
    expected: `a ${bits}-bit float`,
    code: () => "out-of-range",
    fromToken: (token) => token.float(bits),
    putShort,
    // Floats and integers do not share this closure, so that the engine can inline `putShort` in it.
    put: (out, at, value) => putShort(room(out, at, Room.Number), at, value, out),
  });
}

function integer(bits: 8 | 16 | 32 | undefined, isSigned: boolean): Codec<number> {
  if (bits !== undefined && bits !== 8 && bits !== 16 && bits !== 32) {
    throw wrongArgument("bits", "8, 16 or 32 (int64 and uint64 have 64)", bits, RangeError);
  }
  const max = bits ? 2 ** (isSigned ? bits - 1 : bits) - 1 : Number.MAX_SAFE_INTEGER;
  const min = isSigned ? -max - (bits ? 1 : 0) : 0;
  const expected = `an integer from ${min} to ${max}`;
  function putShort(view: DataView, at: number, value: unknown): number {
    if (!Number.isInteger(value) || (value as number) < min || (value as number) > max) {
      refuseNumber(expected, value, "number");
    }
    return putInteger(view, at, value as number);
  }
  return numberCodec(integerRule(min, max), {
    expected,
    code: integerErrorCode,
    fromToken: (token) => (isSigned ? token.int(bits) : token.uint(bits)),
    putShort,
    put: (out, at, value) => putShort(room(out, at, Room.Number), at, value),
  });
}

/** A signed integer of that width, or any safe one. Judged by value: `1e2` and `1.0` count. */
export function int(bits?: 8 | 16 | 32): Codec<number> {
  return integer(bits, true);
}

/** An unsigned integer of that width, or any safe one. */
export function uint(bits?: 8 | 16 | 32): Codec<number> {
  return integer(bits, false);
}

/** How a `bigint` is written. Both forms are always read. */
export interface BigIntOptions {
  /** Writes the number in a string. Default false. */
  quoted?: boolean | undefined;
}

function bigIntegerCodec(
  options: BigIntOptions | undefined,
  expected: string,
  maxDigits: number,
  fits: (value: bigint) => boolean,
): Codec<bigint> {
  const quote = withDefaults({ quoted: false }, options).quoted ? '"' : "";
  function convert(source: Bytes, start: number, stop: number): bigint | undefined {
    const value = readBigInteger(source, start, stop, maxDigits);
    return value !== undefined && fits(value) ? value : undefined;
  }
  const unquote = (token: Token): Token | undefined =>
    token.kind === Kind.Number ? token : token.quotedNumber();
  return toCodec(
    scalarNode({
      kinds: Kind.Number | Kind.String,
      types: ValueType.BigInt,
      expected,
      code: (token) => integerErrorCode(unquote(token)),
      fromToken(token) {
        const number = unquote(token);
        return number && fromBytes(number, convert);
      },
      take(from, entry) {
        const start = startOf(from, entry);
        const stop = stopOf(from, entry);
        const head = headAt(from, entry);
        if (head & Head.Number) return convert(from.tape, start, stop) ?? miss();
        if (!(head & Head.String && isNumber(from.tape.view, start + 1, stop - 1))) miss();
        return convert(from.tape, start + 1, stop - 1) ?? miss();
      },
      put(out, at, value) {
        if (typeof value !== "bigint" || !fits(value))
          refuseNumber(`${expected} as a bigint`, value, "bigint");
        return putVerbatim(out, at, quote + value + quote);
      },
    }),
  );
}

/** A signed 64-bit integer, exactly. Reads bare and quoted numbers. */
export function int64(options?: BigIntOptions): Codec<bigint> {
  const fits = (value: bigint): boolean => BigInt.asIntN(64, value) === value;
  return bigIntegerCodec(options, "a signed 64-bit integer", MaxDigits.Uint64, fits);
}

/** An unsigned 64-bit integer, exactly. Reads bare and quoted numbers. */
export function uint64(options?: BigIntOptions): Codec<bigint> {
  const fits = (value: bigint): boolean => BigInt.asUintN(64, value) === value;
  return bigIntegerCodec(options, "an unsigned 64-bit integer", MaxDigits.Uint64, fits);
}

/** Any integer of up to 10,000 digits. Reads bare and quoted numbers. */
export function bigint(options?: BigIntOptions): Codec<bigint> {
  const above = 10n ** BigInt(MaxDigits.BigInt);
  const below = -above;
  const fits = (value: bigint): boolean => value > below && value < above;
  return bigIntegerCodec(options, "an integer of up to 10,000 digits", MaxDigits.BigInt, fits);
}

export function takeRawNumber(from: TapeReader, entry: number): RawNumber {
  if (!(headAt(from, entry) & Head.Number)) miss();
  return new RawNumber(readAscii(from.tape, startOf(from, entry), stopOf(from, entry)));
}

/** A number that keeps its spelling, such as the decimal `1.50`. */
export function rawNumber(): Codec<RawNumber> {
  return toCodec(
    scalarNode({
      kinds: Kind.Number,
      types: ValueType.RawNumber,
      expected: "a number",
      fromToken: (token) => (token.isNonFinite() ? undefined : new RawNumber(token.rawString())),
      take: takeRawNumber,
      put(out, at, value) {
        if (!(value instanceof RawNumber && isNumberText(value.text))) refuse("a RawNumber", value);
        return putVerbatim(out, at, value.text);
      },
    }),
  );
}
