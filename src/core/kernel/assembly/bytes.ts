// Bytes, and vectors of sixteen of them. A slice ends with a zero byte, which nothing accepts, so no
// loop needs to check for its end.
import { Area } from "../memory-map";

export const enum Byte {
  LineFeed = 0x0a,
  Return = 0x0d,
  Space = 0x20,
  Quote = 0x22,
  Plus = 0x2b,
  Comma = 0x2c,
  Minus = 0x2d,
  Dot = 0x2e,
  Zero = 0x30,
  Colon = 0x3a,
  OpenBracket = 0x5b,
  Backslash = 0x5c,
  CloseBracket = 0x5d,
  LowerA = 0x61,
  LowerE = 0x65,
  LowerU = 0x75,
  OpenBrace = 0x7b,
  CloseBrace = 0x7d,
  /** Set in a letter, it gives the lower case; set in a bracket, the brace that faces the same way. */
  CaseBit = 1 << 5,
}

export function byteAt(at: i32): i32 {
  return load<u8>(at);
}

/** Sixteen of a byte. V8 takes several instructions to build a constant vector, and one to load it. */
export function repeated(byte: i32): v128 {
  return v128.load(Area.Repeats + 16 * byte);
}

export function equalTo(bytes: v128, byte: i32): v128 {
  return i8x16.eq(bytes, repeated(byte));
}

export function atLeast(bytes: v128, byte: i32): v128 {
  return i8x16.ge_u(bytes, repeated(byte));
}

/** Compares as signed bytes, among which those from 0x80 on are the lowest. */
export function signedBelow(bytes: v128, byte: i32): v128 {
  return i8x16.lt_s(bytes, repeated(byte));
}

/** Marks the bytes that continue a UTF-8 sequence. */
export function continuations(bytes: v128): v128 {
  return signedBelow(bytes, 0xc0);
}

/** Copies at least `length` bytes, in whole vectors. */
export function copy(to: i32, from: i32, length: i32): void {
  let done = 0;
  do {
    v128.store(to + done, v128.load(from + done));
    done += 16;
  } while (done < length);
}

/** Each of the four kinds of white space stands at the index of its own low four bits. */
const SPACES = memory.data<u8>([0x20, 0, 0, 0, 0, 0, 0, 0, 0, 0x09, 0x0a, 0, 0, 0x0d, 0, 0], 16);

/** Passes white space. */
export function skipSpace(from: i32): i32 {
  if (byteAt(from) > Byte.Space) return from;
  if (byteAt(from + 1) > Byte.Space && byteAt(from) === Byte.Space) return from + 1;
  let at = from;
  let others = 0;
  while (true) {
    const bytes = v128.load(at);
    const expected = i8x16.swizzle(v128.load(SPACES), v128.and(bytes, repeated(15)));
    others = i8x16.bitmask(i8x16.eq(bytes, expected)) ^ 0xffff;
    if (others !== 0) break;
    at += 16;
  }
  return at + ctz(others);
}

/** Whether this byte is one of the usual ones after a number or a literal. */
export function isDelimiter(byte: i32): bool {
  if (byte === Byte.Comma) return true;
  return (byte | Byte.CaseBit) === Byte.CloseBrace || byte === byteAt(<i32>SPACES + (byte & 15));
}
