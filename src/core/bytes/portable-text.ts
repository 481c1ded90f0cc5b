// Conversions between bytes and strings in plain JavaScript, for what the host cannot convert.

import { viewOf } from "./byte.js";
import { codePointAt, isSurrogate, putCodePoint, REPLACEMENT, sequenceLength } from "./utf8.js";

/** Every engine takes this many arguments in one call. */
const MAX_ARGUMENTS = 4096;

const NOT_ASCII = /[\x80-\xff]+/g;

/** Decodes UTF-8. Bad bytes become U+FFFD. */
export function textOfUtf8(bytes: Uint8Array): string {
  // An interpreter is slow at looking at each byte, so the host copies the ASCII.
  let latin1 = "";
  for (let at = 0; at < bytes.length; at += MAX_ARGUMENTS) {
    latin1 += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + MAX_ARGUMENTS));
  }
  let view: DataView | undefined;
  return latin1.replace(NOT_ASCII, (run, start: number) => {
    view ??= viewOf(bytes);
    const stop = start + run.length;
    let text = "";
    for (let at = start; at < stop; ) {
      const length = sequenceLength(view, at, stop, false);
      text += String.fromCodePoint(length > 0 ? codePointAt(view, at, length) : REPLACEMENT);
      // A length of 0 means that the run ends inside a sequence.
      at += Math.abs(length) || run.length;
    }
    return text;
  });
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
