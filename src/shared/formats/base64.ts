// Base64 (RFC 4648 sections 4 and 5), straight between the bytes of JSON and those of a value.

import { Byte } from "../../core/bytes/byte.js";
import type { Bytes } from "../../core/bytes/read-string.js";
import type { DirectWriter } from "../writing/direct-writer.js";
import { room } from "../writing/put-tokens.js";

const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const PADDING = 0x3d;

const CODES = /* @__PURE__ */ Uint8Array.from(ALPHABET, (character) => character.charCodeAt(0));

/** The value of each byte in the standard and the URL-safe alphabet, or -1. */
const VALUES = /* @__PURE__ */ Int8Array.from({ length: 256 }, (_, code) => {
  const character = String.fromCharCode(code);
  return ALPHABET.indexOf(character === "-" ? "+" : character === "_" ? "/" : character);
});

/** Takes either alphabet, with or without padding. Returns `undefined` for anything else. */
export function readBase64({ view }: Bytes, start: number, end: number): Uint8Array | undefined {
  let stop = end;
  if (stop > start && (stop - start) % 4 === 0 && view.getUint8(stop - 1) === PADDING) {
    stop -= view.getUint8(stop - 2) === PADDING ? 2 : 1;
  }
  if ((stop - start) % 4 === 1) return undefined;
  const bytes = new Uint8Array(Math.floor(((stop - start) * 3) / 4));
  let at = start;
  let length = 0;
  // A byte outside the alphabets makes `bits` negative.
  for (; at + 4 <= stop; at += 4) {
    const word = view.getInt32(at);
    const bits =
      (VALUES[word >>> 24] << 18) |
      (VALUES[(word >> 16) & 0xff] << 12) |
      (VALUES[(word >> 8) & 0xff] << 6) |
      VALUES[word & 0xff];
    if (bits < 0) return undefined;
    bytes[length++] = bits >> 16;
    bytes[length++] = bits >> 8;
    bytes[length++] = bits;
  }
  let bits = 0;
  for (let shift = 18; at < stop; shift -= 6) bits |= VALUES[view.getUint8(at++)] << shift;
  for (let shift = 16; length < bytes.length; shift -= 8) bytes[length++] = bits >> shift;
  return bits < 0 ? undefined : bytes;
}

/** The four characters that stand for three bytes, as one big-endian word. */
function encodeGroup(bits: number): number {
  return (
    (CODES[bits >> 18] << 24) |
    (CODES[(bits >> 12) & 63] << 16) |
    (CODES[(bits >> 6) & 63] << 8) |
    CODES[bits & 63]
  );
}

/** Writes a string in the standard alphabet, with padding. */
export function putBase64(out: DirectWriter, from: number, bytes: Uint8Array): number {
  const { length } = bytes;
  const view = room(out, from, 4 * Math.ceil(length / 3) + 2);
  view.setUint8(from, Byte.Quote);
  let at = from + 1;
  let index = 0;
  for (; index + 3 <= length; index += 3, at += 4) {
    const bits = (bytes[index] << 16) | (bytes[index + 1] << 8) | bytes[index + 2];
    view.setInt32(at, encodeGroup(bits));
  }
  if (index < length) {
    const hasTwo = index + 1 < length;
    view.setInt32(at, encodeGroup((bytes[index] << 16) | (hasTwo ? bytes[index + 1] << 8 : 0)));
    if (!hasTwo) view.setUint8(at + 2, PADDING);
    view.setUint8(at + 3, PADDING);
    at += 4;
  }
  view.setUint8(at, Byte.Quote);
  return at + 1;
}
