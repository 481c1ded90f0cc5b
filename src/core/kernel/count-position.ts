import { startsWithMark } from "../bytes/utf8.js";
import type { Position } from "../input/position.js";
import type { Window } from "../input/window.js";
import { Result, Size } from "./memory-map.js";
import type { Tape } from "./tape.js";

/** The position of an offset in a window whose bytes up to there are well-formed. */
export function countToPosition(tape: Tape, window: Window, to: number): Position {
  let { line, column } = window;
  let at = window.base === 0 && startsWithMark(window.view, window.end) ? 3 : 0;
  for (; at < to; at += Size.Slice) {
    const length = Math.min(to - at, Size.Slice);
    // The next byte tells whether a last CR is half of a CRLF.
    tape.output[length] = 0;
    tape.output.set(window.bytes.subarray(at, Math.min(at + length + 1, window.end)));
    // A column can pass 32 bits, so the kernel counts only what this piece adds.
    const lineEnds = tape.kernel.countLines(length);
    line += lineEnds;
    column = (lineEnds > 0 ? 1 : column) + tape.words[Result.Characters];
  }
  return { line, column };
}
