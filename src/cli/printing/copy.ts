// Copying tokens as they are spelt. A long string goes through in pieces, and is never held.

import { Length } from "../../core/bytes/read-string.js";
import { Content } from "../../core/bytes/scan-string.js";
import { type Cursor, copyItems, copyToken, type Piece } from "../../core/internal.js";
import { Kind } from "../../core/kind.js";
import type { Printer } from "./printer.js";

/** Copies all that the cursor has. */
export function copyAll(cursor: Cursor, printer: Printer): void {
  do copyFromTape(cursor, printer);
  while (copyNext(cursor, printer) !== Kind.EOF);
}

/** Copies the value that comes next, and reads nothing after it. */
export function copyValue(cursor: Cursor, printer: Printer): void {
  copyNext(cursor, printer);
  while (printer.layout.depth > 0) {
    copyFromTape(cursor, printer);
    copyNext(cursor, printer);
  }
}

/** Has the kernel lay out the whole values or members that it has already checked, if any. */
export function copyFromTape(cursor: Cursor, printer: Printer): void {
  printer.flushIfFull();
  if (cursor.nextEntry() !== 0) copyItems(cursor, printer.layout);
}

function copyNext(cursor: Cursor, printer: Printer): Kind {
  const kind = readNext(cursor);
  beginCopy(cursor, printer);
  finishCopy(cursor, printer);
  return kind;
}

/** Reads the next token, or of a long string only the opening quote. */
export function readNext(cursor: Cursor): Kind {
  const { scanner } = cursor;
  if (cursor.nextEntry() === 0) {
    cursor.peekKind(Length.Piece);
    if (cursor.isAtLongString()) {
      cursor.openString(true);
      return Kind.String;
    }
  }
  cursor.next();
  return scanner.kind;
}

/** Writes what `readNext` has read, with the separator that goes before it. It never flushes. */
export function beginCopy(cursor: Cursor, { layout }: Printer): void {
  if (cursor.isInString()) layout.endPiece(layout.beginPiece(), false);
  else copyToken(cursor.scanner.token(), layout);
}

/** Copies the rest of a long string, if one is open. */
export function finishCopy(cursor: Cursor, printer: Printer): void {
  while (cursor.isInString()) {
    const { start, stop, content, last } = cursor.nextPiece(true) as Piece;
    const bytes = cursor.scanner.window.bytes.subarray(start, stop);
    printer.flushIfFull();
    printer.append(content & (Content.RawSurrogate | Content.Control) ? respell(bytes) : bytes);
    printer.layout.endPiece(printer.layout.length, last);
  }
}

/** The spelling of a string, with an escape for each raw control character. */
export function escapeControls(spelling: string): string {
  return spelling.replace(/[^ -\uffff]+/g, (controls) => JSON.stringify(controls).slice(1, -1));
}

/**
 * Escapes what output may not hold: control characters, and the three bytes of WTF-8 that stand for a
 * lone surrogate of UTF-16 input.
 */
function respell(bytes: Uint8Array): Uint8Array {
  const escaped = escapeControls(Buffer.from(bytes).toString("latin1")).replace(
    /\xed[\xa0-\xbf][\x80-\xbf]/g,
    (encoded) => {
      const lowBits = ((encoded.charCodeAt(1) & 0x3f) << 6) | (encoded.charCodeAt(2) & 0x3f);
      return `\\ud${lowBits.toString(16)}`;
    },
  );
  return Buffer.from(escaped, "latin1");
}
