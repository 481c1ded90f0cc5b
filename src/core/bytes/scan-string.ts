// Finding and checking the end of a string, RFC 8259 sections 7 and 8.1.
import { Byte, firstMarkedByte, Word } from "./byte.js";
import { BadEscape, escapeLength, readEscape } from "./escape.js";
import { isSurrogate, sequenceLength, startsWithThreeBytes, startsWithTwoBytes } from "./utf8.js";

/** What a string holds. No bit set means plain ASCII, whose bytes are its value. */
export const enum Content {
  Plain = 0,
  Escape = 1,
  NonAscii = 2,
  InvalidUtf8 = 4,
  LoneSurrogate = 8,
  /** Comes with `LoneSurrogate`: one stands unescaped, as three bytes of WTF-8. */
  RawSurrogate = 16,
  /** The string could not be finished. Another flag, if one is set, gives the reason. */
  Stopped = 32,
  /** The reason for `Stopped` when more bytes may yet complete the string. It comes with what was found. */
  Cut = 64,
  /** The string was passed without being held, so its token has no text. */
  Dropped = 128,
  /** A control character stands unescaped. */
  Control = 256,
}

/** The second result of {@link scanString}, kept in the caller's object to spare an allocation. */
export interface StringScan {
  found: Content;
}

/** Marks the bytes that end plain text: a quote, a backslash, a control or a non-ASCII byte. */
export function markSpecialBytes(word: number): number {
  // Flipping bit 1 moves the quote next to the controls, so one subtraction finds both. A borrow
  // can mark a later byte wrongly, but never the first.
  const quoteOrControl = (word ^ 0x02020202) - 0x21212121;
  const backslash = (word ^ 0x5c5c5c5c) - 0x01010101;
  return (quoteOrControl | backslash) & Word.HighBits;
}

/** Passes plain ASCII, four bytes at a time. It may leave the last three before `end`. */
export function skipPlain(view: DataView, from: number, end: number): number {
  let at = from;
  for (; at + 4 <= end; at += 4) {
    const marks = markSpecialBytes(view.getInt32(at, true));
    if (marks !== 0) return at + firstMarkedByte(marks);
  }
  return at;
}

/** Passes well-formed characters of two and three bytes. */
function skipCommonNonAscii(view: DataView, from: number, end: number): number {
  let at = from;
  while (at + 4 <= end) {
    const word = view.getInt32(at, true);
    if (startsWithThreeBytes(word)) at += 3;
    else if (startsWithTwoBytes(word)) at += 2;
    else break;
  }
  return at;
}

/**
 * Checks string contents from a character boundary on. Returns the offset of the closing quote,
 * or, with `Stopped` in `scan.found`, that of the first character it could not pass.
 *
 * `allowed` holds the flaws to tolerate. `RawSurrogate` there says that the bytes are WTF-8.
 */
export function scanString(
  view: DataView,
  from: number,
  end: number,
  allowed: Content,
  scan: StringScan,
): number {
  let found = Content.Plain;
  let at = from;
  for (;;) {
    if (at >= end) return stopAt(at, Content.Cut | found, scan);
    const byte = view.getUint8(at);
    if (byte === Byte.Quote) break;
    let length = 1;
    let flaw = Content.Plain;
    if (byte >= Byte.FirstNonAscii) {
      found |= Content.NonAscii;
      length = skipCommonNonAscii(view, at, end) - at;
      if (length === 0) {
        length = sequenceLength(view, at, end, (allowed & Content.RawSurrogate) !== 0);
        if (length === 0) return stopAt(at, Content.Cut | found, scan);
        if (length < 0) flaw = Content.InvalidUtf8;
        else if (view.getUint16(at) >> 5 === 0xeda0 >> 5) {
          flaw = Content.LoneSurrogate | Content.RawSurrogate;
        }
        length = Math.abs(length);
      }
    } else if (byte === Byte.Backslash) {
      found |= Content.Escape;
      const code = readEscape(view, at, end);
      if (code < 0)
        return stopAt(at, code === BadEscape.Cut ? Content.Cut | found : Content.Plain, scan);
      if (isSurrogate(code)) flaw = Content.LoneSurrogate;
      length = escapeLength(view, at, code);
    } else if (byte < Byte.Space) {
      flaw = Content.Control;
    }
    if (flaw & ~allowed) return stopAt(at, flaw, scan);
    found |= flaw;
    at = skipPlain(view, at + length, end);
  }
  scan.found = found;
  return at;
}

function stopAt(at: number, reason: Content, scan: StringScan): number {
  scan.found = Content.Stopped | reason;
  return at;
}
