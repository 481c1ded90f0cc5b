/** The ASCII bytes that JSON gives a meaning. */
export const enum Byte {
  Tab = 0x09,
  LineFeed = 0x0a,
  Return = 0x0d,
  /** It comes before each record of a JSON text sequence (RFC 7464). */
  RecordSeparator = 0x1e,
  Space = 0x20,
  Quote = 0x22,
  Star = 0x2a,
  Plus = 0x2b,
  Comma = 0x2c,
  Minus = 0x2d,
  Dot = 0x2e,
  Slash = 0x2f,
  Zero = 0x30,
  Nine = 0x39,
  Colon = 0x3a,
  OpenBracket = 0x5b,
  Backslash = 0x5c,
  CloseBracket = 0x5d,
  LowerA = 0x61,
  LowerE = 0x65,
  LowerF = 0x66,
  LowerN = 0x6e,
  LowerT = 0x74,
  LowerU = 0x75,
  OpenBrace = 0x7b,
  CloseBrace = 0x7d,
  /** Set in a letter, it gives the lower case. */
  CaseBit = 1 << 5,
  FirstNonAscii = 0x80,
}

/** Four bytes read as one little-endian integer. */
export const enum Word {
  True = 0x65757274,
  Fals = 0x736c6166,
  Null = 0x6c6c756e,
  Spaces = 0x20202020,
  Zeros = 0x30303030,
  HighBits = 0x80808080 | 0,
}

/**
 * A `Uint8Array` that is not in shared memory, and so can be a `Response` body or a `Blob` part.
 * This is `Uint8Array<ArrayBuffer>`, spelled so that TypeScript before 5.7 can read it.
 */
export type OwnBytes = ReturnType<Uint8Array["slice"]>;

/** Which byte of a little-endian word holds the lowest set bit, or -1 if none is set. */
export function firstMarkedByte(marks: number): number {
  return (31 - Math.clz32(marks & -marks)) >> 3;
}

/** A view of exactly these bytes, wherever they lie in their buffer. */
export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** A copy in a buffer of its own, which `slice` does not give for a Node `Buffer`. */
export function copyBytes(bytes: Uint8Array, start: number, stop: number): OwnBytes {
  return new Uint8Array(bytes.subarray(start, stop));
}

/** The same bytes, copied if their buffer may be shared or resizable, since web APIs refuse both. */
export function unshared(bytes: Uint8Array): OwnBytes {
  const { buffer } = bytes;
  const isPlain = buffer instanceof ArrayBuffer && !(buffer as { resizable?: boolean }).resizable;
  return isPlain ? (bytes as OwnBytes) : new Uint8Array(bytes);
}

/** The parts joined in a new array. */
export function concatBytes(parts: readonly Uint8Array[]): OwnBytes {
  const joined = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}
