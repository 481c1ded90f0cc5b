// The node of a schema's numbers. Their values are those of `parse`, and they are judged as the
// decimals that they are written as. Most are settled by their double, and need no decimal.

import {
  describeToken,
  fixedDomain,
  makeNode,
  miss,
  type Node,
  type PutShort,
  type TapeReader,
  ValueType,
} from "../../codec/internal.js";
import { printable } from "../../core/arguments.js";
import { MAX_ORDINARY, readExactNumber } from "../../core/bytes/read-exact.js";
import { isIntegerLiteral, MaxDigits, readBigInteger } from "../../core/bytes/read-integer.js";
import { type Bytes, readAscii } from "../../core/bytes/read-string.js";
import { isNumber } from "../../core/bytes/scan-number.js";
import { putFloat64, Room } from "../../core/bytes/write-number.js";
import type { ErrorCode } from "../../core/error.js";
import { entryNumber, fromBytes, Head, headAt, startOf, stopOf } from "../../core/internal.js";
import { Kind } from "../../core/kind.js";
import { putVerbatim, room } from "../../shared/writing/put-tokens.js";
import { Refusal, refuse } from "../../shared/writing/write-errors.js";
import {
  compare,
  type ExactNumber,
  exactNumber,
  isMultiple,
  numberKey,
  toExact,
} from "../../value/exact-number.js";
import type { Conjunction } from "./conjunction.js";

/** One thing that a number must be. */
class Rule {
  constructor(
    readonly expected: string,
    readonly code: ErrorCode,
    readonly test: (number: ExactNumber) => boolean,
  ) {}
}

const FORMAT_RANGES = {
  int32: ["-2147483648", "2147483647"],
  int64: ["-9223372036854775808", "9223372036854775807"],
  uint64: ["0", "18446744073709551615"],
};

/** The rules of a conjunction, and the doubles for which they need not be applied. */
class Rules {
  readonly isInteger: boolean;
  readonly isBigInt: boolean;
  private readonly list: Rule[] = [];
  /** Rounding keeps order, so a number whose double is strictly between these keeps every bound. */
  private above = -Infinity;
  private below = Infinity;
  /** A safe integer from the one to the other keeps every bound. */
  private first = -MAX_ORDINARY;
  private last = MAX_ORDINARY;
  private readonly hasOnlyBounds: boolean;

  constructor(all: Conjunction) {
    const formats = new Set(all.every("integerFormat"));
    this.isInteger = formats.size + all.every("isInteger").length > 0;
    this.isBigInt = formats.has("int64") || formats.has("uint64");
    if (this.isInteger) this.add("an integer", "invalid-value", (it) => it.exponent >= 0);
    const constants = all.constants();
    if (constants) {
      const shown = Array.from(constants.values(), (it) => printable(String(it)));
      const others = shown.length > 8 ? ` or ${shown.length - 8} others` : "";
      this.add(shown.slice(0, 8).join(" or ") + others, "invalid-value", (it) =>
        constants.has(numberKey(it)),
      );
    }
    for (const bound of all.every("minimum")) this.addBound("at least", bound, 1, true);
    for (const bound of all.every("exclusiveMinimum")) this.addBound("more than", bound, 1, false);
    for (const bound of all.every("maximum")) this.addBound("at most", bound, -1, true);
    for (const bound of all.every("exclusiveMaximum")) this.addBound("less than", bound, -1, false);
    for (const format of formats) {
      this.addBound("at least", exactNumber(FORMAT_RANGES[format][0]), 1, true);
      this.addBound("at most", exactNumber(FORMAT_RANGES[format][1]), -1, true);
    }
    const divisors = all.every("multipleOf");
    for (const divisor of divisors) {
      const expected = `a multiple of ${printable(divisor.text)}`;
      this.add(expected, "invalid-value", (it) => isMultiple(it, divisor));
    }
    this.hasOnlyBounds = !constants && divisors.length === 0;
  }

  private add(expected: string, code: ErrorCode, test: Rule["test"]): void {
    this.list.push(new Rule(expected, code, test));
  }

