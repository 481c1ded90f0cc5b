import { viewOf } from "../bytes/byte.js";
import { encodeUtf8 } from "../bytes/host.js";

/** JSON that is encoded once, to be copied eight bytes at a time. */
export interface PackedText {
  /** A double carries eight bytes unchanged unless it is a NaN, which no UTF-8 can spell. */
  readonly words: readonly number[];
  /** The number of bytes, without those that fill the last word. */
  readonly size: number;
}

/** The characters that `escapeHtml` or `allowLoneSurrogates` applies to. */
const DEPENDS_ON_OPTIONS = /[<>&\u2028\u2029\p{Cs}]/u;

/** Packs a string and the punctuation around it, unless its JSON depends on the encoder's options. */
export function packText(text: string, before = "", after = ""): PackedText | undefined {
  if (DEPENDS_ON_OPTIONS.test(text)) return undefined;
  const padding = " ".repeat(7);
  const view = viewOf(encodeUtf8(before + JSON.stringify(text) + after + padding));
  const words: number[] = [];
  for (let at = 0; at + 8 <= view.byteLength; at += 8) words.push(view.getFloat64(at, true));
  return { words, size: view.byteLength - padding.length };
}

/** Copies packed text, and returns the offset after it. It may write seven bytes beyond. */
export function putPacked(view: DataView, at: number, { words, size }: PackedText): number {
  for (let index = 0; index < words.length; index++)
    view.setFloat64(at + 8 * index, words[index], true);
  return at + size;
}
