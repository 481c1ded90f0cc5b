// What counts as white space only in some places: comments, and a leading byte-order mark.
import { Byte } from "../wire/byte.js";
import { sequenceLength, startsWithMark } from "../wire/utf8.js";
import type { Scanner } from "./scanner.js";

/** The byte after the slash that opened a comment. */
export type Comment = Byte.Slash | Byte.Star;

/**
 * Passes a mark or a comment where the scanner stopped, and returns true if it got to the end of
 * one. A comment is passed as far as it is in sight, so none is held, however long.
 */
export function skipFiller(scanner: Scanner): boolean {
  const { window, at, end, settings } = scanner;
  const { view } = window;
  if (window.base + at === 0 && settings.encoding !== "utf-8" && startsWithMark(view, end)) {
    scanner.at = 3;
    scanner.spoilt = true;
    return true;
  }
  if (!scanner.comment && settings.allowComments && at + 2 <= end) {
    const second = view.getUint8(at + 1);
    if (view.getUint8(at) === Byte.Slash && (second === Byte.Slash || second === Byte.Star)) {
      scanner.comment = second;
      scanner.at += 2;
    }
  }
  if (!scanner.comment) return false;
  scanner.spoilt = true;
  if (!skipCommentText(scanner)) return false;
  scanner.comment = undefined;
  return true;
}

function skipCommentText(scanner: Scanner): boolean {
  const { window, end, final } = scanner;
  const line = scanner.comment === Byte.Slash;
  while (scanner.at < end) {
    const byte = window.view.getUint8(scanner.at);
    let length = 1;
    if (byte >= Byte.FirstNonAscii) {
      length = sequenceLength(window.view, scanner.at, end, window.wtf8);
      // A character that the end of the input cuts short is ill-formed like any other.
      if (length === 0 && final) length = scanner.at - end;
      if (length === 0 || (length < 0 && !scanner.settings.allowInvalidUtf8)) return false;
    } else if (line) {
      if (byte === Byte.LineFeed || byte === Byte.Return) return true;
    } else if (byte === Byte.Star) {
      if (scanner.at + 1 === end) return false;
      if (window.view.getUint8(scanner.at + 1) === Byte.Slash) {
        scanner.at += 2;
        return true;
      }
    }
    scanner.at += Math.abs(length);
  }
  return line && final;
}
