// Strings as `JSON.stringify` escapes them, written straight to bytes.

import { Byte, firstMarkedByte } from "./byte.js";
import { putEscape } from "./escape.js";
import { encodeUtf8Into, hasBuffer } from "./host.js";
import type { Bytes } from "./read-string.js";
import { markSpecialBytes } from "./scan-string.js";
import { countUnits, unitAt } from "./units.js";
import { hasLoneSurrogate, isSurrogate, putCodePoint } from "./utf8.js";

/** A buffer, and how to write the characters that have no one right form. */
export interface TextOutput extends Bytes {
  readonly escapeHtml: boolean;
  readonly allowLoneSurrogates: boolean;
  /** Makes the error for a lone surrogate that the options do not allow. */
  refuseLoneSurrogate(): RangeError;
}

export const enum Text {
  /** The most units that {@link putText} takes at once. */
  Piece = 4096,
  /** The most bytes that one unit can become. */
  BytesPerUnit = 6,
}

/** From this length on, it pays to let the host encode. A call of `TextEncoder` costs much more. */
const LONG_TEXT = /* @__PURE__ */ (() => (hasBuffer() ? 20 : 128))();

export function isHtmlSensitive(code: number): boolean {
  return code === 0x3c || code === 0x3e || code === 0x26 || code === 0x2028 || code === 0x2029;
}

/**
 * Writes the contents of a string, without quotes, and returns the offset after them. It needs room
 * for `Text.BytesPerUnit` bytes a unit, and for two words more.
 */
export function putText(output: TextOutput, from: number, text: string): number {
  const length = countUnits(text);
  if (output.escapeHtml) return putAnyText(output, from, text, 0);
  if (length >= LONG_TEXT) return putLongText(output, from, text);
  const { view } = output;
  // The last word is filled up with the last unit, which spares a loop for the rest.
  const last = length - 1;
  for (let index = 0; index <= last; index += 4) {
    const a = unitAt(text, index);
    const b = unitAt(text, Math.min(index + 1, last));
    const c = unitAt(text, Math.min(index + 2, last));
    const d = unitAt(text, Math.min(index + 3, last));
    const word = a | (b << 8) | (c << 16) | (d << 24);
    if ((a | b | c | d) >= Byte.FirstNonAscii || markSpecialBytes(word) !== 0) {
      return putAnyText(output, from + index, text, index);
    }
    view.setInt32(from + index, word, true);
  }
  return from + length;
}

function isPlain(unit: number): boolean {
  return (
    unit >= Byte.Space &&
    unit < Byte.FirstNonAscii &&
    unit !== Byte.Quote &&
    unit !== Byte.Backslash
  );
}

/** Has the host encode the text in place, and then looks for what must be escaped. */
function putLongText(output: TextOutput, from: number, text: string): number {
  const { bytes, view } = output;
  const length = countUnits(text);
  const stop = from + encodeUtf8Into(bytes, from, text);
  // The host writes a lone surrogate as U+FFFD, and says nothing.
  if (stop - from !== length && hasLoneSurrogate(text)) return putAnyText(output, from, text, 0);
  // This quote ends the search.
  view.setUint8(stop, Byte.Quote);
  let at = from;
  while ((markEscaped(view.getInt32(at, true)) | markEscaped(view.getInt32(at + 4, true))) === 0)
    at += 8;
  if (markEscaped(view.getInt32(at, true)) === 0) at += 4;
  at += firstMarkedByte(markEscaped(view.getInt32(at, true)));
  if (at === stop) return stop;
  // The rest moves to the end of the room, where the escaped text cannot catch up with it.
  const end = from + length * Text.BytesPerUnit + 4;
  bytes.copyWithin(end - (stop - at), at, stop + 1);
  return putEscaping(view, at, end - (stop - at), end);
}

/** Marks the bytes of UTF-8 that must be escaped. Only the first mark is exact. */
function markEscaped(word: number): number {
  return markSpecialBytes(word) & ~word;
}

/** Copies the bytes from `start` up to the quote at `end` a word at a time, escaping on the way. */
function putEscaping(view: DataView, from: number, start: number, end: number): number {
  let at = from;
  let index = start;
  for (;;) {
    const word = view.getInt32(index, true);
    view.setInt32(at, word, true);
    const marks = markEscaped(word);
    if (marks === 0) {
      index += 4;
      at += 4;
      continue;
    }
    index += firstMarkedByte(marks);
    at += firstMarkedByte(marks);
    if (index === end) return at;
    at = putEscape(view, at, view.getUint8(index++));
  }
}

function putAnyText(output: TextOutput, from: number, text: string, first: number): number {
  const { view, escapeHtml, allowLoneSurrogates } = output;
  let at = from;
  const length = countUnits(text);
  for (let index = first; index < length; index++) {
    let code = unitAt(text, index);
    let escaped = escapeHtml && isHtmlSensitive(code);
    if (code < Byte.FirstNonAscii) {
      escaped ||= !isPlain(code);
    } else if (isSurrogate(code)) {
      code = text.codePointAt(index) as number;
      if (code > 0xffff) index++;
      else if (allowLoneSurrogates) escaped = true;
      else throw output.refuseLoneSurrogate();
    }
    at = escaped ? putEscape(view, at, code) : putCodePoint(view, at, code);
  }
  return at;
}
