// Setting up a decoder costs more than reading a short message does. So the kernel is given such an
// input whole, and a decoder is made only if the kernel or the reader of the tape does not accept all of it.

import { isSpace } from "../../core/bytes/space.js";
import type { Input } from "../../core/index.js";
import type { Window } from "../../core/internal.js";
import {
  Area,
  convertText,
  Entry,
  Frame,
  loadTape,
  Result,
  runningTape,
  Size,
  State,
  type Tape,
  TUNING,
} from "../../core/internal.js";

/** The entry at which a run's first token is. */
export const FIRST_ENTRY: number = Area.Tape >> 2;

/** The bytes of short input seen while the kernel was not running. Enough of them pay for compiling it. */
let bytesSeen = 0;

/** Text that is not accepted is encoded again by the decoder, so only this much is tried. */
const MAX_TEXT = 2048;

/** No decoder has a window with this identity, so none takes the run for its own. */
const NO_WINDOW = {};

/** Puts the short inputs of one reader on the tape. */
export class ShortInputs {
  /** Once an input has had more tokens than the tape holds, inputs as long are not tried. */
  private maxBytes: number = Size.Slice;

  /** Gives the tape only if the input is short, in UTF-8, and exactly one value by the default options. */
  load(input: Input): Tape | undefined {
    const isKernelOff = TUNING.minRun === Infinity;
    if (isKernelOff) return undefined;
    if (typeof input === "string" && input.length <= MAX_TEXT) {
      return this.load(convertText(input, { loneSurrogates: false }));
    }
    if (!(input instanceof Uint8Array) || input.length > this.maxBytes) return undefined;
    const tape = runningTape() ?? loadIfWorthwhile(input.length);
    if (!tape) return undefined;
    const { words } = tape;
    const source: Pick<Window, "bytes" | "identity"> = { bytes: input, identity: NO_WINDOW };
    tape.begin(source as Window, 0, input.length);
    words[(Area.Frames >> 2) + Frame.AfterValue] = State.AfterOnlyValue;
    let at =
      tape.kernel.scan(State.Start, 0, TUNING.entries, -1, Size.Frames - 1, Size.Slice) -
      Area.Slice;
    if (words[Result.State] !== State.AfterOnlyValue) {
      if (words[Result.Entry] >= FIRST_ENTRY + Size.Entries * Entry.Words) this.maxBytes = at;
      return undefined;
    }
    while (at < input.length && isSpace(input[at])) at++;
    return at === input.length ? tape : undefined;
  }
}

function loadIfWorthwhile(length: number): Tape | undefined {
  bytesSeen += length;
  return bytesSeen < TUNING.compileAt ? undefined : loadTape();
}
