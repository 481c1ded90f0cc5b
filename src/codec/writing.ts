// Writing values straight into an encoder's buffer, past its length. Only a value that is written
// whole moves the length, so a failed write leaves no trace.
import { describe, printable } from "../arguments.js";
import { Encoder } from "../encode/encoder.js";
import { type Layout, putQuoted, roomFor } from "../internal.js";
import { explain, tooDeep } from "../reason.js";
import { DirectWriter, room } from "../typed/direct-writer.js";
import { Byte } from "../wire/byte.js";
import { pointerStep } from "../wire/pointer.js";
import { putAscii } from "../wire/write-number.js";
import type { Node } from "./node.js";

const enum Depth {
  /** Cycles are looked for from this depth on, so that shallow values pay nothing. */
  Watched = 16,
  /** From here on, a `RangeError` of the host's is taken for a full call stack. */
  Great = 256,
}

/** Why a value cannot be written. {@link Writing.run} adds where it is. */
export class Refusal {
  /** @param isTooDeep Whether a cycle may be the real reason. */
  constructor(
    readonly type: ErrorConstructor,
    readonly reason: string,
    readonly options?: ErrorOptions,
    readonly isTooDeep: boolean = false,
  ) {}
}

/** A value that was being written when an error was thrown, and the item of it, if it has items. */
interface Step {
  readonly value: unknown;
  readonly key: string | number | undefined;
}

/** What each write error was made of, so that a codec further out can complete its pointer. */
const origins = /* @__PURE__ */ new WeakMap<object, { refusal: Refusal; trail: Step[] }>();

/** The state of one call of `write` or `encode`. */
export class Writing extends DirectWriter {
  /** The depth from which a container must go through {@link enter}, {@link lineBreak} and so on. */
  readonly plainDepth: number;
  /** The way to a failure, innermost first. It is gathered as the error passes. */
  trail: Step[] | undefined = undefined;
  private ancestors: unknown[] | undefined = undefined;
  private spare: Encoder | undefined = undefined;

  constructor(layout: Layout) {
    super(layout);
    this.plainDepth = this.isIndented ? 0 : Math.min(layout.maxDepth, Depth.Watched);
  }

  /** Writes one value where the encoder is ready for it. */
  run(root: Node, value: unknown): void {
    const { layout } = this;
    const at = layout.beginValue(0);
    try {
      layout.endValue(root.put(this, at, value, layout.depth));
    } catch (error) {
      throw locate(error, this.trail ?? []);
    }
  }

  /** Checks that a container may open inside `depth` others. */
  enter(container: unknown, depth: number): void {
    if (depth >= this.layout.maxDepth) {
      const reason = explain(tooDeep(depth));
      throw noteStep(this, new Refusal(RangeError, reason, undefined, true), container);
    }
    if (depth < Depth.Watched) return;
    // A cycle makes the ancestors periodic, so the last soon equals the middle one (Floyd's method).
    const count = depth - Math.max(Depth.Watched, this.layout.depth);
    this.ancestors ??= [];
    this.ancestors[count] = container;
    if (count > 0 && this.ancestors[count >> 1] === container) {
      throw noteStep(this, cycleRefusal(), container);
    }
  }

  /** Has `write` write one value to an encoder of its own, and copies that to `at`. */
  delegate(at: number, depth: number, write: (encoder: Encoder) => void): number {
    const { indent, escapeHtml, allowLoneSurrogates } = this.layout;
    const maxDepth = this.layout.maxDepth - depth;
    if (this.spare?.layout.maxDepth === maxDepth) this.spare.reset();
    else this.spare = new Encoder({ indent, escapeHtml, allowLoneSurrogates, maxDepth });
    const { layout } = this.spare;
    try {
      write(this.spare);
    } catch (error) {
      throw this.blame(error);
    }
    if (!layout.isComplete()) throw new Refusal(TypeError, "write must write one whole value");
    return this.putLines(at, layout.bytes.subarray(0, layout.length), depth);
  }

