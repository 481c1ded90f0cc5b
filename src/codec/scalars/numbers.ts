// The codecs whose values are of type `number`.

import { wrongArgument } from "../../core/arguments.js";
import { readDecimal } from "../../core/bytes/decimal.js";
import { shortenFloat32 } from "../../core/bytes/shorten-float32.js";
import { putFloat64, putInteger, Room } from "../../core/bytes/write-number.js";
import type { ErrorCode } from "../../core/error.js";
import type { Token } from "../../core/index.js";
import { fromBytes } from "../../core/internal.js";
import { Kind } from "../../core/kind.js";
import type { DirectWriter } from "../../shared/writing/direct-writer.js";
import { putNonFinite, room } from "../../shared/writing/put-tokens.js";
import { refuse } from "../../shared/writing/write-errors.js";
import { type MapArguments, secondArgument } from "../arguments.js";
import {
  type Compare,
  compareRounded,
  type NumberBounds,
  numberCheck,
  rangeOf,
  toNumberBounds,
} from "../bounds.js";
import { type Codec, toCodec } from "../codec.js";
import { type Node, ValueType } from "../node.js";
import { multiplesOnly } from "./multiples.js";
import { floatRule, integerRule, type NumberRule, takeNumber } from "./number-rule.js";
import { boundedBy, type Scalar, scalarNode } from "./scalars.js";

/** A width, bounds, or both. */
type NumberArguments<Bits> =
  | [bits?: Bits | undefined, bounds?: NumberBounds | undefined]
  | [bounds: NumberBounds]
  | [bits: Bits | undefined, ...map: MapArguments];

function bitsAndBounds(name: string, args: NumberArguments<number>): [unknown, NumberBounds] {
  const [first] = args;
  const second = secondArgument(name, args);
  const isBounds = typeof first === "object" && first !== null && second === undefined;
  return isBounds ? [undefined, toNumberBounds(first)] : [first, toNumberBounds(second)];
}

/** The code for a number that an integer codec refuses, or for a string that holds no number. */
export function integerErrorCode(number: Token | undefined): ErrorCode {
  const isInteger = number && fromBytes(number, readDecimal).exponent >= 0;
  return isInteger ? "out-of-range" : "invalid-value";
}

/** The node of a scalar of numbers, for only those that keep the bounds. */
export function boundedNumberNode<T>(
  scalar: Scalar,
  bounds: NumberBounds,
  compare?: Compare<T>,
): Node {
  return scalarNode(multiplesOnly(boundedBy(scalar, numberCheck(bounds, compare)), bounds));
}

function numberCodec(
  rule: NumberRule,
  bounds: NumberBounds,
  compare: Compare<number> | undefined,
  parts: Omit<Scalar, "kinds" | "types" | "take">,
): Codec<number> {
  const scalar: Scalar = {
    ...parts,
    kinds: Kind.Number,
    types: ValueType.Number,
    numberRule: rule,
    take: (from, entry) => takeNumber(from, entry, rule),
  };
  return toCodec(boundedNumberNode(scalar, bounds, compare));
}

/** Throws a `RangeError` for a value of the right type, and otherwise a `TypeError`. */
export function refuseNumber(expected: string, value: unknown, type: "number" | "bigint"): never {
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

/** The nearest float of 64 bits, or of 32. Overflow is an error. NaN and the infinities need options. */
export function float(...args: NumberArguments<32 | 64>): Codec<number> {
  const [bits = 64, bounds] = bitsAndBounds("float", args);
  if (bits !== 64 && bits !== 32) throw wrongArgument("bits", "32 or 64", bits, RangeError);
  const putShort = bits === 64 ? putDouble : putSingle;
  const round = bits === 64 ? Number : Math.fround;
  const { min, max } = rangeOf(bounds, round);
  return numberCodec(floatRule(bits, min, max), bounds, compareRounded(round), {
    definition: { kind: "float", bits, bounds },
    expected: `a ${bits}-bit float`,
    code: () => "out-of-range",
    fromToken: (token) => token.float(bits),
    putShort,
    // Floats and integers do not share this closure, so that the engine can inline `putShort` in it.
    put: (out, at, value) => putShort(room(out, at, Room.Number), at, value, out),
  });
}

function integer([bits, bounds]: [unknown, NumberBounds], isSigned: boolean): Codec<number> {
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
  const range = rangeOf(bounds, Number);
  const rule = integerRule(Math.max(min, range.min), Math.min(max, range.max));
  return numberCodec(rule, bounds, undefined, {
    definition: { kind: "integer", min, max, bounds },
    expected,
    code: integerErrorCode,
    fromToken: (token) => (isSigned ? token.int(bits) : token.uint(bits)),
    putShort,
    put: (out, at, value) => putShort(room(out, at, Room.Number), at, value),
  });
}

/** A signed integer of that width, or any safe one. Judged by value: `1e2` and `1.0` count. */
export function int(...args: NumberArguments<8 | 16 | 32>): Codec<number> {
  return integer(bitsAndBounds("int", args), true);
}

/** An unsigned integer of that width, or any safe one. */
export function uint(...args: NumberArguments<8 | 16 | 32>): Codec<number> {
  return integer(bitsAndBounds("uint", args), false);
}
