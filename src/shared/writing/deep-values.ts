// Writing the deep parts of a value. Open containers wait on a list, so no depth overflows the call
// stack. `maxDepth` is checked only here, so shallow values do not pay for it.

import type { Byte } from "../../core/bytes/byte.js";
import type { DirectWriter, Put } from "./direct-writer.js";
import { putName } from "./put-tokens.js";
import { checkCycle, type ItemKey, isFinal, Refusal } from "./write-errors.js";

/**
 * A member or an element. With no key, it stands in for its whole value, as a `transform` makes one,
 * and replaces any item before it.
 */
export interface DeepItem {
  readonly key: ItemKey | undefined;
  readonly value: unknown;
  readonly put: Put;
  /** For an item with no key that may fail: takes its refusal, after which the next item is written. */
  readonly onRefusal?: (refusal: Refusal) => void;
}

/** A value whose items are being written. */
interface DeepValue {
  readonly start: number;
  readonly value: unknown;
  readonly depth: number;
  readonly opener: Byte | undefined;
  /** Each is asked for with the offset at which the one before it has ended. */
  readonly items: Iterator<DeepItem>;
  /** The key of the item that is being written. */
  key: ItemKey | undefined;
  onRefusal: DeepItem["onRefusal"];
}

/** The open values of each writer that is in `putDeep`, outermost first. */
const openValues = /* @__PURE__ */ new WeakMap<DirectWriter, DeepValue[]>();

/**
 * A value that is open more often than this is part of a cycle. Twice is no proof: a `transform` may
 * wrap its value in a new object, and a codec may write only a part of a value that refers to itself.
 */
const MAX_TIMES_OPEN = 8;

/**
 * Writes a value as its items, between brackets unless it has no `opener`. The iterator is given the
 * offset after each item.
 *
 * Only the outermost call writes anything. A call from within it just adds to the list, so a `Put` must
 * return the result of this function, and of any `Put` that may call it, with no further work.
 */
export function putDeep(
  out: DirectWriter,
  start: number,
  value: unknown,
  depth: number,
  opener: Byte | undefined,
  items: Iterator<DeepItem>,
): number {
  if (opener !== undefined) out.checkDepth(value, depth);
  const open = openValues.get(out) ?? [];
  open.push({ start, value, depth, opener, items, key: undefined, onRefusal: undefined });
  if (open.length > 1) return start;
  openValues.set(out, open);
  const ancestors: unknown[] = [];
  for (let at = start; ; ) {
    try {
      return putOpenValues(out, at, open, ancestors);
    } catch (thrown) {
      at = unwind(out, open, thrown);
    }
  }
}

/** Closes open values up to one whose item takes the refusal, and returns its start. With none, throws. */
function unwind(out: DirectWriter, open: DeepValue[], thrown: unknown): number {
  const error = out.asRefusal(thrown);
  for (; open.length > 0; open.pop()) {
    const { start, value, key, onRefusal } = open[open.length - 1];
    if (onRefusal && error instanceof Refusal && !isFinal(error)) {
      onRefusal(error);
      return start;
    }
    out.noteStep(error, value, key);
  }
  throw error;
}

function putOpenValues(
  out: DirectWriter,
  start: number,
  open: DeepValue[],
  ancestors: unknown[],
): number {
  let at = start;
  while (open.length > 0) {
    const level = open.length - 1;
    const innermost = open[level];
    const { value, depth, opener } = innermost;
    innermost.onRefusal = undefined;
    const next = innermost.items.next(at);
    if (next.done) {
      open.pop();
      if (opener !== undefined) at = out.close(innermost.start, at, depth, opener);
      continue;
    }
    if (innermost.key === undefined) {
      // This is its first item. A value that merely stands in for itself does not count.
      const isSame = opener === undefined && next.value.value === value;
      checkCycle(ancestors, level, isSame ? undefined : value, MAX_TIMES_OPEN);
    }
    innermost.key = next.value.key;
    innermost.onRefusal = next.value.onRefusal;
    at = putItem(out, opener === undefined ? innermost.start : at, next.value, depth);
  }
  return at;
}

function putItem(out: DirectWriter, from: number, item: DeepItem, depth: number): number {
  const { key, value, put } = item;
  if (key === undefined) return put(out, from, value, depth, "");
  const at =
    typeof key === "string" ? putName(out, from, key, depth + 1) : out.separate(from, depth + 1);
  return put(out, at, value, depth + 1, key);
}
