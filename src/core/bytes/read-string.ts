// Turning checked string contents into a JavaScript string.
//
// Every result owns its characters. Slicing strings from a larger decoded text would be faster, but
// V8 keeps the whole text alive for as long as any slice of it lives.
import { Byte, firstMarkedByte, viewOf } from "./byte.js";
import { escapeLength, readEscape } from "./escape.js";
import { decodeAscii, decodeUtf16 } from "./host.js";
import { textOfUtf16 } from "./portable-text.js";
import { Content, markSpecialBytes } from "./scan-string.js";
import {
  codePointAt,
  REPLACEMENT,
  sequenceLength,
  startsWithThreeBytes,
  startsWithTwoBytes,
} from "./utf8.js";

/** The same bytes twice: the view for JavaScript to read, the array for the host. */
export interface Bytes {
  readonly bytes: Uint8Array;
  readonly view: DataView;
}

export const enum Length {
  /** The most bytes of a string that are passed, or decoded, at once. */
  Piece = 0x1_0000,
  /** A string that is being skipped is no longer held in memory once it has this many bytes. */
  Held = 0x10_0000,
  /** Every engine can make a string of this many bytes. Longer ones may exceed the engine's limit. */
  Safe = 0x0fff_fff0,
  /** Room for two bytes a unit, and for the word or the pair that passes the end of a piece. */
  ScratchBytes = 2 * Piece + 16,
}

export const TOO_LONG_FOR_HOST = "a token is longer than this engine's longest string";

const scratch = /* @__PURE__ */ new Uint8Array(Length.ScratchBytes);
const scratchView = /* @__PURE__ */ viewOf(scratch);

/** The value of the string contents from `start` to `stop`, both between characters. */
export function readString(source: Bytes, start: number, stop: number, content: Content): string {
  if (content === Content.Plain) return readAscii(source, start, stop);
  return content === Content.Escape
    ? readEscapedAscii(source, start, stop)
    : readUnicode(source, start, stop, content);
}

/** Text as it is written, with any escapes left as they are. */
export function readSpelling(source: Bytes, start: number, stop: number, content: Content): string {
  if (!(content & Content.NonAscii)) return readAscii(source, start, stop);
  return readUnicode(source, start, stop, content & ~Content.Escape);
}

/** The text of bytes known to be ASCII. */
export function readAscii(source: Bytes, start: number, stop: number): string {
  return stop - start > 12
    ? decodeAscii(source.bytes, start, stop)
    : readShortAscii(source.view, start, stop - start);
}

/** Up to twelve bytes cost less this way than one call into the host. */
function readShortAscii(view: DataView, at: number, length: number): string {
  if (length < 4) {
    if (length === 0) return "";
    const first = view.getUint8(at);
    if (length === 1) return String.fromCharCode(first);
    const second = view.getUint8(at + 1);
    if (length === 2) return String.fromCharCode(first, second);
    return String.fromCharCode(first, second, view.getUint8(at + 2));
  }
  // The last word is read so that it ends with the text, then shifted into place.
  const tail = view.getInt32(at + length - 4, true) >> (8 * (-length & 3));
  const a = view.getInt32(at, true);
  const b = length > 8 ? view.getInt32(at + 4, true) : tail;
  // biome-ignore format: a word to a line
  return String.fromCharCode(
    a & 0xff, (a >> 8) & 0xff, (a >> 16) & 0xff, a >> 24,
    b & 0xff, (b >> 8) & 0xff, (b >> 16) & 0xff, b >> 24,
    tail & 0xff, (tail >> 8) & 0xff, (tail >> 16) & 0xff, tail >> 24,
  ).slice(0, length);
}

/** Copies ASCII a word at a time, resolving escapes, unless one of them leaves ASCII. */
function readEscapedAscii(source: Bytes, start: number, stop: number): string {
  const { view } = source;
  let text = "";
  let at = start;
  while (at < stop) {
    const pieceEnd = Math.min(stop, at + Length.Piece);
    let length = 0;
    while (at < pieceEnd) {
      if (at + 4 <= stop) {
        const word = view.getInt32(at, true);
        const marks = markSpecialBytes(word);
        scratchView.setInt32(length, word, true);
        if (marks === 0) {
          at += 4;
          length += 4;
          continue;
        }
        at += firstMarkedByte(marks);
        length += firstMarkedByte(marks);
      }
      let code = view.getUint8(at);
      if (code === Byte.Backslash) {
        code = readEscape(view, at, view.byteLength);
        if (code >= Byte.FirstNonAscii) return readUnicode(source, start, stop, Content.Escape);
        at += escapeLength(view, at, code);
      } else {
        at++;
      }
      scratchView.setUint8(length++, code);
    }
    text += decodeAscii(scratch, 0, length);
  }
  return text;
}

/** Decodes any contents by way of UTF-16. Escapes are resolved if `content` names them. */
function readUnicode(source: Bytes, start: number, stop: number, content: Content): string {
  const { view } = source;
  let text = "";
  let at = start;
  while (at < stop) {
    const pieceEnd = Math.min(stop, at + Length.Piece);
    let size = 0;
    while (at < pieceEnd) {
      // Near the end, a word of one byte sends all but ASCII down the general path.
      const word = at + 4 <= stop ? view.getInt32(at, true) : view.getUint8(at);
      if (markSpecialBytes(word) === 0) {
        scratchView.setInt32(size, (word & 0xff) | ((word & 0xff00) << 8), true);
        scratchView.setInt32(size + 4, ((word >> 16) & 0xff) | ((word >> 8) & 0xff0000), true);
        size += 8;
        at += 4;
        continue;
      }
      let code = word & 0xff;
      if (code < Byte.FirstNonAscii) {
        if (code === Byte.Backslash && content & Content.Escape) {
          code = readEscape(view, at, view.byteLength);
          at += escapeLength(view, at, code);
        } else {
          at++;
        }
      } else if (startsWithThreeBytes(word)) {
        code = ((word & 0x0f) << 12) | ((word >> 2) & 0xfc0) | ((word >> 16) & 0x3f);
        at += 3;
      } else if (startsWithTwoBytes(word)) {
        code = ((word & 0x1f) << 6) | ((word >> 8) & 0x3f);
        at += 2;
      } else {
        const length = sequenceLength(view, at, stop, (content & Content.RawSurrogate) !== 0);
        code = length > 0 ? codePointAt(view, at, length) : REPLACEMENT;
        at += Math.abs(length) || stop - at;
      }
      if (code > 0xffff) {
        scratchView.setUint16(size, 0xd7c0 + (code >> 10), true);
        size += 2;
        code = 0xdc00 | (code & 0x3ff);
      }
      scratchView.setUint16(size, code, true);
      size += 2;
    }
    // A `TextDecoder` would replace a lone surrogate.
    text +=
      content & Content.LoneSurrogate ? textOfUtf16(scratch, size) : decodeUtf16(scratch, size);
  }
  return text;
}
