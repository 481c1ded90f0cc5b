// Documents repeat their names, so the same bytes return the same string: nothing is allocated,
// and the engine has already hashed it for use as a key. The cache has a fixed size, and every hit
// is compared byte for byte.
import { type Bytes, readString } from "./read-string.js";
import { Content } from "./scan-string.js";

const enum Cache {
  SlotBits = 11,
  Slots = 1 << SlotBits,
  /** A slot holds a length, the last word, and the words before it. */
  SlotWords = 16,
  Words = Slots * SlotWords,
  MaxBytes = (SlotWords - 1) * 4,
}

const words = /* @__PURE__ */ new Int32Array(Cache.Words);
const names = /* @__PURE__ */ new Array<string>(Cache.Slots).fill("");

/** The value of the name from `start` to `stop`, quotes included. */
export function readName(source: Bytes, start: number, stop: number, content: Content): string {
  const length = stop - start;
  // What flawed bytes mean depends on the options, so they cannot be shared.
  if (length < 4 || length > Cache.MaxBytes || content >= Content.InvalidUtf8) {
    return readString(source, start + 1, stop - 1, content);
  }
  const { view } = source;
  const last = view.getInt32(stop - 4, true);
  const middle = view.getInt32(start + ((length - 4) >> 1), true);
  const mixed = Math.imul(view.getInt32(start, true) + length, 0x2c1b3c6d) ^ middle;
  const slot = Math.imul(Math.imul(mixed, 0x297a2d39) ^ last, 0x9e3779b1) >>> (32 - Cache.SlotBits);
  let index = slot * Cache.SlotWords;
  if (words[index++] === length && words[index++] === last) {
    let at = start;
    while (at < stop - 4 && words[index++] === view.getInt32(at, true)) at += 4;
    if (at >= stop - 4) return names[slot];
  }
  return remember(slot, source, start, stop, content);
}

function remember(
  slot: number,
  source: Bytes,
  start: number,
  stop: number,
  content: Content,
): string {
  let index = slot * Cache.SlotWords;
  names[slot] = readString(source, start + 1, stop - 1, content);
  words[index++] = stop - start;
  words[index++] = source.view.getInt32(stop - 4, true);
  for (let at = start; at < stop - 4; at += 4) words[index++] = source.view.getInt32(at, true);
  return names[slot];
}