  /** The refusal for what a user's function has thrown. */
  blame(cause: unknown): Refusal {
    const origin = origins.get(cause as object);
    this.trail = origin?.trail.slice();
    const type = cause instanceof RangeError ? RangeError : TypeError;
    return origin?.refusal ?? new Refusal(type, reasonOf(cause), { cause });
  }

  /** Copies JSON that was laid out for the top level, and indents it to `depth`. */
  private putLines(from: number, json: Uint8Array, depth: number): number {
    for (let at = from, start = 0; ; ) {
      const stop = this.isIndented ? json.indexOf(Byte.LineFeed, start) : -1;
      const line = json.subarray(start, stop < 0 ? json.length : stop);
      room(this, at, line.length);
      this.layout.bytes.set(line, at);
      if (stop < 0) return at + line.length;
      at = this.lineBreak(at + line.length, depth);
      start = stop + 1;
    }
  }
}

/** Whether a container at this depth needs no indentation and no checks. */
export function isShallow(out: Writing, depth: number): boolean {
  return depth < out.plainDepth;
}

export function putString({ layout }: Writing, at: number, text: string): number {
  layout.extend(at, roomFor(text));
  try {
    return putQuoted(layout, at, text);
  } catch (error) {
    throw error === layout.refusal ? new Refusal(RangeError, reasonOf(error)) : error;
  }
}

/** Writes text that is ASCII and needs no escapes. */
export function putLiteral(out: Writing, at: number, text: string): number {
  return putAscii(room(out, at, text.length), at, text);
}

/** The refusal of a value that is not what `expected` says. */
export function refusal(
  expected: string,
  value: unknown,
  type: ErrorConstructor = TypeError,
): Refusal {
  return new Refusal(type, `expected ${expected}, got ${describe(value)}`);
}

export function refuse(expected: string, value: unknown, type?: ErrorConstructor): never {
  throw refusal(expected, value, type);
}

/** Notes that an error has come out of a value, or out of its item at `key`. Returns the error. */
export function noteStep(
  out: Writing,
  error: unknown,
  value: unknown,
  key?: string | number,
): unknown {
  out.trail ??= [];
  out.trail.push({ value, key });
  return error;
}

/** The text of whatever a user's function has thrown. */
export function reasonOf(thrown: unknown): string {
  const message = typeof thrown === "string" ? thrown : (thrown as Error | undefined)?.message;
  return typeof message === "string" ? message : describe(thrown);
}

export function cycleRefusal(): Refusal {
  return new Refusal(TypeError, "cannot write a cycle", undefined, true);
}

/** Gives a refusal its pointer. What a getter has thrown passes unchanged. */
function locate(error: unknown, trail: Step[]): unknown {
  const isDeep = trail.length > Depth.Great;
  // Firefox has an error of its own for a full call stack.
  const isOverflow =
    isDeep && (error instanceof RangeError || (error as Error)?.name === "InternalError");
  const refusal = isOverflow
    ? new Refusal(RangeError, "nesting is too deep for the call stack", { cause: error })
    : error;
  if (!(refusal instanceof Refusal)) return error;
  const steps = [...trail].reverse();
  const repeat =
    refusal.isTooDeep || (isDeep && refusal.type === RangeError) ? firstRepeat(steps) : -1;
  const { type, reason, options } = repeat < 0 ? refusal : cycleRefusal();
  const keys = (repeat < 0 ? steps : steps.slice(0, repeat)).flatMap(({ key }) => key ?? []);
  const pointer = printable(keys.map(pointerStep).join(""), 200);
  const placed = new type(`${reason} (at ${pointer || "the root"})`, options);
  origins.set(placed, { refusal, trail });
  return placed;
}

/** The index of the first step whose value is also that of a container around it, or -1. */
function firstRepeat(steps: Step[]): number {
  const depths = new Map<unknown, number>();
  let depth = 0;
  return steps.findIndex(({ value, key }) => {
    if ((depths.get(value) ?? depth) < depth) return true;
    if (Object(value) === value) depths.set(value, depth);
    if (key !== undefined) depth++;
    return false;
  });
}
