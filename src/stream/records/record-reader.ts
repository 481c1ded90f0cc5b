// Checks each line of an input by itself, so that a bad line spoils no other.

import { Byte } from "../../core/bytes/byte.js";
import { isSpace } from "../../core/bytes/space.js";
import { JsonError } from "../../core/error.js";
import { Decoder } from "../../core/index.js";
import type { Opening, Settings, Window } from "../../core/internal.js";
import { Cursor, errorIn, type Level, State, topLevel } from "../../core/internal.js";
import { Kind, OPENERS } from "../../core/kind.js";
import { surround, tooLong } from "../../core/reason.js";
import { requireEnd } from "../../shared/reading/document.js";
import type { LineSplitter } from "./line-splitter.js";

/** One line of the input: a decoder of its value, or what is wrong with it. `line` counts from 1. */
export type JsonRecord =
  { line: number; decoder: Decoder; error?: undefined } | { line: number; error: JsonError };

const SECOND_VALUE = "expected one value in a record, found a second";
const LONE_RETURN = " (a line must end in LF or CRLF, not in CR alone)";
const MAYBE_CUT = "unexpected end of a record: a number or a literal needs a line feed after it";
const UNDELIMITED = Kind.Number | Kind.Bool | Kind.Null;

/**
 * Makes records of lines.
 *
 * For speed, the lines that have arrived are read as one batch of values, so that one run of the kernel
 * checks many records. A value from the batch counts only if it fills its line exactly. Any other line
 * is read again alone, and only that reading makes errors.
 */
export class RecordReader {
  private batch: Cursor | undefined = undefined;
  /**
   * The offset in the input at which the last batch went wrong. The lines before it are read alone. If
   * each of them started another batch, time could be quadratic.
   */
  private batchFailedAt = 0;
  private readonly batchSettings: Settings;
  private readonly root: Level = topLevel(State.AfterOnlyValue);

  constructor(
    private readonly lines: LineSplitter,
    private readonly settings: Settings,
  ) {
    this.batchSettings = { ...settings, multipleValues: true };
  }

  /** The next record, or `undefined` at the end, or if pushed input has run dry. */
  next(): JsonRecord | undefined {
    const { lines } = this;
    while (lines.next()) {
      const fitsBatch = !(lines.isTooLong || lines.isIrregular || lines.isSequence);
      if (!fitsBatch) this.batch = undefined;
      if (lines.isTooLong) return this.refuseLongLine();
      const { bytes, line } = lines;
      let { start, stop } = lines;
      while (start < stop && isSpace(bytes[start])) start++;
      if (start === stop) continue;
      while (isSpace(bytes[stop - 1])) stop--;
      const decoder = fitsBatch && this.readInBatch(lines.base + start, lines.base + stop);
      const record = decoder ? { line, decoder } : this.readAlone();
      if (record) return record;
    }
    return undefined;
  }

  /** A decoder of the batch's next value, if that lies exactly between these offsets in the input. */
  private readInBatch(first: number, last: number): Decoder | undefined {
    const { lines } = this;
    if (first < this.batchFailedAt) return undefined;
    let { batch } = this;
    if (!batch || last >= batch.scanner.window.base + batch.scanner.end) {
      batch = Cursor.open(wholeInput(lines.windowTo(lines.end)), this.batchSettings);
      this.batch = batch;
    }
    const { scanner } = batch;
    const { window } = scanner;
    try {
      batch.next();
      const { start } = scanner;
      if (scanner.kind & OPENERS) batch.advance(0);
      if (window.base + start === first && window.base + scanner.stop === last) {
        return new Decoder(batch.excerpt(this.root, window, start, scanner.stop));
      }
    } catch {
      // The fault may lie in a later line. If it lies in this one, reading it alone finds it again.
    }
    this.batch = undefined;
    this.batchFailedAt = window.base + scanner.at;
    return undefined;
  }

  /** Returns nothing for a line that has only comments. */
  private readAlone(): JsonRecord | undefined {
    const { line, stop, isSequence, isTrailer } = this.lines;
    const window = this.lines.windowTo(stop);
    const whole = new Decoder(Cursor.open(wholeInput(window), this.settings));
    try {
      const first = whole.peek();
      if (first.kind === Kind.EOF) return undefined;
      if (isTrailer) return { line, error: first.error("expected-eof", SECOND_VALUE) };
      // A number or a literal with no white space after it may have been cut short (RFC 7464,
      // section 2.4).
      if (isSequence && first.kind & UNDELIMITED && first.stop === window.end) {
        return { line, error: errorIn(window, window.end, "unexpected-eof", MAYBE_CUT) };
      }
      const decoder = whole.extract();
      requireEnd(whole.cursor, SECOND_VALUE + this.hintFor(window, whole.offset - window.base));
      return { line, decoder };
    } catch (error) {
      if (error instanceof JsonError) return { line, error: this.explainCut(error) };
      throw error;
    }
  }

  /**
   * Explains that a separator ends a record even inside a string. With `allowControlCharacters`,
   * the caller may have expected the string to go on.
   */
  private explainCut(error: JsonError): JsonError {
    const { stop, end, isSequence } = this.lines;
    const endsInString = error.code === "unexpected-eof" && error.reason.endsWith("in a string");
    if (!(this.settings.allowControlCharacters && endsInString && stop < end)) return error;
    const separator = isSequence ? "record separator" : "line feed";
    return error.withReason(`${error.reason}: a raw ${separator} ends a record even there`);
  }

  private refuseLongLine(): JsonRecord {
    const { lines } = this;
    const limit = this.settings.maxTokenBytes;
    const window = lines.windowTo(lines.stop);
    const hint = this.hintFor(window, 0, limit);
    const reason = surround("", tooLong("a record", limit), hint);
    return { line: lines.line, error: errorIn(window, 0, "limit-exceeded", reason) };
  }

  /** If this part of a line has a CR, the likely cause of an error is that it was meant to end there. */
  private hintFor({ bytes }: Window, start: number, stop?: number): string {
    const hasReturn = !this.lines.isSequence && bytes.subarray(start, stop).includes(Byte.Return);
    return hasReturn ? LONE_RETURN : "";
  }
}

function wholeInput(window: Window): Opening {
  return { window, feed: undefined, size: window.end };
}
