// The bounds that strings, numbers and arrays may be given.

import { printable, withDefaults, wrongArgument } from "../core/arguments.js";
import { tagOf } from "../shared/writing/json-form.js";
import { matches } from "./scalars/pattern.js";
import { countCodePoints, counted } from "./wording.js";

/** What a string must be like. Lengths are in code points. */
export interface StringBounds {
  minLength?: number | undefined;
  maxLength?: number | undefined;
  /** Must match somewhere in the string. Use `^` and `$` for all of it. */
  pattern?: RegExp | undefined;
}

/** Where a number must lie. */
export interface NumberBounds {
  minimum?: number | bigint | undefined;
  maximum?: number | bigint | undefined;
  exclusiveMinimum?: number | bigint | undefined;
  exclusiveMaximum?: number | bigint | undefined;
  /** Judged on the decimal that is written, so 0.3 is a multiple of 0.1. */
  multipleOf?: number | bigint | undefined;
}

/** How many elements an array or a set must have. */
export interface ArrayBounds {
  minItems?: number | undefined;
  maxItems?: number | undefined;
}

/** Says what was expected of a value that breaks a bound, and returns `undefined` for any other. */
export type BoundsCheck<T> = (value: T) => string | undefined;

export const NO_NUMBER_BOUNDS: NumberBounds = {
  minimum: undefined,
  maximum: undefined,
  exclusiveMinimum: undefined,
  exclusiveMaximum: undefined,
  multipleOf: undefined,
};

/** Throws if one of the `lower` bounds is above one of the `upper` ones. */
function checkOrder<B>(bounds: B, lower: (keyof B & string)[], upper: (keyof B & string)[]): B {
  for (const low of lower) {
    const high = upper.find((name) => bounds[low] > bounds[name]);
    if (high) throw wrongArgument(low, `at most ${high}`, bounds[low], RangeError);
  }
  return bounds;
}

export function toStringBounds(options: unknown): StringBounds {
  const defaults = { minLength: 0, maxLength: Infinity, pattern: undefined };
  const bounds = withDefaults<StringBounds>(defaults, options as object);
  const { pattern } = bounds;
  if (pattern !== undefined && tagOf(pattern) !== "RegExp") {
    throw wrongArgument("pattern", "a RegExp", pattern);
  }
  return checkOrder(bounds, ["minLength"], ["maxLength"]);
}

export function toArrayBounds(options: unknown): { minItems: number; maxItems: number } {
  const bounds = withDefaults({ minItems: 0, maxItems: Infinity }, options as object);
  return checkOrder(bounds, ["minItems"], ["maxItems"]);
}

export function toNumberBounds(options: unknown): NumberBounds {
  const bounds = withDefaults(NO_NUMBER_BOUNDS, options as object);
  for (const [name, bound] of Object.entries(bounds)) {
    const isNumber = typeof bound === "number" && !Number.isNaN(bound);
    if (bound !== undefined && !isNumber && typeof bound !== "bigint") {
      throw wrongArgument(name, "a number or a bigint", bound);
    }
  }
  const { multipleOf = 1 } = bounds;
  if (multipleOf <= 0 || multipleOf === Infinity) {
    throw wrongArgument("multipleOf", "finite and greater than 0", multipleOf, RangeError);
  }
  return checkOrder(bounds, ["minimum", "exclusiveMinimum"], ["maximum", "exclusiveMaximum"]);
}

/** The check of a string's bounds, unless it has none. It may throw a `PatternOverflow`. */
export function stringCheck(bounds: StringBounds): BoundsCheck<string> | undefined {
  const { minLength = 0, maxLength = Infinity } = bounds;
  if (minLength === 0 && maxLength === Infinity && !bounds.pattern) return undefined;
  // Matching changes the `lastIndex` of a RegExp, so this one is a private copy.
  const pattern = bounds.pattern && new RegExp(bounds.pattern);
  return (text) => {
    // A code point has one or two code units, so most strings need no counting.
    if (text.length > maxLength || text.length < 2 * minLength) {
      const length = countCodePoints(text);
      if (length < minLength) return `at least ${counted(minLength, "character")}`;
      if (length > maxLength) return `at most ${counted(maxLength, "character")}`;
    }
    if (pattern === undefined || matches(pattern, text)) return undefined;
    return `a string that matches ${printable(`${pattern}`)}`;
  };
}

/** Negative, zero or positive as a value is below, at or above a bound. NaN if it is none of those. */
export type Compare<T> = (value: T, bound: number | bigint) => number;

/** JavaScript compares a `number` with a `bigint` exactly. */
function compareExactly(value: number | bigint, bound: number | bigint): number {
  if (value < bound) return -1;
  if (value > bound) return 1;
  return value >= bound ? 0 : Number.NaN;
}

/** The check of a number's lower and upper bounds, unless it has none. */
export function numberCheck<T = number | bigint>(
  { minimum, maximum, exclusiveMinimum: above, exclusiveMaximum: below }: NumberBounds,
  compare: Compare<T> = compareExactly as Compare<T>,
): BoundsCheck<T> | undefined {
  if ((minimum ?? maximum ?? above ?? below) === undefined) return undefined;
  return (value) => {
    if (minimum !== undefined && !(compare(value, minimum) >= 0)) return `at least ${minimum}`;
    if (above !== undefined && !(compare(value, above) > 0)) return `more than ${above}`;
    if (maximum !== undefined && !(compare(value, maximum) <= 0)) return `at most ${maximum}`;
    if (below !== undefined && !(compare(value, below) < 0)) return `less than ${below}`;
    return undefined;
  };
}

/** Compares a float with a bound that is rounded in the same way, so that 0.1 is at most 0.1. */
export function compareRounded(round: (value: number) => number): Compare<number> {
  return (value, bound) => compareExactly(round(value), round(Number(bound)));
}

/** The least and the greatest double that the bounds allow, once each is rounded by `round`. */
export function rangeOf(
  bounds: NumberBounds,
  round: (value: number) => number,
): { min: number; max: number } {
  const { minimum = -Infinity, maximum = Infinity } = bounds;
  const { exclusiveMinimum = -Infinity, exclusiveMaximum = Infinity } = bounds;
  return {
    min: Math.max(round(Number(minimum)), nextDouble(round(Number(exclusiveMinimum)))),
    max: Math.min(round(Number(maximum)), -nextDouble(-round(Number(exclusiveMaximum)))),
  };
}

/** The least double above `value`. */
function nextDouble(value: number): number {
  if (!Number.isFinite(value)) return Math.max(value, -Number.MAX_VALUE);
  // A step of less than half the gap to the next double is lost in rounding. So the step starts below
  // that and doubles, and the first sum that differs from `value` is that double.
  let step = Math.max(Math.abs(value) * (Number.EPSILON / 4), Number.MIN_VALUE);
  while (value + step === value) step *= 2;
  return value + step;
}
