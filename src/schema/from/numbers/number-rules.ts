// What a schema requires of a number. Numbers are judged as the decimals that they are written as, but
// most are settled by their double, and need no decimal.

import { printable } from "../../../core/arguments.js";
import type { ErrorCode } from "../../../core/error.js";
import { compare, type ExactNumber, toExact } from "../../../value/exact-number.js";

/** One thing that a number must be. */
export interface Rule {
  /** What an error says was expected. */
  readonly expected: string;
  /** The code of that error. The default is "invalid-value". */
  readonly code?: ErrorCode;
  readonly test: (number: ExactNumber) => boolean;
}

/** Gives true only if the shortest decimal of a double passes a rule. False decides nothing. */
type QuickTest = (double: number) => boolean;

const INTEGER: Rule = { expected: "an integer", test: (number) => number.exponent >= 0 };

export class NumberRules {
  isInteger = false;
  /** Whether every value is a `bigint`. */
  isBigInt = false;
  /** Whether every value is a `number`. It does not count for integers, which are never rounded. */
  isDouble = false;
  /** Whether a `type` decides the values: a safe `number` for an integer, and otherwise a double. */
  hasDeclaredType = false;
  /** Whether only some constants are allowed, so that the number may serve as a tag. */
  isListed = false;
  private readonly rules: Rule[] = [];
  /** One for each rule that is no bound. */
  private readonly quickTests: QuickTest[] = [];
  /** The doubles nearest to the tightest bounds. Rounding keeps order, so all between them is in bounds. */
  private lowest = -Infinity;
  private highest = Infinity;
  /** Whether the shortest decimals of those two doubles are valid, once that has been asked. */
  private allowsLowest: boolean | undefined = undefined;
  private allowsHighest: boolean | undefined = undefined;

  add(rule: Rule & { readonly surelyAllows: QuickTest }): void {
    this.rules.push(rule);
    this.quickTests.push(rule.surelyAllows);
  }

  addMinimum(bound: ExactNumber, isInclusive: boolean): void {
    if (isInclusive) this.addBound("at least", bound, (order) => order >= 0);
    else this.addBound("more than", bound, (order) => order > 0);
    this.lowest = Math.max(this.lowest, Number(bound.text));
  }

  addMaximum(bound: ExactNumber, isInclusive: boolean): void {
    if (isInclusive) this.addBound("at most", bound, (order) => order <= 0);
    else this.addBound("less than", bound, (order) => order < 0);
    this.highest = Math.min(this.highest, Number(bound.text));
  }

  private addBound(words: string, bound: ExactNumber, allows: (order: number) => boolean): void {
    const expected = `${words} ${printable(bound.text)}`;
    this.rules.push({ expected, code: "out-of-range", test: (it) => allows(compare(it, bound)) });
  }

  brokenBy(number: ExactNumber): Rule | undefined {
    if (this.isInteger && !INTEGER.test(number)) return INTEGER;
    return this.rules.find(({ test }) => !test(number));
  }

  /** Whether a number is certainly valid, given only its double and whether it is an integer literal. */
  surelyAllowRounded(double: number, isIntegerLiteral: boolean): boolean {
    if (this.quickTests.length > 0 || (this.isInteger && !isIntegerLiteral)) return false;
    return double > this.lowest && double < this.highest;
  }

  /** Whether the shortest decimal of a double is certainly valid. */
  surelyAllow(double: number): boolean {
    if (!(double > this.lowest && double < this.highest)) return this.allowsEnd(double);
    if (this.isInteger && !Number.isInteger(double)) return false;
    const { quickTests } = this;
    for (let index = 0; index < quickTests.length; index++)
      if (!quickTests[index](double)) return false;
    return true;
  }

  private allowsEnd(double: number): boolean {
    if (double === this.lowest) {
      this.allowsLowest ??= this.allowsExactly(double);
      return this.allowsLowest;
    }
    if (double !== this.highest) return false;
    this.allowsHighest ??= this.allowsExactly(double);
    return this.allowsHighest;
  }

  private allowsExactly(double: number): boolean {
    const number = toExact(double);
    return number !== undefined && !this.brokenBy(number);
  }
}
