// A limit on how often nested choices write the same part of a value.
//
// Choices are remembered by the writer and by the identity of each value. Recursion that passes a
// `custom`, or a `transform` that copies, hides both, and then the work doubles at every level. So the
// counts here belong to no writer. They only grow or are set back, and only differences are used, so
// a write that ends in an error leaves nothing to clean up.

import { Refusal } from "../../shared/writing/write-errors.js";

/** How many times over, on average, a choice may make the choices inside it. */
const MAX_REWRITES = 1000;

/** How many choices have been made. */
let made = 0;
/**
 * How many there would be if each choice knew its alternative at once. Of a choice's attempts only the
 * one with the most choices in it counts, and those that it has found remembered count too.
 */
let needed = 0;
/** How often the limit has been passed. */
let overruns = 0;

/** Notes that an attempt has come to a remembered choice, of a size that `endChoice` gave. */
export function countRemembered(size: number): void {
  needed += size;
}

/** Counts the work of one choice. */
export class RewriteCount {
  private readonly madeBefore = made;
  private readonly neededBefore = needed;
  private readonly overrunsBefore = overruns;
  /** The most choices that one of its attempts has needed. */
  private largest = 0;

  /**
   * Notes the end of an attempt.
   * @throws {Refusal} if this choice or one inside it has passed the limit, so no other alternative is tried.
   */
  endAttempt(): void {
    this.largest = Math.max(this.largest, needed - this.neededBefore);
    needed = this.neededBefore;
    if (made - this.madeBefore > MAX_REWRITES * (this.largest + 1)) overruns++;
    if (overruns === this.overrunsBefore) return;
    throw new Refusal(
      RangeError,
      `the alternatives of nested choices write the same values more than ${MAX_REWRITES} times; use tagged, or put the field that tells them apart first`,
    );
  }

  /** Adds this choice to the count of the choice around it, and returns how many choices it needed. */
  endChoice(value: unknown): number {
    // A choice for a primitive is not remembered, so any number of alternatives may make it again.
    if (this.largest === 0 && Object(value) !== value) return 0;
    made++;
    const size = this.largest + 1;
    needed = this.neededBefore + size;
    return size;
  }
}
