// Escape sequences, RFC 8259 section 7. Each function takes the address of the backslash.
import { Byte, byteAt } from "./bytes";

/** The character that a two-byte escape stands for, or 0 for any other escape. */
export function shortEscape(at: i32): i32 {
  const letter = byteAt(at + 1);
  if (letter === 0x6e) return 0x0a;
  if (letter === Byte.Quote || letter === Byte.Slash || letter === Byte.Backslash) return letter;
  if (letter === 0x72) return 0x0d;
  if (letter === 0x74) return 0x09;
  if (letter === 0x62) return 0x08;
  return letter === 0x66 ? 0x0c : 0;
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
