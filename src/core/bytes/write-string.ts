// Strings as `JSON.stringify` escapes them, written straight to bytes.

import { Byte, firstMarkedByte, viewOf } from "./byte.js";
import { putEscape } from "./escape.js";
import { encodeUtf8Into } from "./host.js";
import { markSpecialBytes } from "./scan-string.js";
import { countUnits, unitAt } from "./units.js";
import { hasLoneSurrogate, isSurrogate, putCodePoint } from "./utf8.js";

/** How to write the characters that have no one right form. */
export interface Escaping {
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
  /** From this length on, it pays to let the host encode. */
  Long = 40,
  /** Room for a piece as UTF-8, and for a word that passes its end. */
  ScratchBytes = 3 * Piece + 4,
}

const scratch = /* @__PURE__ */ new Uint8Array(Text.ScratchBytes);
const scratchView = /* @__PURE__ */ viewOf(scratch);

export function isHtmlSensitive(code: number): boolean {
  return code === 0x3c || code === 0x3e || code === 0x26 || code === 0x2028 || code === 0x2029;
}

/**
 * Writes the contents of a string, without quotes, and returns the offset after them. It may write
 * three bytes beyond.
 */
export function putText(view: DataView, from: number, text: string, escaping: Escaping): number {
  const length = countUnits(text);
  if (escaping.escapeHtml) return putAnyText(view, from, text, 0, escaping);
  if (length >= Text.Long) return putLongText(view, from, text, escaping);
  // The last word is filled up with the last unit, which spares a loop for the rest.
  const last = length - 1;
  for (let index = 0; index <= last; index += 4) {
    const a = unitAt(text, index);
    const b = unitAt(text, Math.min(index + 1, last));
    const c = unitAt(text, Math.min(index + 2, last));
    const d = unitAt(text, Math.min(index + 3, last));
    const word = a | (b << 8) | (c << 16) | (d << 24);
    if ((a | b | c | d) >= Byte.FirstNonAscii || markSpecialBytes(word) !== 0) {
      return putAnyText(view, from + index, text, index, escaping);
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

/** Has the host encode the text, then copies it a word at a time, escaping on the way. */
function putLongText(view: DataView, from: number, text: string, escaping: Escaping): number {
  const size = encodeUtf8Into(scratch, 0, text);
  // The host writes a lone surrogate as U+FFFD, and says nothing.
  if (size !== countUnits(text) && hasLoneSurrogate(text))
    return putAnyText(view, from, text, 0, escaping);
  // This quote ends the loop.
  scratchView.setUint8(size, Byte.Quote);
  let at = from;
  let index = 0;
  for (;;) {
    const word = scratchView.getInt32(index, true);
    view.setInt32(at, word, true);
    // Bytes outside ASCII are copied as they are.
    const marks = markSpecialBytes(word) & ~word;
    if (marks === 0) {
      index += 4;
      at += 4;
      continue;
    }
    index += firstMarkedByte(marks);
    at += firstMarkedByte(marks);
    if (index === size) return at;
    at = putEscape(view, at, scratchView.getUint8(index++));
  }
}

function putAnyText(
  view: DataView,
  from: number,
  text: string,
  first: number,
  escaping: Escaping,
): number {
  const { escapeHtml, allowLoneSurrogates } = escaping;
  let at = from;
  const length = countUnits(text);
  for (let index = first; index < length; index++) {
    let code = unitAt(text, index);
    let escaped = code < Byte.FirstNonAscii && !isPlain(code);
    if (isSurrogate(code)) {
      code = text.codePointAt(index) as number;
      if (code > 0xffff) index++;
      else if (allowLoneSurrogates) escaped = true;
      else throw escaping.refuseLoneSurrogate();
    }
    escaped ||= escapeHtml && isHtmlSensitive(code);
    at = escaped ? putEscape(view, at, code) : putCodePoint(view, at, code);
  }
  return at;
}
