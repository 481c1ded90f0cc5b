// Reading values straight from the kernel's tape, with no tokens and no grammar.
import { Entry, Head, type Tape } from "../../core/internal.js";

/** Reads the value that starts at an entry of the tape, where it is whole. Calls {@link miss} if it cannot. */
export type Take = (from: TapeReader, entry: number) => unknown;

/** What {@link miss} throws. It never reaches a caller. */
export const MISS: unique symbol = /* @__PURE__ */ Symbol();

/** Gives up on the tape. The value is then read again as tokens, which also finds any error. */
export function miss(): never {
  throw MISS;
}

/** The outcome of a user's function that has thrown. */
class Thrown {
  constructor(readonly error: unknown) {}
}

/**
 * The state of an attempt to read from the tape.
 *
 * Invariant: a user's function is called once for each value. An attempt makes the same calls in the
 * same order as a `TokenReader` would, and keeps their outcomes for that to replay after a miss.
 */
export class TapeReader {
  readonly words: Int32Array;
  readonly doubles: Float64Array;
  private run = 0;
  private outcomes: unknown[] | undefined = undefined;
  private replayed = 0;

  /** @param maxRawBytes The most bytes that a value of `raw` may have. */
  constructor(
    readonly tape: Tape,
    readonly maxRawBytes: number,
  ) {
    this.words = tape.words;
    this.doubles = tape.doubles;
  }

  /** Calls `take` on an entry of the present run. Returns `MISS` if it misses. */
  attempt(take: Take, entry: number): unknown {
    this.run = this.tape.run;
    this.outcomes = undefined;
    try {
      return take(this, entry);
    } catch (error) {
      if (error !== MISS) throw error;
      return MISS;
    }
  }

  /** Calls a user's function during an attempt. */
  call(action: (value: unknown) => unknown, value: unknown): unknown {
    this.outcomes ??= [];
    let result: unknown;
    try {
      result = action(value);
    } catch (error) {
      this.outcomes.push(new Thrown(error));
      miss();
    }
    this.outcomes.push(result);
    this.checkTape();
    return result;
  }

  /** Misses if a user's function has given the tape to another decoder. */
  checkTape(): void {
    if (this.tape.run !== this.run) miss();
  }

  /** After a miss, repeats the next outcome, or calls the function if the attempt did not get to it. */
  replay(action: (value: unknown) => unknown, value: unknown): unknown {
    if (this.outcomes === undefined || this.replayed === this.outcomes.length) return action(value);
    const outcome = this.outcomes[this.replayed++];
    if (outcome instanceof Thrown) throw outcome.error;
    return outcome;
  }
}

export function headAt(from: TapeReader, entry: number): number {
  return from.words[entry + Entry.Head];
}

/** The address of an entry's first byte. */
export function startOf(from: TapeReader, entry: number): number {
  return from.words[entry + Entry.Start];
}

/** The address after an entry's last byte. */
export function stopOf(from: TapeReader, entry: number): number {
  return startOf(from, entry) + (headAt(from, entry) >> Head.LengthShift);
}

/** The entry after the whole value that starts at `entry`. */
export function entryAfter({ words }: TapeReader, entry: number): number {
  return (
    (words[entry + Entry.Head] & Head.Openers ? words[entry + Entry.Link] : entry) + Entry.Words
  );
}

/** The entry that closes the object at `opener`. Any other value is a miss. */
export function objectEnd({ words }: TapeReader, opener: number): number {
  return words[opener + Entry.Head] & Head.ObjectOpen ? words[opener + Entry.Link] : miss();
}

/** The number of elements of the array at `opener`. Any other value is a miss. */
export function arrayLength({ words }: TapeReader, opener: number): number {
  return words[opener + Entry.Head] & Head.ArrayOpen ? words[opener + Entry.Count] : miss();
}
