// Printing a string without quotes or escapes. It copies bytes to bytes, and so allocates no strings.

import { Byte } from "../../core/bytes/byte.js";
import { escapeLength, readEscape } from "../../core/bytes/escape.js";
import { isSurrogate, putCodePoint } from "../../core/bytes/utf8.js";
import type { Cursor, Layout, Piece, Window } from "../../core/internal.js";
import { readNext } from "./copy.js";
import type { Printer } from "./printer.js";

const REPLACEMENT_CHARACTER = 0xfffd;

/** Prints the string that comes next, and a line feed. */
export function printRaw(cursor: Cursor, printer: Printer): void {
  const { scanner } = cursor;
  const { layout } = printer;
  readNext(cursor);
  if (!cursor.isInString()) {
    putUnescaped(layout, scanner.window, scanner.start + 1, scanner.stop - 1);
  }
  while (cursor.isInString()) {
    const { start, stop } = cursor.nextPiece(true) as Piece;
    printer.flushIfFull();
    putUnescaped(layout, scanner.window, start, stop);
  }
  layout.extend(layout.length, 1);
  layout.bytes[layout.length++] = Byte.LineFeed;
}

/** Appends checked contents of a string. UTF-8 has no lone surrogates, so they are replaced. */
function putUnescaped(layout: Layout, window: Window, start: number, stop: number): void {
  const { bytes, view, end } = window;
  // No character is longer than its escape.
  layout.extend(layout.length, stop - start);
  const output = layout.bytes;
  let to = layout.length;
  for (let at = start; at < stop; ) {
    const byte = bytes[at];
    if (byte === Byte.Backslash) {
      const code = readEscape(view, at, end);
      at += escapeLength(view, at, code);
      to = putCodePoint(layout.view, to, isSurrogate(code) ? REPLACEMENT_CHARACTER : code);
    } else if (byte === 0xed && bytes[at + 1] >= 0xa0) {
      // These are the three bytes of a surrogate in WTF-8.
      at += 3;
      to = putCodePoint(layout.view, to, REPLACEMENT_CHARACTER);
    } else {
      output[to++] = byte;
      at++;
    }
  }
  layout.length = to;
}
