// Escape sequences, RFC 8259 section 7. Each function takes the address of the backslash.
import { Area } from "../memory-map";
import { Byte, byteAt } from "./bytes";

/** The character that a two-byte escape stands for, or 0 for any other escape. */
export function shortEscape(at: i32): i32 {
  return load<u8>(byteAt(at + 1), Area.Escapes);
}

/** The code unit of a `\uXXXX`, or -1 for anything else. */
export function unitEscape(at: i32): i32 {
  if (byteAt(at) !== Byte.Backslash || byteAt(at + 1) !== Byte.LowerU) return -1;
  let unit = 0;
  for (let next = at + 2; next < at + 6; next++) {
    const digit: u32 = byteAt(next) - Byte.Zero;
    const letter: u32 = (byteAt(next) | Byte.CaseBit) - Byte.LowerA;
    if (digit > 9 && letter > 5) return -1;
    unit = (unit << 4) | select(digit, letter + 10, digit <= 9);
  }
  return unit;
}

/** The number of bytes in an escape or a surrogate pair of them; 0 if it is malformed or lone. */
export function escapeLength(at: i32): i32 {
  if (shortEscape(at) !== 0) return 2;
  const unit = unitEscape(at);
  if (unit < 0) return 0;
  if (unit >> 11 !== 0xd800 >> 11) return 6;
  return unit < 0xdc00 && unitEscape(at + 6) >> 10 === 0xdc00 >> 10 ? 12 : 0;
}
