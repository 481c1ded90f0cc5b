// The one writer of whole values: plain ones, those of codecs, and protobuf messages.
//
// Such a value is known to be in order, so its bytes go straight into the encoder's buffer, past its
// length. Each `put` function takes the offset to write at, makes its own room, and returns the offset
// after what it wrote. The length moves once the value is whole, so a failed write leaves no trace.

import type { Byte } from "../../core/bytes/byte.js";
import type { Encoder } from "../../core/index.js";
import { type Layout, putBrackets, putComma } from "../../core/internal.js";
import { tooDeep } from "../../core/reason.js";
import { checkCycle, type ItemKey, Refusal, toError } from "./write-errors.js";

/**
 * Writes a value at an offset, inside `depth` containers, and returns the offset after it. `key` is
 * the value's name or index, or "" at the root.
 */
export type Put = (
  out: DirectWriter,
  at: number,
  value: unknown,
  depth: number,
  key: ItemKey,
) => number;

/** What a caller can change about the writing of plain values. */
export interface ValueRules {
  /** Words the refusal of a value that has no JSON form. */
  readonly refuse: (value: unknown) => Refusal;
  /** Gives what is written in place of each value, as a replacer of `JSON.stringify` does. */
  readonly replace: ((this: unknown, key: string, value: unknown) => unknown) | undefined;
  /** The only names that are written, in every object. */
  readonly names: readonly string[] | undefined;
  /** Sees each object before its members are written, and may throw a refusal. */
  readonly check: ((value: object) => void) | undefined;
}

/** Writers call each other down to this depth. `putDeep` writes what lies below, with no recursion. */
const MAX_RECURSION = 32;

/** The refusals behind the errors of writes to a lent encoder, until its lender has caught them. */
const nestedRefusals = /* @__PURE__ */ new WeakMap<object, Refusal>();

/** Writes whole values to one encoder, one after another. */
export class DirectWriter {
  readonly layout: Layout;
  readonly isIndented: boolean;
  /** A container inside this many others must be written by `putDeep`. */
  readonly recursionLimit: number;
  /** A container inside fewer others than this needs neither indentation nor `putDeep`. */
  readonly compactLimit: number;
  /** The containers that {@link enter} has been told of, outermost first. */
  private readonly ancestors: unknown[] = [];
  /** The depth of the first of those. */
  valueDepth: number;

  constructor(
    private readonly encoder: Encoder,
    readonly rules: ValueRules,
  ) {
    this.layout = encoder.layout;
    this.valueDepth = this.layout.depth;
    this.isIndented = this.layout.width > 0;
    // Only `putDeep` applies a replacer, so that other values do not pay for it.
    const hasReplacer = rules.replace !== undefined || rules.names !== undefined;
    this.recursionLimit = hasReplacer ? 0 : Math.min(this.layout.maxDepth, MAX_RECURSION);
    this.compactLimit = this.isIndented ? 0 : this.recursionLimit;
  }

  /** Writes one value where the encoder is ready for it. What a getter throws passes unchanged. */
  write(put: Put, value: unknown): void {
    try {
      this.writeOrRefuse(put, value, "");
    } catch (error) {
      throw this.errorFor(error);
    }
  }

  /** The same for a caller that adds steps to a refusal, and then calls {@link errorFor}. */
  writeOrRefuse(put: Put, value: unknown, key: ItemKey): void {
    const { layout } = this;
    let at = layout.beginValue(0);
    const due = layout.lock();
    try {
      at = put(this, at, value, layout.depth, key);
    } finally {
      layout.unlock(due);
    }
    layout.endValue(at);
  }

  /** The error for the caller: one with a pointer for a refusal, and anything else as it is. */
  errorFor(thrown: unknown): unknown {
    const refusal = this.asRefusal(thrown);
    if (!(refusal instanceof Refusal)) return thrown;
    const error = toError(refusal);
    if (this.layout.isInWholeValue()) nestedRefusals.set(error, refusal);
    return error;
  }

  /** Notes that an error has come out of a value, or out of its item at `key`. Returns what to throw. */
  noteStep(thrown: unknown, value: unknown, key?: ItemKey): unknown {
    const refusal = this.asRefusal(thrown);
    if (refusal instanceof Refusal) refusal.steps.push({ value, key });
    return refusal;
  }

  /** Turns the encoder's own refusal, of a string or of depth, into ours. Anything else stays as it is. */
  asRefusal(thrown: unknown): unknown {
    const { refused } = this.layout;
    return refused && thrown === refused.error ? new Refusal(RangeError, refused.reason) : thrown;
  }

  /** Throws soon after a container is met inside itself. It must be told of every container on the way. */
  enter(container: unknown, depth: number): void {
    checkCycle(this.ancestors, depth - this.valueDepth, container, 1);
  }

  /** Throws unless `container` may open inside `depth` others. */
  checkDepth(container: unknown, depth: number): void {
    if (depth < this.layout.maxDepth) return;
    throw this.noteStep(new Refusal(RangeError, tooDeep(depth)), container);
  }

  /** Writes what goes before an item at `depth`. {@link close} replaces the comma of the first. */
  separate(at: number, depth: number): number {
    return putComma(this.layout, at, depth);
  }

  /** Puts brackets around the items from `start` to `stop`. `opener` is the first bracket. */
  close(start: number, stop: number, depth: number, opener: Byte): number {
    return putBrackets(this.layout, start, stop, depth, opener);
  }

  /** Lends the encoder to `write`, which must write exactly one value with its public methods. */
  lend<T>(
    at: number,
    value: T,
    depth: number,
    write: (encoder: Encoder, value: T) => void,
  ): number {
    const { layout } = this;
    const checkpoint = layout.save();
    layout.lend(at, depth);
    try {
      write(this.encoder, value);
      if (!layout.isComplete()) throw new Refusal(TypeError, "write must write one whole value");
      return layout.length;
    } catch (thrown) {
      // If `write` has itself written a whole value, the pointer of that one's error goes on outward.
      const nested = nestedRefusals.get(thrown as object);
      nestedRefusals.delete(thrown as object);
      if (nested) nested.options ??= { cause: thrown };
      throw nested ?? this.asRefusal(thrown);
    } finally {
      layout.restore(checkpoint);
    }
  }
}
