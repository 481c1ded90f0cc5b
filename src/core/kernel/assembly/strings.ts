// Finding and checking the end of a string, RFC 8259 sections 7 and 8.1.
import { Head } from "../memory-map";
import { atLeast, Byte, byteAt, continuations, equalTo, repeated, signedBelow } from "./bytes";
import { escapeLength } from "./escapes";

/** The length and the flags of the string whose quote is at `start`, as in a head; 0 to refuse it. */
export function scanString(start: i32): i32 {
  let at = start + 1;
  let special = 0;
  while (true) {
    const bytes = v128.load(at);
    // Flipping bit 1 moves the quote next to the controls, and bytes outside ASCII are negative.
    const notPlain = signedBelow(v128.xor(bytes, repeated(2)), 0x21);
    special = i8x16.bitmask(v128.or(notPlain, equalTo(bytes, Byte.Backslash)));
    if (special !== 0) break;
    at += 16;
  }
  at += ctz(special);
  return byteAt(at) === Byte.Quote ? (at + 1 - start) << Head.LengthShift : scanRest(start, at);
}

/** Goes on from the first byte that is not plain ASCII. */
function scanRest(start: i32, from: i32): i32 {
  let flags = 0;
  let at = from;
  while (true) {
    const bytes = v128.load(at);
    const nonAscii = i8x16.bitmask(bytes);
    const notPlain = signedBelow(v128.xor(bytes, repeated(2)), 0x21);
    const stops = i8x16.bitmask(v128.or(notPlain, equalTo(bytes, Byte.Backslash))) & ~nonAscii;
    // The bytes up to and including the first stop, where a character that is cut short shows.
    const reached = stops ^ (stops - 1);
    if ((nonAscii & reached) | (byteAt(at - 1) & 0x80)) {
      if (markBadUtf8(at) & reached) return 0;
      flags |= Head.NonAscii;
    }
    if (stops === 0) {
      at += 16;
      continue;
    }
    at += ctz(stops);
    if (byteAt(at) !== Byte.Backslash) break;
    const length = escapeLength(at);
    if (length === 0) return 0;
    flags |= Head.Escape;
    at += length;
  }
  return byteAt(at) === Byte.Quote ? ((at + 1 - start) << Head.LengthShift) | flags : 0;
}

/** Marks those of sixteen bytes that table 3-7 of the Unicode Standard forbids after the three before. */
function markBadUtf8(at: i32): i32 {
  const bytes = v128.load(at);
  const before = v128.load(at - 1);
  const due = v128.or(
    atLeast(before, 0xc0),
    v128.or(atLeast(v128.load(at - 2), 0xe0), atLeast(v128.load(at - 3), 0xf0)),
  );
  const misplaced = v128.xor(due, continuations(bytes));
  const neverUsed = v128.or(atLeast(bytes, 0xf5), equalTo(v128.and(bytes, repeated(0xfe)), 0xc0));
  // Four leads narrow the range of the next byte, against overlong forms, surrogates and excess.
  const afterThree = v128.bitselect(
    equalTo(before, 0xe0),
    equalTo(before, 0xed),
    signedBelow(bytes, 0xa0),
  );
  const afterFour = v128.bitselect(
    equalTo(before, 0xf0),
    equalTo(before, 0xf4),
    signedBelow(bytes, 0x90),
  );
  return i8x16.bitmask(v128.or(v128.or(misplaced, neverUsed), v128.or(afterThree, afterFour)));
}
