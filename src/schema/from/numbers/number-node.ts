// The node of a schema's numbers. Their values are those of `parse`, unless a format or the option
// `numbers` names a type.

import {
  describeToken,
  fixedDomain,
  giveUp,
  makeNode,
  miss,
  type Node,
  type PutShort,
  ValueType,
} from "../../../codec/internal.js";
import { printable } from "../../../core/arguments.js";
import { parseText } from "../../../core/bytes/parse-text.js";
import { MAX_ORDINARY, readExactNumber } from "../../../core/bytes/read-exact.js";
import { readFloat64 } from "../../../core/bytes/read-float.js";
import { isIntegerLiteral, MaxDigits, readBigInteger } from "../../../core/bytes/read-integer.js";
import { type Bytes, readAscii } from "../../../core/bytes/read-string.js";
import { isNumber } from "../../../core/bytes/scan-number.js";
import { putFloat64, Room } from "../../../core/bytes/write-number.js";
import { entryNumber, fromBytes, Head, headAt, startOf, stopOf } from "../../../core/internal.js";
import { Kind } from "../../../core/kind.js";
import { advice } from "../../../core/reason.js";
import { putVerbatim, room } from "../../../shared/writing/put-tokens.js";
import { Refusal, refuse } from "../../../shared/writing/write-errors.js";
import {
  DOUBLE_DIGITS,
  type ExactNumber,
  exactNumber,
  toExact,
} from "../../../value/exact-number.js";
import { RawNumber } from "../../../value/raw-number.js";
import type { NumberRules, Rule } from "./number-rules.js";

/** Why a number is refused. */
interface Fault extends Pick<Rule, "expected" | "code"> {
  /** Whether no value can stand for the number, although it may be valid. */
  readonly isUnfit?: true;
}

const NOT_FINITE: Fault = { expected: "a finite number", code: "out-of-range", isUnfit: true };
const NOT_SAFE: Fault = { expected: "a safe integer", code: "out-of-range", isUnfit: true };

function isFault(outcome: unknown): outcome is Fault {
  return typeof outcome === "object" && !(outcome instanceof RawNumber);
}

/** The least double that has its full precision. */
const MIN_NORMAL = 2.2250738585072014e-308;

/** @param keepsText Whether a number that is no `bigint` is a `RawNumber`. Only the rules can then refuse it. */
export function numberNode(rules: NumberRules, keepsText: boolean): Node {
  const { isInteger, isBigInt } = rules;
  const isRaw = keepsText && !isBigInt;
  const isDouble = (rules.isDouble || rules.hasDeclaredType) && !isInteger;
  const isSafe = rules.hasDeclaredType && isInteger && !isBigInt && !isRaw;

  /** Whether a number is certainly valid, given its double, and the length and the form of its text. */
  function surelyAllow(double: number, length: number, isLiteralInteger: boolean): boolean {
    if (rules.surelyAllowRounded(double, isLiteralInteger)) return true;
    const size = Math.abs(double);
    const isShort = length <= DOUBLE_DIGITS && size >= MIN_NORMAL;
    // The text of a safe integer or a short number equals the shortest decimal of its double.
    return size <= MAX_ORDINARY && (isLiteralInteger || isShort) && rules.surelyAllow(double);
  }

  /** The value of a number's text, or why it is refused. */
  function convert(
    source: Bytes,
    start: number,
    stop: number,
  ): number | bigint | RawNumber | Fault {
    // With `allowNonFinite`, NaN and the infinities are tokens of this kind too.
    if (!isNumber(source.view, start, stop)) return NOT_FINITE;
    const double = readFloat64(source, start, stop);
    const value = isRaw
      ? new RawNumber(readAscii(source, start, stop))
      : isDouble || isSafe
        ? double
        : readExactNumber(source, start, stop, double);
    if (value === undefined || value === Infinity || value === -Infinity) return NOT_FINITE;
    const isValid = surelyAllow(double, stop - start, isIntegerLiteral(source.view, start, stop));
    const broken = isValid
      ? undefined
      : rules.brokenBy(exactNumber(readAscii(source, start, stop)));
    if (broken || typeof value !== "number") return broken ?? value;
    if (isSafe && Math.abs(value) > MAX_ORDINARY) return NOT_SAFE;
    if (isBigInt) return readBigInteger(source, start, stop, MaxDigits.Uint64) as bigint;
    return isValid ? value : checkRounded(value);
  }

  /** A valid decimal may round to a double that is not valid, as 1e-400 does where 0 is excluded. */
  function checkRounded(double: number): number | Fault {
    const broken = rules.brokenBy(toExact(double) as ExactNumber);
    if (!broken) return double;
    return {
      expected: `${broken.expected} even when rounded to a double`,
      code: "out-of-range",
      isUnfit: true,
    };
  }

  const putShort: PutShort = (view, at, value, out) => {
    if (typeof value === "number") {
      // Its digits may have been rounded already, and writing it would round them again.
      if ((isBigInt || isSafe) && Math.abs(value) > MAX_ORDINARY)
        refuse(isSafe ? NOT_SAFE.expected : "a bigint or a safe integer", value, RangeError);
      if (rules.surelyAllow(value)) return putFloat64(view, at, value);
      if (!Number.isFinite(value)) refuse("a finite number", value, RangeError);
    }
    if (typeof value === "bigint" && !isSafe && surelyAllow(Number(value), Infinity, true)) {
      return putVerbatim(out, at, String(value));
    }
    const { text } = toExact(value) ?? refuse(isInteger ? "an integer" : "a number", value);
    // Reading the text finds all that a reader would refuse, such as an exponent that is too large.
    const outcome = parseText(text, convert);
    if (isFault(outcome)) {
      throw new Refusal(RangeError, `expected ${outcome.expected}, got ${printable(text)}`);
    }
    return typeof value === "number" ? putFloat64(view, at, value) : putVerbatim(out, at, text);
  };

  return makeNode({
    definition: { kind: "schema", isInteger },
    domain: fixedDomain(Kind.Number, ValueType.Number | ValueType.BigInt | ValueType.RawNumber),
    read(reader) {
      const token = reader.read(Kind.Number);
      if (!token) return undefined;
      const value = fromBytes(token, convert);
      if (rules.isListed) reader.survey?.noteConstant(token, !isFault(value));
      if (!isFault(value)) return value;
      if (value.isUnfit) reader.hasRefusedUnfit = true;
      const fact = `expected ${value.expected}, found ${describeToken(token)}`;
      const reason =
        value === NOT_SAFE ? advice(fact, "numbers", 'keeps it if set to "auto" or "raw"') : fact;
      return reader.refuse(token, reason, value.code);
    },
    take({ tape, words }, entry) {
      const head = headAt(words, entry);
      if (!(head & Head.Number)) miss();
      const double = entryNumber(tape, entry);
      const length = head >> Head.LengthShift;
      if (
        !isRaw &&
        Math.abs(double) <= MAX_ORDINARY &&
        surelyAllow(double, length, (head & Head.Integer) !== 0)
      )
        return isBigInt ? BigInt(double) : double;
      const value = convert(tape, startOf(words, entry), stopOf(words, entry));
      if (!isFault(value)) return value;
      return value.isUnfit ? giveUp() : miss();
    },
    putShort,
    put: (out, at, value) => putShort(room(out, at, Room.Number), at, value, out),
  });
}
