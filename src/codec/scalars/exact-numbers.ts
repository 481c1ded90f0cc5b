// The codecs of numbers that a `number` may not hold: `bigint` values, and `RawNumber`.

import { splitOptions, withDefaults } from "../../core/arguments.js";
import { MaxDigits, readBigInteger } from "../../core/bytes/read-integer.js";
import { type Bytes, readAscii } from "../../core/bytes/read-string.js";
import { isNumber, isNumberText } from "../../core/bytes/scan-number.js";
import type { Token } from "../../core/index.js";
import { fromBytes, Head, headAt, startOf, stopOf } from "../../core/internal.js";
import { Kind } from "../../core/kind.js";
import { putVerbatim } from "../../shared/writing/put-tokens.js";
import { refuse } from "../../shared/writing/write-errors.js";
import { compare, exactNumber } from "../../value/exact-number.js";
import { RawNumber } from "../../value/raw-number.js";
import { checkArguments } from "../arguments.js";
import { NO_NUMBER_BOUNDS, type NumberBounds, toNumberBounds } from "../bounds.js";
import { type Codec, toCodec } from "../codec.js";
import { ValueType } from "../node.js";
import { miss, type TapeReader } from "../reading/tape-reader.js";
import { boundedNumberNode, integerErrorCode, refuseNumber } from "./numbers.js";
import { type Scalar, takeParsed } from "./scalars.js";

/** The bounds of a `bigint`, and its form in JSON. */
export type BigIntOptions = NumberBounds & {
  /** Writes the number in a string. Default false. */
  quoted?: boolean | undefined;
  /** Reads only the form that is written, and not both bare and quoted numbers. Default false. */
  strict?: boolean | undefined;
};

const FORM_DEFAULTS = { quoted: false, strict: false };

/** The integers that one of the three codecs has. */
interface BigIntType {
  readonly expected: string;
  readonly maxDigits: number;
  readonly fits: (value: bigint) => boolean;
  readonly min?: bigint;
  readonly max?: bigint;
}

function bigIntegerCodec(options: BigIntOptions | undefined, type: BigIntType): Codec<bigint> {
  const { expected, maxDigits, fits, min, max } = type;
  const [own, rest] = splitOptions(options, FORM_DEFAULTS, NO_NUMBER_BOUNDS);
  const { quoted, strict } = withDefaults(FORM_DEFAULTS, own);
  const written = quoted ? Kind.String : Kind.Number;
  const kinds = strict ? written : Kind.Number | Kind.String;
  const bounds = toNumberBounds(rest);
  const quote = quoted ? '"' : "";
  function convert(source: Bytes, start: number, stop: number): bigint | undefined {
    const value = readBigInteger(source, start, stop, maxDigits);
    return value !== undefined && fits(value) ? value : undefined;
  }
  const convertText = (source: Bytes, start: number, stop: number): bigint | undefined =>
    isNumber(source.view, start, stop) ? convert(source, start, stop) : undefined;
  const unquote = (token: Token): Token | undefined =>
    token.kind === Kind.Number ? token : token.quotedNumber();
  const scalar: Scalar = {
    definition: { kind: "bigint", quoted, strict, min, max, bounds },
    kinds,
    types: ValueType.BigInt,
    expected,
    code: (token) => integerErrorCode(unquote(token)),
    fromToken(token) {
      const number = unquote(token);
      return number && fromBytes(number, convert);
    },
    take(from, entry) {
      const kind = headAt(from.words, entry) & Head.Number ? Kind.Number : Kind.String;
      if (!(kind & kinds)) miss();
      if (kind === Kind.String) return takeParsed(from, entry, convertText);
      return convert(from.tape, startOf(from.words, entry), stopOf(from.words, entry)) ?? miss();
    },
    put(out, at, value) {
      if (typeof value !== "bigint" || !fits(value))
        refuseNumber(`${expected} as a bigint`, value, "bigint");
      return putVerbatim(out, at, quote + value + quote);
    },
  };
  return toCodec(boundedNumberNode(scalar, bounds));
}

/** A signed 64-bit integer, exactly. Reads bare and quoted numbers. */
export function int64(options?: BigIntOptions): Codec<bigint> {
  checkArguments("int64", arguments, 1);
  return bigIntegerCodec(options, {
    expected: "a signed 64-bit integer",
    maxDigits: MaxDigits.Uint64,
    fits: (value) => BigInt.asIntN(64, value) === value,
    min: -0x8000_0000_0000_0000n,
    max: 0x7fff_ffff_ffff_ffffn,
  });
}

/** An unsigned 64-bit integer, exactly. Reads bare and quoted numbers. */
export function uint64(options?: BigIntOptions): Codec<bigint> {
  checkArguments("uint64", arguments, 1);
  return bigIntegerCodec(options, {
    expected: "an unsigned 64-bit integer",
    maxDigits: MaxDigits.Uint64,
    fits: (value) => BigInt.asUintN(64, value) === value,
    min: 0n,
    max: 0xffff_ffff_ffff_ffffn,
  });
}

/** Any integer of up to 10,000 digits. Reads bare and quoted numbers. */
export function bigint(options?: BigIntOptions): Codec<bigint> {
  checkArguments("bigint", arguments, 1);
  const above = 10n ** BigInt(MaxDigits.BigInt);
  const below = -above;
  return bigIntegerCodec(options, {
    expected: "an integer of up to 10,000 digits",
    maxDigits: MaxDigits.BigInt,
    fits: (value) => value > below && value < above,
  });
}

export function takeRawNumber(from: TapeReader, entry: number): RawNumber {
  if (!(headAt(from.words, entry) & Head.Number)) miss();
  return new RawNumber(readAscii(from.tape, startOf(from.words, entry), stopOf(from.words, entry)));
}

/** Compares a number's text with the shortest decimal of a bound, digit by digit. */
function compareDecimal({ text }: RawNumber, bound: number | bigint): number {
  if (bound === Infinity || bound === -Infinity) return -bound;
  return compare(exactNumber(text), exactNumber(String(bound)));
}

/** A number that keeps its spelling, such as the decimal `1.50`. Bounds hold for its exact value. */
export function rawNumber(bounds?: NumberBounds): Codec<RawNumber> {
  checkArguments("rawNumber", arguments, 1);
  const checked = toNumberBounds(bounds);
  const scalar: Scalar = {
    definition: { kind: "rawNumber", bounds: checked },
    kinds: Kind.Number,
    types: ValueType.RawNumber,
    expected: "a number",
    fromToken: (token) => (token.isNonFinite() ? undefined : new RawNumber(token.rawString())),
    take: takeRawNumber,
    put(out, at, value) {
      if (!(value instanceof RawNumber && isNumberText(value.text))) refuse("a RawNumber", value);
      return putVerbatim(out, at, value.text);
    },
  };
  return toCodec(boundedNumberNode(scalar, checked, compareDecimal));
}
