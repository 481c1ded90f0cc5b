// Lines and columns, worked out only when someone asks.
import { Byte, Word } from "../bytes/byte.js";
import { sequenceLength, startsWithMark } from "../bytes/utf8.js";
import { Window } from "./window.js";

/** A place in the input. Both numbers start at 1, and a column counts code points. */
export interface Position {
  line: number;
  column: number;
}

/** The position of an offset within a window. */
interface Mark extends Position {
  at: number;
}

/**
 * Positions remembered at regular intervals bound the cost of any lookup. The most recent one makes
 * a forward pass cheap.
 */
interface LineIndex {
  marks: Mark[];
  recent: Mark;
}

/** Kept outside the windows, so that asking for a position changes nothing that a token refers to. */
const indexes = /* @__PURE__ */ new WeakMap<Window, LineIndex>();

const MARK_STEP = 512;

function startOf(window: Window): Mark {
  return { at: 0, line: window.line, column: window.column };
}

export function endsLine({ view, end }: Window, byte: number, next: number): boolean {
  if (byte !== Byte.Return) return byte === Byte.LineFeed;
  return next === end || view.getUint8(next) !== Byte.LineFeed;
}

/** Counts lines and columns from a known position to the first character boundary at or after `to`. */
export function advance(window: Window, from: Mark, to: number): Mark {
  const { view, end } = window;
  let { at, line, column } = from;
  if (window.base + at === 0 && startsWithMark(view, end)) at = 3;
  while (at < to) {
    const word = at + 4 <= to ? view.getInt32(at, true) : 0;
    if ((((word - 0x0e0e0e0e) | word) & Word.HighBits) === 0) {
      at += 4;
      column += 4;
      continue;
    }
    const byte = view.getUint8(at);
    column++;
    if (byte >= Byte.FirstNonAscii) {
      at += Math.abs(sequenceLength(view, at, end, window.wtf8)) || end - at;
      continue;
    }
    at++;
    if (endsLine(window, byte, at)) {
      line++;
      column = 1;
    }
  }
  return { at, line, column };
}

/** The position of an offset within a window. */
export function positionIn(window: Window, at: number): Position {
  let index = indexes.get(window);
  if (index === undefined) {
    index = { marks: [startOf(window)], recent: startOf(window) };
    indexes.set(window, index);
  }
  const { marks, recent } = index;
  // What ends the window is not remembered: bytes added later may complete a CRLF or a character.
  const block = Math.max(0, Math.floor(Math.min(at, window.end - 4) / MARK_STEP));
  while (marks.length <= block) {
    marks.push(advance(window, marks[marks.length - 1], marks.length * MARK_STEP));
  }
  const from = recent.at <= at && recent.at > marks[block].at ? recent : marks[block];
  const mark = advance(window, from, at);
  if (mark.at < window.end) index.recent = mark;
  return { line: mark.line, column: mark.column };
}

/** A window on `bytes` whose first byte has the input offset, line and column of `at` in `earlier`. */
export function windowAt(
  earlier: Window,
  at: number,
  bytes: Uint8Array,
  { line, column }: Position = positionIn(earlier, at),
): Window {
  const window = new Window(bytes, bytes.length, earlier.filename, earlier.base + at, line, column);
  window.wtf8 = earlier.wtf8;
  return window;
}
