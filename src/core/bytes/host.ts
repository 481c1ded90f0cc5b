// Conversions between bytes and strings that the host does faster than JavaScript can.
// Node's `Buffer` methods work on any Uint8Array and cost half of what `TextDecoder` does a call.
// A host needs neither: browsers have no `Buffer`, Jest's jsdom has nothing else, and React Native
// may have none of it. What is missing is done by `portable-text.ts`.

import { unshared } from "./byte.js";
import { putUtf8, textOfUtf8, textOfUtf16 } from "./portable-text.js";
import { countUnits } from "./units.js";

type Slice = (this: Uint8Array, start: number, stop: number) => string;

interface BufferMethods {
  latin1Slice?: Slice;
  ucs2Slice?: Slice;
  utf8Slice?: Slice;
  utf8Write?(this: Uint8Array, text: string, at: number, room: number): number;
}

function findBufferMethods(): BufferMethods {
  const methods = (globalThis as { Buffer?: { prototype: BufferMethods } }).Buffer?.prototype;
  const probe = new Uint8Array(2);
  try {
    methods?.utf8Write?.call(probe, "a", 0, 2);
    const works = methods?.ucs2Slice?.call(probe, 0, 2) === methods?.latin1Slice?.call(probe, 0, 1);
    return methods && works && probe[0] ? methods : {};
  } catch {
    // A polyfill may insist on its own class.
    return {};
  }
}

/** Node 22.7.0 writes Latin-1 instead once the call has been optimised, so no probe can tell. */
function findUtf8Write(): BufferMethods["utf8Write"] {
  const host = globalThis as { process?: { versions?: { node?: string } } };
  return buffer.utf8Write && host.process?.versions?.node !== "22.7.0"
    ? buffer.utf8Write
    : undefined;
}

/** A polyfill may know only UTF-8, and either throw or ignore the label and the option. */
function findDecoder(encoding: string): TextDecoder | false {
  try {
    const decoder = new TextDecoder(encoding, { ignoreBOM: true });
    return decoder.encoding === encoding && decoder.ignoreBOM === true && decoder;
  } catch {
    return false;
  }
}

/** In Safari 16 to 18.4, a `TextDecoder` fails once it has decoded 2 GiB in all (WebKit bug 280593). */
const MAX_BYTES_PER_DECODER = 0x400_0000;

/** The host's decoder for one encoding, which is made when first needed and replaced from time to time. */
class HostDecoder {
  private decoder: TextDecoder | false | undefined = undefined;
  private bytesDecoded = 0;

  constructor(private readonly encoding: string) {}

  /** Gives `undefined` if the host has no such decoder. */
  decode(bytes: Uint8Array): string | undefined {
    this.bytesDecoded += bytes.length;
    if (this.decoder === undefined || this.bytesDecoded > MAX_BYTES_PER_DECODER) {
      this.decoder = findDecoder(this.encoding);
      this.bytesDecoded = bytes.length;
    }
    return this.decoder ? this.decoder.decode(bytes) : undefined;
  }
}

/** Some polyfills lack `encodeInto`. */
function findEncoder(): TextEncoder | false {
  const encoder = typeof TextEncoder === "function" && new TextEncoder();
  return encoder && "encodeInto" in encoder && encoder;
}

const buffer = /* @__PURE__ */ findBufferMethods();
const utf8Write = /* @__PURE__ */ findUtf8Write();
const utf8Decoder = /* @__PURE__ */ new HostDecoder("utf-8");
const utf16Decoder = /* @__PURE__ */ new HostDecoder("utf-16le");
/** It is looked for when it is first needed, and is false if the host lacks it. */
let utf8Encoder: TextEncoder | false | undefined;

export function hasBuffer(): boolean {
  return buffer.latin1Slice !== undefined;
}

/** Decodes UTF-8, keeping a leading U+FEFF. Bad bytes become U+FFFD. */
export function decodeUtf8(bytes: Uint8Array, start: number, stop: number): string {
  const part = bytes.subarray(start, stop);
  if (buffer.utf8Slice) return buffer.utf8Slice.call(part, 0, part.length);
  return utf8Decoder.decode(unshared(part)) ?? textOfUtf8(part);
}

/** Decodes bytes known to be ASCII. */
export function decodeAscii(bytes: Uint8Array, start: number, stop: number): string {
  const slice = buffer.latin1Slice;
  return slice ? slice.call(bytes, start, stop) : decodeUtf8(bytes, start, stop);
}

/** Decodes the first `stop` bytes as well-formed little-endian UTF-16. */
export function decodeUtf16(bytes: Uint8Array, stop: number): string {
  if (buffer.ucs2Slice) return buffer.ucs2Slice.call(bytes, 0, stop);
  return utf16Decoder.decode(bytes.subarray(0, stop)) ?? textOfUtf16(bytes, stop);
}

/** Encodes text that has no lone surrogate. */
export function encodeUtf8(text: string): Uint8Array {
  utf8Encoder ??= findEncoder();
  if (utf8Encoder) return utf8Encoder.encode(text);
  const bytes = new Uint8Array(countUnits(text) * 3);
  return bytes.slice(0, encodeUtf8Into(bytes, 0, text));
}

/** Encodes text where there is room for three bytes a unit. Returns the number of bytes. */
export function encodeUtf8Into(bytes: Uint8Array, at: number, text: string): number {
  if (utf8Write) return utf8Write.call(bytes, text, at, countUnits(text) * 3);
  utf8Encoder ??= findEncoder();
  const room = bytes.subarray(at);
  return utf8Encoder ? utf8Encoder.encodeInto(text, room).written : putUtf8(room, text);
}
