// The bound `multipleOf`. It is judged on the decimal that stands in the JSON, so 0.3 is a multiple of 0.1.

import { printable } from "../../core/arguments.js";
import { readAscii } from "../../core/bytes/read-string.js";
import { shortenFloat32 } from "../../core/bytes/shorten-float32.js";
import type { Token } from "../../core/index.js";
import { startOf, stopOf } from "../../core/internal.js";
import {
  DOUBLE_DIGITS,
  exactNumber,
  isMultiple,
  quickMultipleTest,
  toExact,
} from "../../value/exact-number.js";
import type { NumberBounds } from "../bounds.js";
import { miss } from "../reading/tape-reader.js";
import { boundedBy, type Scalar } from "./scalars.js";

/** The same scalar of numbers, for only the multiples that its bounds ask for. */
export function multiplesOnly(scalar: Scalar, { multipleOf }: NumberBounds): Scalar {
  const divisor = toExact(multipleOf);
  if (!divisor) return scalar;
  const { definition, take } = scalar;
  const expected = `a multiple of ${printable(divisor.text)}`;
  const isSurelyMultiple = quickMultipleTest(divisor);
  const bits = definition.kind === "float" ? definition.bits : undefined;

  const fitsAsWritten = (value: unknown): boolean => {
    const isSingle = bits === 32 && Number.isFinite(value);
    const written = isSingle ? shortenFloat32(Math.fround(value as number)) : value;
    if (typeof written === "number" && isSurelyMultiple(written)) return true;
    const exact = toExact(written);
    return exact !== undefined && isMultiple(exact, divisor);
  };
  const fitsAsText = (text: string): boolean => isMultiple(exactNumber(text), divisor);

  // A `numberRule` would let an array take its numbers with no further check.
  const checked = boundedBy({ ...scalar, numberRule: undefined }, (value) =>
    fitsAsWritten(value) ? undefined : expected,
  );
  // Reading rounds a float, so there the text is judged and not the value.
  const fitsAsRead = (value: unknown, token: Token): boolean =>
    bits ? !token.isNonFinite() && fitsAsText(token.rawString()) : fitsAsWritten(value);
  const check: Scalar["check"] = (value, token) =>
    scalar.check?.(value, token) ?? (fitsAsRead(value, token) ? undefined : expected);
  if (!bits) return { ...checked, check };
  return {
    ...checked,
    check,
    take(from, entry) {
      const value = take(from, entry) as number;
      const start = startOf(from.words, entry);
      const stop = stopOf(from.words, entry);
      // A short text is the decimal of its double, unless it has underflowed to zero.
      const isUnrounded = bits === 64 && stop - start <= DOUBLE_DIGITS && value !== 0;
      if (isUnrounded && isSurelyMultiple(value)) return value;
      return fitsAsText(readAscii(from.tape, start, stop)) ? value : miss();
    },
  };
}
