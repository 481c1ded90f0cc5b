// Reading values straight from the kernel's tape, with no tokens and no grammar.

import {
  countOf,
  Head,
  headAt,
  lastEntryOf,
  linkOf,
  startOf,
  stopOf,
  type Tape,
} from "../../core/internal.js";
import { PatternOverflow } from "../../shared/pattern-overflow.js";
import { Memo } from "./memo.js";
import { type Action, FailedCall, type UserCalls } from "./user-calls.js";

/**
 * Reads the value that starts at an entry of the tape, where it is whole. If it cannot, it calls
 * {@link miss} or {@link giveUp}. The value is then read again as tokens, which finds any error.
 */
export type Take = (from: TapeReader, entry: number) => unknown;

// What `miss` and `giveUp` throw. Neither reaches a caller.
export const MISS: unique symbol = /* @__PURE__ */ Symbol();
const GAVE_UP: unique symbol = /* @__PURE__ */ Symbol();

/** Says that the codec certainly refuses the value, so a `firstOf` may try its next alternative. */
export function miss(): never {
  throw MISS;
}

/** Says that only tokens can tell whether the codec accepts the value. */
export function giveUp(): never {
  throw GAVE_UP;
}

/** Alternatives on the tape call each other, and any number of them may be nested on one value. */
const MAX_OPEN_ALTERNATIVES = 100;

/** The state of an attempt to read from the tape. */
export class TapeReader {
  readonly words: Int32Array;
  readonly doubles: Float64Array;
  private run = 0;
  /** What turns an address in the kernel's memory into an offset in the input. */
  private shift = 0;
  /** How many alternatives are being tried, one inside another. */
  private openAlternatives = 0;
  private alternatives: Memo<{ value: unknown }> | undefined = undefined;

  /** @param maxHeldBytes The longest value that may be held whole, as `raw` and `firstOf` do. */
  constructor(
    readonly tape: Tape,
    private readonly calls: UserCalls,
    private readonly maxHeldBytes: number,
  ) {
    this.words = tape.words;
    this.doubles = tape.doubles;
  }

  /**
   * Calls `take` on an entry of the present run. Returns `MISS` if it misses or gives up.
   * @param base The offset in the input of the window that is on the tape.
   */
  attempt(take: Take, entry: number, base: number): unknown {
    this.run = this.tape.run;
    this.shift = base + this.tape.origin;
    this.alternatives = undefined;
    try {
      return take(this, entry);
    } catch (error) {
      if (error !== MISS && error !== GAVE_UP && !(error instanceof PatternOverflow)) throw error;
      this.calls.rewind();
      return MISS;
    }
  }

  /**
   * Calls the `take` of one alternative, and returns `MISS` if it misses. Inside another alternative
   * the result is remembered, since the next one may come to the same value.
   */
  attemptAlternative(node: { take: Take }, entry: number): unknown {
    const known = this.alternatives?.get(node, entry);
    if (known) return known.value;
    if (this.openAlternatives >= MAX_OPEN_ALTERNATIVES) giveUp();
    let value: unknown = MISS;
    this.openAlternatives++;
    try {
      value = node.take(this, entry);
    } catch (error) {
      if (error !== MISS) throw error;
      this.calls.rewind();
    } finally {
      this.openAlternatives--;
    }
    if (this.openAlternatives > 0) {
      this.alternatives ??= new Memo();
      this.alternatives.set(node, entry, { value });
    }
    return value;
  }

  /** Applies a user's check or conversion to the value that starts at `entry`. */
  apply(action: Action, value: unknown, entry: number): unknown {
    const outcome = this.call(action, value, entry);
    if (!(outcome instanceof FailedCall)) return outcome;
    return outcome.cause instanceof PatternOverflow ? giveUp() : miss();
  }

  /** Makes a default for the object at `opener`. */
  makeDefault(make: Action, opener: number): unknown {
    const outcome = this.call(make, undefined, opener);
    return outcome instanceof FailedCall ? giveUp() : outcome;
  }

  /** Gives up if a user's function has let another decoder take the tape. */
  checkTape(): void {
    if (this.tape.run !== this.run) giveUp();
  }

  /** Gives up if the value at `entry` is too long to hold. */
  checkHeld(entry: number): void {
    const stop = stopOf(this.words, lastEntryOf(this.words, entry));
    if (stop - startOf(this.words, entry) > this.maxHeldBytes) giveUp();
  }

  private call(action: Action, value: unknown, entry: number): unknown {
    const outcome = this.calls.call(action, value, startOf(this.words, entry) + this.shift, true);
    this.checkTape();
    return outcome;
  }
}

/** The kind of an entry. A name counts as a string, which is how the codec of a key reads it. */
export function kindAt(from: TapeReader, entry: number): number {
  const kind = headAt(from.words, entry) & Head.Kind;
  return kind === Head.Name ? Head.String : kind;
}

/** The entry that closes the object at `opener`. Any other value is a miss. */
export function objectEnd({ words }: TapeReader, opener: number): number {
  return headAt(words, opener) & Head.ObjectOpen ? linkOf(words, opener) : miss();
}

/** The number of elements of the array at `opener`. Any other value is a miss. */
export function arrayLength({ words }: TapeReader, opener: number): number {
  return headAt(words, opener) & Head.ArrayOpen ? countOf(words, opener) : miss();
}
