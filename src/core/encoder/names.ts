// Values repeat their names, so each is escaped once and then copied, eight bytes at a time. The cache
// has a fixed size, and a name that misses it takes the slot over.

import { countUnits, unitAt } from "../bytes/units.js";
import { interned } from "../retention.js";
import type { Layout } from "./layout.js";
import { putQuoted } from "./strings.js";

const enum Table {
  SlotBits = 11,
  Slots = 1 << SlotBits,
  SlotWords = 5,
  Words = Slots * SlotWords,
  MaxBytes = 8 * SlotWords,
}

const names = /* @__PURE__ */ Array.from({ length: Table.Slots }, () => "");
/** A double carries eight bytes unchanged unless it is a NaN, which no ASCII can spell. */
const words = /* @__PURE__ */ new Float64Array(Table.Words);

/** As `putQuoted`, for a name. */
export function putQuotedName(layout: Layout, at: number, name: string): number {
  const length = countUnits(name);
  const fits = length > 0 && length + 2 <= Table.MaxBytes && !layout.escapeHtml;
  const slot = fits ? slotOf(name, length) : -1;
  if (!fits || names[slot] !== name) return putNewName(layout, at, name, slot);
  const stop = at + length + 2;
  layout.extend(at, Table.MaxBytes);
  const { view } = layout;
  for (let to = at, word = slot * Table.SlotWords; to < stop; to += 8) {
    view.setFloat64(to, words[word++], true);
  }
  return stop;
}

function slotOf(name: string, length: number): number {
  const sample =
    length |
    (unitAt(name, 0) << 8) |
    (unitAt(name, length >> 1) << 16) |
    (unitAt(name, length - 1) << 24);
  return Math.imul(sample, 0x9e3779b1) >>> (32 - Table.SlotBits);
}

/**
 * Writes a name, and keeps its bytes if it has a slot and is ASCII that needs no escape. The string
 * may be a slice of a long text, so only a copy is kept, and that only once the same bytes come again.
 */
function putNewName(layout: Layout, at: number, name: string, slot: number): number {
  const stop = putQuoted(layout, at, name);
  if (slot < 0 || stop !== at + countUnits(name) + 2) return stop;
  const { view } = layout;
  // This keeps stale bytes, which could spell a NaN, out of the last word.
  view.setFloat64(stop, 0);
  let isRepeated = true;
  for (let from = at, word = slot * Table.SlotWords; from < stop; from += 8) {
    const bytes = view.getFloat64(from, true);
    if (words[word] !== bytes) isRepeated = false;
    words[word++] = bytes;
  }
  names[slot] = isRepeated ? interned(name) : "";
  return stop;
}
