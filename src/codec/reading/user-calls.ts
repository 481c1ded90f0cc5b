// A value is read again after a miss on the tape, and by each alternative of a `firstOf`. Yet a user's
// function must be called only once for it.

import type { ErrorCode } from "../../core/error.js";
import { Memo } from "../memo.js";

/** Runs a user's function on a value. It may return {@link Unfit}. */
export type Action = (value: unknown) => unknown;

/** The outcome of an action that does not accept its value. */
export class Unfit {
  constructor(
    readonly reason: string,
    readonly code: ErrorCode,
  ) {}
}

/** The outcome of an action that has thrown. */
export class Thrown {
  constructor(readonly error: unknown) {}
}

/** The outcomes of actions, by the offset of each value in the input. */
export class UserCalls {
  /** An action, an offset and an outcome for each call. Most reads succeed, so this is a flat list. */
  private recent: unknown[] | undefined = undefined;
  private indexed: Memo<{ outcome: unknown }> | undefined = undefined;
  /** No value from this offset on has been read yet. */
  private end = -1;

  /** Notes that the values from `start` to `end` may be read more than once. */
  begin(start: number, end: number): void {
    if (start >= this.end) {
      this.recent = undefined;
      this.indexed = undefined;
    }
    this.end = Math.max(this.end, end);
  }

  /**
   * The outcome of an action on the value at `offset`, from an earlier call if there was one.
   * @param mayRepeat Whether the value may be read again.
   */
  call(action: Action, value: unknown, offset: number, mayRepeat: boolean): unknown {
    const known = this.indexed?.get(action, offset);
    if (known) return known.outcome;
    let outcome: unknown;
    try {
      outcome = action(value);
    } catch (error) {
      outcome = new Thrown(error);
    }
    if (mayRepeat) {
      this.recent ??= [];
      this.recent.push(action, offset, outcome);
    }
    return outcome;
  }

  /** Notes that reading goes back, so that the calls made so far may come again. */
  rewind(): void {
    const { recent } = this;
    if (!recent) return;
    this.recent = undefined;
    this.indexed ??= new Memo();
    for (let at = 0; at < recent.length; at += 3) {
      this.indexed.set(recent[at] as Action, recent[at + 1], { outcome: recent[at + 2] });
    }
  }
}