  /** @param side 1 if numbers must lie above the bound, and -1 if below. */
  private addBound(words: string, bound: ExactNumber, side: number, isInclusive: boolean): void {
    const test = (number: ExactNumber): boolean => {
      const order = compare(number, bound) * side;
      return isInclusive ? order >= 0 : order > 0;
    };
    this.add(`${words} ${printable(bound.text)}`, "out-of-range", test);
    const nearest = Number(bound.text);
    const isKept = Number.isSafeInteger(nearest) && test(exactNumber(String(nearest)));
    if (side > 0) {
      this.above = Math.max(this.above, nearest);
      this.first = Math.max(this.first, isKept ? nearest : Math.floor(nearest) + 1);
    } else {
      this.below = Math.min(this.below, nearest);
      this.last = Math.min(this.last, isKept ? nearest : Math.ceil(nearest) - 1);
    }
  }

  /** Whether a number is certainly valid, given its double and whether it is known to be an integer. */
  surelyAllow(double: number, isInteger: boolean): boolean {
    if (!this.hasOnlyBounds) return false;
    if (isInteger && double >= this.first && double <= this.last) return true;
    return (isInteger || !this.isInteger) && double > this.above && double < this.below;
  }

  brokenBy(number: ExactNumber): Rule | undefined {
    return this.list.find(({ test }) => !test(number));
  }
}

export function numberNode(all: Conjunction): Node {
  const rules = new Rules(all);
  const { isInteger, isBigInt } = rules;

  /** The value of a number's text, or the rule that it breaks. */
  function convert(source: Bytes, start: number, stop: number): number | bigint | Rule {
    // With `allowNonFinite`, NaN and the infinities are tokens of this kind too.
    const value = isNumber(source.view, start, stop) && readExactNumber(source, start, stop);
    if (value === false || value === undefined) {
      return new Rule("a finite number", "out-of-range", () => false);
    }
    const broken = rules.surelyAllow(Number(value), isIntegerLiteral(source.view, start, stop))
      ? undefined
      : rules.brokenBy(exactNumber(readAscii(source, start, stop)));
    if (broken || !isBigInt || typeof value === "bigint") return broken ?? value;
    return readBigInteger(source, start, stop, MaxDigits.Uint64) as bigint;
  }

  function takeExactly(from: TapeReader, entry: number): unknown {
    const value = convert(from.tape, startOf(from.words, entry), stopOf(from.words, entry));
    return value instanceof Rule ? miss() : value;
  }

  const putShort: PutShort = (view, at, value, out) => {
    if (isBigInt && typeof value === "number" && Math.abs(value) > MAX_ORDINARY) {
      // Its digits may have been rounded already, and writing it would round them again.
      refuse("a bigint or a safe integer", value, RangeError);
    }
    if (typeof value === "number" && rules.surelyAllow(value, Number.isInteger(value))) {
      return putFloat64(view, at, value);
    }
    if (typeof value === "bigint" && rules.surelyAllow(Number(value), true)) {
      return putVerbatim(out, at, String(value));
    }
    const number = toExact(value);
    if (!number && typeof value === "number") refuse("a finite number", value, RangeError);
    if (!number) refuse(isInteger ? "an integer" : "a number", value);
    const broken = rules.brokenBy(number);
    if (broken) {
      throw new Refusal(RangeError, `expected ${broken.expected}, got ${printable(number.text)}`);
    }
    return typeof value === "number"
      ? putFloat64(view, at, value)
      : putVerbatim(out, at, number.text);
  };

  return makeNode({
    definition: { kind: "schema", isInteger },
    domain: fixedDomain(Kind.Number, ValueType.Number | ValueType.BigInt | ValueType.RawNumber),
    read(reader) {
      const token = reader.read(Kind.Number);
      if (!token) return undefined;
      const value = fromBytes(token, convert);
      if (!(value instanceof Rule)) return value;
      const reason = `expected ${value.expected}, found ${describeToken(token)}`;
      return reader.refuse(token, reason, value.code);
    },
    take(from, entry) {
      const head = headAt(from.words, entry);
      if (!(head & Head.Number)) miss();
      const value = entryNumber(from.tape, entry);
      if (Math.abs(value) <= MAX_ORDINARY && rules.surelyAllow(value, (head & Head.Integer) !== 0))
        return isBigInt ? BigInt(value) : value;
      return takeExactly(from, entry);
    },
    putShort,
    put: (out, at, value) => putShort(room(out, at, Room.Number), at, value, out),
  });
}
