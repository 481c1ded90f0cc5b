// Writing the deep parts of a value. Open containers wait on a list, so no depth overflows the call
// stack. `maxDepth` is checked only here, so shallow values do not pay for it.

import type { Byte } from "../../core/bytes/byte.js";
import type { DirectWriter, Put } from "./direct-writer.js";
import { putName } from "./put-tokens.js";
import { checkCycle, type ItemKey } from "./write-errors.js";

/** A member or an element. With no key, it stands in for its whole value, as a `transform` makes one. */
export interface DeepItem {
  readonly key: ItemKey | undefined;
  readonly value: unknown;
  readonly put: Put;
}

/** A value whose items are being written. */
interface DeepValue {
  readonly start: number;
  readonly value: unknown;
  readonly depth: number;
  readonly opener: Byte | undefined;
  readonly items: Iterator<DeepItem>;
  /** The key of the item that is being written. */
  key: ItemKey | undefined;
}

/** The open values of each writer that is in `putDeep`, outermost first. */
const openValues = /* @__PURE__ */ new WeakMap<DirectWriter, DeepValue[]>();

/**
 * A value that is open more often than this is part of a cycle. Twice is no proof: a `transform` may
 * wrap its value in a new object, and a codec may write only a part of a value that refers to itself.
 */
const MAX_TIMES_OPEN = 8;

/**
 * Writes a value as its items, between brackets unless it has no `opener`.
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
  open.push({ start, value, depth, opener, items, key: undefined });
  if (open.length > 1) return start;
  openValues.set(out, open);
  try {
    return putOpenValues(out, start, open);
  } catch (thrown) {
    throw open.splice(0).reduceRight((error, it) => out.noteStep(error, it.value, it.key), thrown);
  }
}

function putOpenValues(out: DirectWriter, start: number, open: DeepValue[]): number {
  const ancestors: unknown[] = [];
  let at = start;
  while (open.length > 0) {
    const level = open.length - 1;
    const innermost = open[level];
    const { value, depth, opener } = innermost;
    const next = innermost.items.next();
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
    at = putItem(out, at, next.value, depth);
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
