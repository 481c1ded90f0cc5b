import { Byte, Word } from "../bytes/byte.js";
import { Content } from "../bytes/scan-string.js";
import { isContinuation } from "../bytes/utf8.js";
import { advance, endsLine, type Position, positionIn } from "./position.js";
import type { Window } from "./window.js";

/**
 * Counts line ends as a reader passes them. The next window must know its line and column, and with
 * this count that takes no second pass.
 *
 * Invariant: while `complete`, the count covers the well-formed bytes from the start of the window
 * to the reader's offset, and only line feeds end lines there.
 */
export class LineTally {
  private lineEnds = 0;
  private ascii = true;
  private complete = true;

  countLineFeed(): void {
    this.lineEnds++;
  }

  noteString(content: Content): void {
    if (content & Content.NonAscii) this.ascii = false;
    if (content & Content.Control) this.giveUp();
  }

  /**
   * Notes something that the count does not cover: a lone CR, a comment, a byte-order mark, or a
   * string that may have a raw line end.
   */
  giveUp(): void {
    this.complete = false;
  }

  clone(): LineTally {
    const copy = new LineTally();
    copy.lineEnds = this.lineEnds;
    copy.ascii = this.ascii;
    copy.complete = this.complete;
    return copy;
  }

  /** Starts on a window in which the reader is at `at`. */
  restart(window: Window, at: number): void {
    const { line, column } = positionIn(window, at);
    this.lineEnds = line - window.line;
    this.ascii = column - window.column === at;
    // A byte-order mark stays in a window that starts the input, and a CR may be half of a CRLF.
    this.complete = (window.base > 0 || this.complete) && window.bytes[at - 1] !== Byte.Return;
  }

  /** The position of `at`, which is a little before the reader's own offset, `passed`. */
  positionAt(window: Window, at: number, passed: number): Position {
    if (!this.complete) return positionIn(window, at);
    if (this.lineEnds === 0 && this.ascii) return { line: window.line, column: window.column + at };
    const later = advance(window, { at, line: 0, column: 0 }, passed).line;
    return { line: window.line + this.lineEnds - later, column: columnAt(window, at) };
  }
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
