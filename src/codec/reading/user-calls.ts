// A value is read again after a miss on the tape, and by each alternative of a `firstOf`. Yet a user's
// function must be called only once for it.

import type { ErrorCode } from "../../core/error.js";
import { Memo } from "./memo.js";

/** Runs a user's function on a value. To turn the value down, it throws or returns a {@link FailedCall}. */
export type Action = (value: unknown) => unknown;

/** The error that a check asks for. */
export interface Verdict {
  readonly reason: string;
  /** "size" gives "invalid-value", in an error that is known to be about a size. */
  readonly code: ErrorCode | "size";
}

/** The outcome of an action that has not accepted its value. */
export class FailedCall {
  /**
   * @param cause What the action threw, if it did.
   * @param verdict The error that a check asks for, if it returned and did not throw.
   */
  constructor(
    readonly cause: unknown,
    readonly verdict?: Verdict,
  ) {}
}

interface RecordedCall {
  readonly action: Action;
  readonly offset: number;
  readonly outcome: unknown;
  readonly previous: RecordedCall | undefined;
}

/** The outcomes of actions, by the offset of each value in the input. */
export class UserCalls {
  /** The last call that is not yet indexed. Most reads succeed, and never pay for an index. */
  private recent: RecordedCall | undefined = undefined;
  private indexed: Memo<RecordedCall> | undefined = undefined;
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
      outcome = new FailedCall(error);
    }
    if (mayRepeat) this.recent = { action, offset, outcome, previous: this.recent };
    return outcome;
  }

  /** Notes that reading goes back, so that the calls made so far may come again. */
  rewind(): void {
    for (; this.recent; this.recent = this.recent.previous) {
      this.indexed ??= new Memo();
      this.indexed.set(this.recent.action, this.recent.offset, this.recent);
    }
  }
}
