import { Byte, Word } from "../wire/byte.js";
import { isContinuation } from "../wire/utf8.js";
import { advance, endsLine, type Position, positionIn } from "./lines.js";
import type { Window } from "./window.js";

/**
 * What a reader notes as it passes the well-formed bytes of a window. The next window must know its
 * line and column, and with these notes that takes no second pass.
 */
export interface LineTally {
  lineEnds: number;
  ascii: boolean;
  /** Whether it passed something that the notes do not cover: a lone CR, a comment or a mark. */
  spoilt: boolean;
}

/** Starts on a window in which the reader is at `at`. */
export function restartTally(tally: LineTally, window: Window, at: number): void {
  const { line, column } = positionIn(window, at);
  tally.lineEnds = line - window.line;
  tally.ascii = column - window.column === at;
  // A mark stays in a window that starts the input, and a CR may yet be half of a CRLF.
  tally.spoilt = (window.base === 0 && tally.spoilt) || window.bytes[at - 1] === Byte.Return;
}

/** The position of `at`, which is a little before the reader's own offset, `passed`. */
export function talliedPosition(
  tally: LineTally,
  window: Window,
  at: number,
  passed: number,
): Position {
  if (tally.spoilt) return positionIn(window, at);
  if (tally.lineEnds === 0 && tally.ascii) return { line: window.line, column: window.column + at };
  const later = advance(window, { at, line: 0, column: 0 }, passed).line;
  return { line: window.line + tally.lineEnds - later, column: columnAt(window, at) };
}

/** Counts back to the start of the line, four bytes at a time while none is a control. */
function columnAt(window: Window, at: number): number {
  const { view } = window;
  // The bytes before `at`, less the continuation bytes passed.
  let column = at;
  let back = at;
  for (;;) {
    for (; back >= 4; back -= 4) {
      const word = view.getInt32(back - 4, true);
      if (((word - 0x0e0e0e0e) & ~word & Word.HighBits) !== 0) break;
      // Multiplying sums the four bytes, which are 1 for a continuation byte and 0 for any other.
      column -= Math.imul(((word & ~(word << 1)) >> 7) & 0x01010101, 0x01010101) >> 24;
    }
    if (back === 0) return window.column + column;
    const byte = view.getUint8(--back);
    if (endsLine(window, byte, back + 1)) return column - back;
    if (isContinuation(byte)) column--;
  }
}
