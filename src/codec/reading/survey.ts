// Finding the alternative that was meant, once all have missed.
//
// Where an alternative first fails depends on the order of members, so it says little. Instead each one
// reads the whole value, and a survey counts what is wrong at each depth. The counts are compared from
// the outside in.

import type { Token } from "../../core/index.js";
import { OPENERS } from "../../core/kind.js";
import { indexOfLeast } from "./least-score.js";

/** What is counted at each depth, from the most telling to the least. */
const enum Count {
  /** Values that were refused, and that another alternative has as a constant, as it would a tag. */
  Contradicted,
  /** Values that were ignored, are of the wrong kind, or are not one of their constants. */
  Unaccepted,
  Ignored,
  WrongConstant,
  Missing,
  PerDepth,
}

/** What lies deeper than this counts as if it were at this depth, so that a survey stays small. */
const MAX_DEPTH = 8;

interface Verdict {
  readonly depth: number;
  readonly isAccepted: boolean;
}

/** How many containers lie around the value or the name that starts with a token. */
function depthOf(token: Token): number {
  return token.level.depth - (token.kind & OPENERS ? 1 : 0);
}

/** How well one node fits one value. */
export class Survey {
  /** How many errors there are, of any kind. This decides only if all other counts are equal. */
  errorCount = 0;
  private readonly counts: number[] = [];
  /** By offset, the values that were tested against constants or are of the wrong kind. */
  private readonly verdicts = new Map<number, Verdict>();
  private readonly depth: number;

  /** @param first The first token of the value. */
  constructor(first: Token) {
    this.depth = depthOf(first);
  }

  /** The index of the survey that fits best, or of the first among equals. All are of one value. */
  static closest(surveys: readonly Survey[]): number {
    const constants = new Set<number>();
    for (const { verdicts } of surveys) {
      for (const [offset, { isAccepted }] of verdicts) if (isAccepted) constants.add(offset);
    }
    return indexOfLeast(surveys.map((survey) => survey.score(constants)));
  }

  /** Notes a member or an element that the node has no codec for. */
  noteIgnored(token: Token): void {
    this.count(Count.Unaccepted, depthOf(token));
    this.count(Count.Ignored, depthOf(token));
  }

  /** Notes a value that the node cannot begin to read, or one that lies `below` levels inside it. */
  noteWrongKind(token: Token, below = 0): void {
    this.count(Count.Unaccepted, depthOf(token) + below);
    if (below === 0) this.judge(token.pos, { depth: depthOf(token), isAccepted: false });
  }

  noteConstant(token: Token, isAccepted: boolean): void {
    const depth = depthOf(token);
    this.judge(token.pos, { depth, isAccepted });
    if (isAccepted) return;
    this.count(Count.Unaccepted, depth);
    this.count(Count.WrongConstant, depth);
  }

  /** Notes a required member that the object at `opener` lacks. */
  noteMissing(opener: Token): void {
    this.count(Count.Missing, depthOf(opener) + 1);
  }

  /** Takes in the survey of a value inside this one, or of the same value by an inner node. */
  add(inner: Survey): void {
    this.errorCount += inner.errorCount;
    inner.counts.forEach((amount, place) => {
      this.count(place % Count.PerDepth, inner.depth + Math.floor(place / Count.PerDepth), amount);
    });
    for (const [offset, verdict] of inner.verdicts) this.judge(offset, verdict);
  }

  private count(what: Count, depth: number, amount = 1): void {
    const place = this.placeOf(what, depth);
    this.counts[place] = (this.counts[place] ?? 0) + amount;
  }

  private judge(offset: number, verdict: Verdict): void {
    if (verdict.depth - this.depth < MAX_DEPTH) this.verdicts.set(offset, verdict);
  }

  private placeOf(what: Count, depth: number): number {
    return Math.min(Math.max(depth - this.depth, 0), MAX_DEPTH) * Count.PerDepth + what;
  }

  /** The counts in the order of comparison, given the offsets that some alternative has as a constant. */
  private score(constants: ReadonlySet<number>): number[] {
    const length = (MAX_DEPTH + 1) * Count.PerDepth;
    const score = Array.from({ length }, (_, place) => this.counts[place] ?? 0);
    for (const [offset, { depth, isAccepted }] of this.verdicts) {
      if (!isAccepted && constants.has(offset)) score[this.placeOf(Count.Contradicted, depth)]++;
    }
    return [...score, this.errorCount];
  }
}
