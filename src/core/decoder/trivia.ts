// What counts as white space only in some places: comments, and a leading byte-order mark.

import { Byte } from "../bytes/byte.js";
import { sequenceLength, startsWithMark } from "../bytes/utf8.js";
import type { ReadRange } from "../input/window-chain.js";
import type { Settings } from "./options.js";

/** The byte after the slash that opened a comment. */
export type CommentStyle = Byte.Slash | Byte.Star;

/** How far a comment or a byte-order mark reaches, and the comment that is still open there. */
interface Trivia {
  stop: number;
  comment: CommentStyle | undefined;
}

/**
 * Measures the trivia that starts at `at`, or the rest of the comment that is `open` there. A
 * comment counts as far as it is in view, so none is held, however long.
 */
export function findTrivia(
  range: ReadRange,
  open: CommentStyle | undefined,
  settings: Settings,
): Trivia | undefined {
  const { window, at, end } = range;
  const { view } = window;
  if (open) return measureComment(range, at, open, settings);
  if (window.base + at === 0 && settings.encoding !== "utf-8" && startsWithMark(view, end)) {
    return { stop: 3, comment: undefined };
  }
  if (!settings.allowComments || at + 2 > end || view.getUint8(at) !== Byte.Slash) return undefined;
  const second = view.getUint8(at + 1);
  if (second !== Byte.Slash && second !== Byte.Star) return undefined;
  return measureComment(range, at + 2, second, settings);
}

function measureComment(
  range: ReadRange,
  from: number,
  comment: CommentStyle,
  settings: Settings,
): Trivia {
  const { window, end, final } = range;
  const line = comment === Byte.Slash;
  let at = from;
  while (at < end) {
    const byte = window.view.getUint8(at);
    let length = 1;
    if (byte >= Byte.FirstNonAscii) {
      length = sequenceLength(window.view, at, end, window.wtf8);
      // A character that the end of the input cuts short is ill-formed like any other.
      if (length === 0 && final) length = at - end;
      if (length === 0 || (length < 0 && !settings.allowInvalidUtf8)) break;
    } else if (line) {
      if (byte === Byte.LineFeed || byte === Byte.Return) return { stop: at, comment: undefined };
    } else if (byte === Byte.Star) {
      if (at + 1 === end) break;
      if (window.view.getUint8(at + 1) === Byte.Slash) return { stop: at + 2, comment: undefined };
    }
    at += Math.abs(length);
  }
  return { stop: at, comment: line && final && at === end ? undefined : comment };
}
