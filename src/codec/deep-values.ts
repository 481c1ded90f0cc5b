// Writing the deep parts of a value. Open containers wait on a list, so no depth overflows the call
// stack. Only here is `maxDepth` checked and are cycles looked for, so shallow values pay for neither.

import type { Byte } from "../core/bytes/byte.js";
import { explain, tooDeep } from "../core/reason.js";
import { type CodecWriter, noteStep, type Put, putName } from "./codec-writer.js";
import { cycleRefusal, Refusal } from "./write-errors.js";

/** A member, an element, or with no key, what a `transform` has made of its value. */
export interface Item {
  readonly key: string | number | undefined;
  readonly value: unknown;
  readonly put: Put;
}

/** A value whose items are being written. */
interface Frame {
  readonly start: number;
  readonly value: unknown;
  readonly depth: number;
  readonly opener: Byte | undefined;
  readonly items: Iterator<Item>;
  /** The key of the item that is being written. */
  key: Item["key"];
}

/** The frames of each writer that is in `putDeep`, outermost first. */
const openFrames = /* @__PURE__ */ new WeakMap<CodecWriter, Frame[]>();

/**
 * A value that is open more often than this is part of a cycle. Twice is no proof: a `transform` may
 * wrap its value in a new object, and a codec may write only a part of a value that refers to itself.
 */
const MAX_TIMES_OPEN = 8;

/**
 * Writes a value as its items, between brackets unless it has no `opener`.
 *
 * Only the outermost call writes anything. A call from within it just adds a frame, so a `Put` must
 * return the result of this function, and of any `Put` that may call it, with no further work.
 */
export function putDeep(
  out: CodecWriter,
  start: number,
  value: unknown,
  depth: number,
  opener: Byte | undefined,
  items: Iterator<Item>,
): number {
  if (opener !== undefined && depth >= out.layout.maxDepth) {
    throw noteStep(out, new Refusal(RangeError, explain(tooDeep(depth)), undefined, true), value);
  }
  const frames = openFrames.get(out) ?? [];
  frames.push({ start, value, depth, opener, items, key: undefined });
  if (frames.length > 1) return start;
  openFrames.set(out, frames);
  try {
    return putFrames(out, start, frames);
  } catch (error) {
    for (const frame of frames.reverse()) noteStep(out, error, frame.value, frame.key);
    throw error;
  }
}

function putFrames(out: CodecWriter, start: number, frames: Frame[]): number {
  let at = start;
  // Looking for a cycle each time the list has doubled keeps the work linear.
  let nextCheck = 2 * MAX_TIMES_OPEN;
  while (frames.length > 0) {
    if (frames.length === nextCheck) {
      if (hasCycle(frames)) throw cycleRefusal();
      nextCheck *= 2;
    }
    const frame = frames[frames.length - 1];
    const next = frame.items.next();
    if (next.done) {
      frames.pop();
      if (frame.opener !== undefined) at = out.close(frame.start, at, frame.depth, frame.opener);
    } else {
      frame.key = next.value.key;
      at = putItem(out, at, next.value, frame.depth);
    }
  }
  return at;
}

function putItem(out: CodecWriter, from: number, { key, value, put }: Item, depth: number): number {
  if (key === undefined) return put(out, from, value, depth);
  const at =
    typeof key === "string" ? putName(out, from, key, depth + 1) : out.separate(from, depth + 1);
  return put(out, at, value, depth + 1);
}

function hasCycle(frames: Frame[]): boolean {
  const depthsOf = new Map<unknown, Set<number>>();
  return frames.some(({ value, depth }) => {
    if (Object(value) !== value) return false;
    const depths = (depthsOf.get(value) ?? new Set()).add(depth);
    depthsOf.set(value, depths);
    return depths.size > MAX_TIMES_OPEN;
  });
}
