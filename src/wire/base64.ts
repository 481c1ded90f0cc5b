// Base64, RFC 4648 sections 4 and 5.
import { decodeAscii } from "./host.js";

const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const PADDING = 0x3d;

/** The value of each character in the standard and the URL-safe alphabet, or -1. */
const VALUES = /* @__PURE__ */ Int8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  return ALPHABET.indexOf(character === "-" ? "+" : character === "_" ? "/" : character);
});

/** Takes either alphabet, with or without padding. Returns `undefined` for anything else. */
export function decodeBase64(text: string): Uint8Array | undefined {
  let { length } = text;
  if (length % 4 === 0 && text.endsWith("=")) length -= text.endsWith("==") ? 2 : 1;
  if (length % 4 === 1) return undefined;
  const bytes = new Uint8Array(Math.floor((length * 3) / 4));
  let bits = 0;
  for (let index = 0, at = 0; index < length; index++) {
    const code = text.charCodeAt(index);
    const value = code < VALUES.length ? VALUES[code] : -1;
    if (value < 0) return undefined;
    bits = (bits << 6) | value;
    // Each character of a group but the first completes a byte.
    if (index & 3) bytes[at++] = bits >> (6 - 2 * (index & 3));
  }
  return bytes;
}

/** Gives the standard alphabet, with padding. */
export function encodeBase64(bytes: Uint8Array): string {
  const { length } = bytes;
  const codes = new Uint8Array(4 * Math.ceil(length / 3));
  for (let index = 0, at = 0; index < length; index += 3) {
    const left = length - index;
    const bits =
      (bytes[index] << 16) |
      (left > 1 ? bytes[index + 1] << 8 : 0) |
      (left > 2 ? bytes[index + 2] : 0);
    for (let place = 0; place < 4; place++) {
      codes[at++] = place > left ? PADDING : ALPHABET.charCodeAt((bits >> (18 - 6 * place)) & 63);
    }
  }
  if (codes.length <= 64) return Reflect.apply(String.fromCharCode, undefined, codes);
  return decodeAscii(codes, 0, codes.length);
}
