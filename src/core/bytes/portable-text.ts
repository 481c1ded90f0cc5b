// Conversions between bytes and strings in plain JavaScript, for what the host cannot convert.

import { Byte, viewOf } from "./byte.js";
import { codePointAt, isSurrogate, putCodePoint, REPLACEMENT, sequenceLength } from "./utf8.js";

/** Every engine takes this many arguments in one call. */
const MAX_ARGUMENTS = 4096;

const NOT_ASCII = /[\x80-\xff]/;

/** Decodes UTF-8. Bad bytes become U+FFFD. */
export function textOfUtf8(bytes: Uint8Array): string {
  // An interpreter is slow at looking at each byte, so the language's own functions do the work.
  let latin1 = "";
  for (let at = 0; at < bytes.length; at += MAX_ARGUMENTS) {
    latin1 += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + MAX_ARGUMENTS));
  }
  if (!NOT_ASCII.test(latin1)) return latin1;
  try {
    // `escape` spells each byte as in a URL, and those are decoded as UTF-8.
    return decodeURIComponent(escape(latin1));
  } catch {
    // There is a bad byte, or the host has no `escape`.
    return decodeEach(bytes);
  }
}

function decodeEach(bytes: Uint8Array): string {
  const view = viewOf(bytes);
  let text = "";
  for (let at = 0; at < bytes.length; ) {
    const codes: number[] = [];
    while (at < bytes.length && codes.length < MAX_ARGUMENTS) {
      if (bytes[at] < Byte.FirstNonAscii) {
        codes.push(bytes[at++]);
        continue;
      }
      const length = sequenceLength(view, at, bytes.length, false);
      codes.push(length > 0 ? codePointAt(view, at, length) : REPLACEMENT);
      // A length of 0 means that the bytes end inside a sequence.
      at += Math.abs(length) || bytes.length;
    }
    text += String.fromCodePoint(...codes);
  }
  return text;
}

/** Decodes the first `stop` bytes as little-endian UTF-16, and keeps lone surrogates. */
export function textOfUtf16(bytes: Uint8Array, stop: number): string {
  let text = "";
  for (let at = 0; at < stop; ) {
    const units: number[] = [];
    for (; at < stop && units.length < MAX_ARGUMENTS; at += 2) {
      units.push(bytes[at] | (bytes[at + 1] << 8));
    }
    text += String.fromCharCode(...units);
  }
  return text;
}

/** Writes text as UTF-8, with U+FFFD for a lone surrogate. Returns the number of bytes. */
export function putUtf8(bytes: Uint8Array, text: string): number {
  const view = viewOf(bytes);
  let at = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.codePointAt(index) as number;
    if (code > 0xffff) index++;
    at = putCodePoint(view, at, isSurrogate(code) ? REPLACEMENT : code);
  }
  return at;
}
