// Judges each line of an input by itself.

import { isSpace } from "../core/bytes/space.js";
import { JsonError } from "../core/error.js";
import { Decoder } from "../core/index.js";
import type { Opening, Settings, Window } from "../core/internal.js";
import { Cursor, errorIn, type Level, State, topLevel } from "../core/internal.js";
import { Kind, OPENERS } from "../core/kind.js";
import { tooLong } from "../core/reason.js";
import { requireEnd } from "../shared/reading/document.js";
import type { LineSplitter } from "./record-splitter.js";

/** One line of the input: a decoder of its value, or what is wrong with it. `line` counts from 1. */
export type JsonRecord =
  { line: number; decoder: Decoder; error?: undefined } | { line: number; error: JsonError };

const SECOND_VALUE = "expected one value in a record, found a second";
const MAYBE_CUT = "unexpected end of a record: a number or a literal needs a line feed after it";
const UNDELIMITED = Kind.Number | Kind.Bool | Kind.Null;

/**
 * Makes records of lines.
 *
 * A scout reads the lines that have arrived as one sequence, so that one run of the kernel checks many
 * records, and their decoders replay it. The scout only ever accepts a value that exactly fills its
 * line. Any other line is read alone, and that reading decides.
 */
export class RecordReader {
  private scout: Cursor | undefined = undefined;
  /** How far in the input a scout has strayed. No other starts before there, so time stays linear. */
  private strayedTo = 0;
  private readonly scoutSettings: Settings;
  private readonly root: Level = topLevel(State.AfterOnlyValue);

  constructor(
    private readonly lines: LineSplitter,
    private readonly settings: Settings,
  ) {
    this.scoutSettings = { ...settings, multipleValues: true };
  }

  /** The next record, or `undefined` at the end, or if pushed input has run dry. */
  next(): JsonRecord | undefined {
    const { lines } = this;
    while (lines.next()) {
      const mayScout = !(lines.isTooLong || lines.isIrregular || lines.isSequence);
      if (!mayScout) this.scout = undefined;
      if (lines.isTooLong) return this.refuseLongLine();
      const { bytes, line } = lines;
      let { start, stop } = lines;
      while (start < stop && isSpace(bytes[start])) start++;
      if (start === stop) continue;
      while (isSpace(bytes[stop - 1])) stop--;
      const decoder = mayScout && this.scoutValue(lines.base + start, lines.base + stop);
      const record = decoder ? { line, decoder } : this.readAlone();
      if (record) return record;
    }
    return undefined;
  }

  /** A decoder of the value between two offsets in the input, if the scout finds just that there. */
  private scoutValue(first: number, last: number): Decoder | undefined {
    const { lines } = this;
    if (first < this.strayedTo) return undefined;
    let { scout } = this;
    if (!scout || last >= scout.scanner.window.base + scout.scanner.end) {
      scout = Cursor.open(wholeInput(lines.windowTo(lines.end)), this.scoutSettings);
      this.scout = scout;
    }
    const { scanner } = scout;
    const { window } = scanner;
    try {
      scout.next();
      const { start } = scanner;
      if (scanner.kind & OPENERS) scout.advance(0);
      if (window.base + start === first && window.base + scanner.stop === last) {
        return new Decoder(scout.excerpt(this.root, window, start, scanner.stop));
      }
    } catch {
      // The fault may lie in a later line. If it lies in this one, reading it alone finds it again.
    }
    this.scout = undefined;
    this.strayedTo = window.base + scanner.at;
    return undefined;
  }

  /** Returns nothing for a line that has only comments. */
  private readAlone(): JsonRecord | undefined {
    const { line, stop, isSequence } = this.lines;
    const window = this.lines.windowTo(stop);
    const whole = new Decoder(Cursor.open(wholeInput(window), this.settings));
    try {
      const first = whole.peek();
      if (first.kind === Kind.EOF) return undefined;
      // RFC 7464, section 2.4.
      if (isSequence && first.kind & UNDELIMITED && first.stop === window.end) {
        return { line, error: errorIn(window, window.end, "unexpected-eof", MAYBE_CUT, "") };
      }
      const decoder = whole.extract();
      requireEnd(whole.cursor, SECOND_VALUE);
      return { line, decoder };
    } catch (error) {
      if (error instanceof JsonError) return { line, error };
      throw error;
    }
  }

  private refuseLongLine(): JsonRecord {
    const { lines } = this;
    const reason = tooLong("a record", this.settings.maxTokenBytes);
    const error = errorIn(lines.windowTo(lines.stop), 0, "limit-exceeded", reason, "");
    return { line: lines.line, error };
  }
}

function wholeInput(window: Window): Opening {
  return { window, feed: undefined, size: window.end };
}
