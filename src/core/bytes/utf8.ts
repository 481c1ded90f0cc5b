import { Byte } from "./byte.js";

export const REPLACEMENT = 0xfffd;

/**
 * Measures the multi-byte sequence at `at` by table 3-7 of the Unicode Standard.
 *
 * Returns its length if it is well-formed, and 0 if `end` cuts it short. Otherwise returns minus
 * the number of bytes that one U+FFFD stands for. With `surrogates`, U+D800 to U+DFFF pass (WTF-8).
 */
export function sequenceLength(
  view: DataView,
  at: number,
  end: number,
  surrogates: boolean,
): number {
  const lead = view.getUint8(at);
  if (lead < 0xc2 || lead > 0xf4) return -1;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  let low = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  let high = lead === 0xed && !surrogates ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  for (let taken = 1; taken < length; taken++) {
    if (at + taken >= end) return 0;
    const next = view.getUint8(at + taken);
    if (next < low || next > high) return -taken;
    low = 0x80;
    high = 0xbf;
  }
  return length;
}

/** Whether a word starts with a well-formed three-byte sequence, as most CJK text does. */
export function startsWithThreeBytes(word: number): boolean {
  // The lead's low bits and bit 5 of the next byte single out overlong forms and surrogates.
  const range = word & 0x200f;
  return (word & 0xc0c0f0) === 0x8080e0 && range !== 0 && range !== 0x200d;
}

/** Whether a word starts with a well-formed two-byte sequence. */
export function startsWithTwoBytes(word: number): boolean {
  return (word & 0xc0e0) === 0x80c0 && (word & 0x1e) !== 0;
}

/** The code point of a well-formed sequence of two to four bytes. */
export function codePointAt(view: DataView, at: number, length: number): number {
  let code = view.getUint8(at) & (0x7f >> length);
  for (let next = 1; next < length; next++) code = (code << 6) | (view.getUint8(at + next) & 0x3f);
  return code;
}

/** Writes a code point, a surrogate too, and returns the offset after it. */
export function putCodePoint(view: DataView, at: number, code: number): number {
  if (code < Byte.FirstNonAscii) {
    view.setUint8(at, code);
    return at + 1;
  }
  const last = 0x80 | (code & 0x3f);
  if (code < 0x800) {
    view.setUint16(at, 0xc000 | ((code >> 6) << 8) | last);
    return at + 2;
  }
  const tail = 0x8000 | ((code << 2) & 0x3f00) | last;
  if (code < 0x10000) {
    view.setUint8(at, 0xe0 | (code >> 12));
    view.setUint16(at + 1, tail);
    return at + 3;
  }
  view.setInt32(at, 0xf0800000 | ((code >> 18) << 24) | ((code << 4) & 0x3f0000) | tail);
  return at + 4;
}

export function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

/** Whether a byte-order mark stands at the start of the view. */
export function startsWithMark(view: DataView, end: number): boolean {
  return end >= 3 && view.getUint16(0) === 0xefbb && view.getUint8(2) === 0xbf;
}

export function isSurrogate(code: number): boolean {
  return code >> 11 === 0xd800 >> 11;
}

export function isHighSurrogate(code: number): boolean {
  return code >> 10 === 0xd800 >> 10;
}

export function isLowSurrogate(code: number): boolean {
  return code >> 10 === 0xdc00 >> 10;
}

export function joinSurrogates(high: number, low: number): number {
  return 0x10000 + ((high & 0x3ff) << 10) + (low & 0x3ff);
}

export function hasLoneSurrogate(text: string): boolean {
  const modern = text as { isWellFormed?(): boolean };
  return modern.isWellFormed ? !modern.isWellFormed() : /\p{Cs}/u.test(text);
}

/** This byte never occurs in well-formed UTF-8. */
export const BAD_BYTE = 0xff;

/**
 * Once text has had a lone surrogate, readers accept encoded surrogates. This copies bytes in which
 * those must stay ill-formed, and spoils them in another way. `before` is the byte before the first.
 */
export function withoutSurrogates(bytes: Uint8Array, before: number = 0): Uint8Array {
  return bytes.map((byte, at) =>
    (bytes[at - 1] ?? before) === 0xed && byte >= 0xa0 && byte < 0xc0 ? BAD_BYTE : byte,
  );
}
