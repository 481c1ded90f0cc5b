// Checked string contents as UTF-16, from which the host makes a string in one call.
import { Area } from "../memory-map";
import { Byte, byteAt, equalTo } from "./bytes";
import { shortEscape, unitEscape } from "./escapes";

/** Writes the text from `start` to `stop` to the output area, and returns the address after it. */
export function decodeText(start: i32, stop: i32): i32 {
  let to: i32 = Area.Output;
  let at = start;
  while (at < stop) {
    let code = byteAt(at);
    if (code >= 0x80) {
      const word = load<i32>(at);
      code = ((word & 0x1f) << 6) | ((word >> 8) & 0x3f);
      at += 2;
      if (word & 0x20) {
        code = (code << 6) | ((word >> 16) & 0x3f);
        at++;
        if (word & 0x10) {
          code = ((code & 0x7fff) << 6) | ((word >> 24) & 0x3f);
          at++;
          store<u16>(to, 0xd7c0 + (code >> 10));
          to += 2;
          code = 0xdc00 | (code & 0x3ff);
        }
      }
    } else if (code === Byte.Backslash) {
      code = shortEscape(at);
      if (code === 0) {
        code = unitEscape(at);
        at += 4;
      }
      at += 2;
    } else {
      const bytes = v128.load(at);
      v128.store(to, i16x8.extend_low_i8x16_u(bytes));
      v128.store(to, i16x8.extend_high_i8x16_u(bytes), 16);
      const special = i8x16.bitmask(v128.or(bytes, equalTo(bytes, Byte.Backslash)));
      const plain = special === 0 ? 16 : ctz(special);
      at += plain;
      to += 2 * plain;
      continue;
    }
    store<u16>(to, code);
    to += 2;
  }
  // The last vector may have taken in bytes after the text.
  return to - 2 * (at - stop);
}
