import { Length, readString } from "../bytes/read-string.js";
import { Kind } from "../kind.js";
import type { Cursor } from "./cursor.js";
import { stringOf } from "./token-values.js";
import { mismatch } from "./whole-value.js";

/** Part of a string value, unescaped. */
export interface TextPiece {
  text: string;
  /** Whether the string ends with it. */
  last: boolean;
}

/** The next piece of the string that comes next, or `undefined` if pushed input has none yet. */
export function readPiece(cursor: Cursor): TextPiece | undefined {
  const { scanner } = cursor;
  if (!cursor.isInString()) {
    const kind = cursor.peekKind(0);
    if (kind === undefined) return undefined;
    if (kind !== Kind.String) throw mismatch(scanner, Kind.String);
    if (!cursor.isAtLongString() && scanner.stop - scanner.start <= Length.Piece) {
      cursor.next();
      return { text: stringOf(scanner), last: true };
    }
    cursor.openString();
  }
  let text = "";
  do {
    // Once there is some text, the source is not asked for more, since that could block.
    const piece = cursor.nextPiece(text === "");
    if (piece === undefined) break;
    text += readString(scanner.window, piece.start, piece.stop, piece.content);
    if (piece.last) return { text, last: true };
  } while (text.length < Length.Piece / 2);
  return text === "" ? undefined : { text, last: false };
}
