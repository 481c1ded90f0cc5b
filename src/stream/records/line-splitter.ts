// Splits an input into the texts of its records. It does not check them.

import { Byte, firstMarkedByte, viewOf, Word } from "../../core/bytes/byte.js";
import { isContinuation, withoutSurrogates } from "../../core/bytes/utf8.js";
import type { Feed, Opening, Settings } from "../../core/internal.js";
import { Window } from "../../core/internal.js";
import { RecordEnd } from "./record-end.js";

const BYTE_ORDER_MARK = [0xef, 0xbb, 0xbf];

/** Small chunks share a buffer of at least this size. */
const MIN_CAPACITY = 4096;

/**
 * Finds one line after another. In a JSON text sequence, a "line" runs from a separator to the line feed
 * after its value, or else to the next separator.
 *
 * Invariant: the bytes of a line that has been found never change, so windows on them stay valid.
 *
 * ```text
 * 0        start      stop   from           searched        end
 * |  ...   |  the line  | \n |  no separator  |  not searched  |  free  |
 * ```
 */
export class LineSplitter {
  bytes: Uint8Array;
  /** The offset in the input of `bytes[0]`. */
  base = 0;
  end: number;

  // The line found last, without its byte-order mark and its line end. Valid until the next call.
  start = 0;
  stop = 0;
  line = 1;
  /** Whether it is over the limit. Then only its beginning may be there. */
  isTooLong = false;
  /**
   * Whether it has a byte-order mark or a lone CR. A decoder that read on from it into the next
   * line would get lines and columns wrong.
   */
  isIrregular = false;
  /** Whether it is no record, but the text between a record of a sequence and the next separator. */
  isTrailer = false;
  private column = 1;

  /** Whether the input is a JSON text sequence. Its first bytes decide. */
  isSequence: boolean | undefined = undefined;

  private view: DataView;
  private readonly feed: Feed | undefined;
  private wtf8: boolean;
  private ended: boolean;
  private from = 0;
  private searched = 0;
  // The line and column of `from`, and the line feeds and carriage returns found since.
  private nextLine = 1;
  private nextColumn = 1;
  private lineFeeds = 0;
  private returns = 0;
  /** Whether the line at `from` has been reported as too long, and is being passed. */
  private dropping = false;
  private nextIsTrailer = false;
  private recordEnd: RecordEnd | undefined = undefined;

  constructor(
    { window, feed }: Opening,
    private readonly settings: Settings,
  ) {
    this.bytes = window.bytes;
    this.view = window.view;
    this.end = window.end;
    this.wtf8 = window.wtf8;
    this.feed = feed;
    this.ended = feed === undefined;
  }

  /** Finds the next line. Returns false at the end, or if pushed input has run dry. */
  next(): boolean {
    for (;;) {
      if (this.isSequence !== undefined || this.chooseSeparator()) {
        const stop = this.search(this.end);
        if (this.isSequence && this.cutAfterValue(stop)) return true;
        if (stop < this.end || (this.ended && this.from < stop)) {
          if (this.cut(stop, stop + 1)) return true;
          continue;
        }
        if (this.dropping) this.drop();
        else if (stop - this.from > this.settings.maxTokenBytes + BYTE_ORDER_MARK.length + 1) {
          this.describe(stop);
          this.dropping = true;
          return true;
        }
      }
      if (this.ended || !this.fill()) return false;
    }
  }

  /** Copies in the next chunk, or notes the end. Returns false if pushed input has neither yet. */
  fill(): boolean {
    const feed = this.feed as Feed;
    const chunk = feed.take();
    if (chunk === undefined) {
      this.ended = feed.ended;
      return this.ended;
    }
    if (this.end + chunk.length > this.bytes.length) this.moveToNewBuffer(chunk.length);
    if (feed.transcoder.loneSurrogates && !this.wtf8) {
      this.bytes.set(withoutSurrogates(this.bytes.subarray(this.from, this.end)), this.from);
      this.wtf8 = true;
    }
    this.bytes.set(chunk, this.end);
    this.end += chunk.length;
    return true;
  }

  /** A window from the start of the line found last up to `stop`. */
  windowTo(stop: number): Window {
    const { start, line, column } = this;
    const bytes = this.bytes.subarray(start, stop);
    const { filename } = this.settings;
    const window = new Window(bytes, bytes.length, filename, this.base + start, line, column);
    window.wtf8 = this.wtf8;
    return window;
  }

  /** Decides between JSON Lines and a text sequence. Returns false if that takes more input. */
  private chooseSeparator(): boolean {
    const { bytes, end } = this;
    const mayBeMark =
      end <= BYTE_ORDER_MARK.length &&
      bytes.subarray(0, end).every((it, at) => it === BYTE_ORDER_MARK[at]);
    if (mayBeMark && !this.ended) return false;
    const first = this.afterMark(0, end);
    this.isSequence = first < end && bytes[first] === Byte.RecordSeparator;
    if (this.isSequence) this.from = first;
    return true;
  }

  private afterMark(at: number, stop: number): number {
    const { bytes } = this;
    if (bytes[at] !== BYTE_ORDER_MARK[0] || stop - at < BYTE_ORDER_MARK.length) return at;
    const isMark = bytes[at + 1] === BYTE_ORDER_MARK[1] && bytes[at + 2] === BYTE_ORDER_MARK[2];
    return isMark && this.settings.encoding !== "utf-8" ? at + BYTE_ORDER_MARK.length : at;
  }

  /** The offset of the next separator, or `end`. */
  private search(end: number): number {
    const { view } = this;
    const separator = this.isSequence ? Byte.RecordSeparator : Byte.LineFeed;
    let at = findControl(view, this.searched, end);
    for (; at < end; at = findControl(view, at + 1, end)) {
      const byte = view.getUint8(at);
      if (byte === separator) break;
      if (byte === Byte.LineFeed) this.lineFeeds++;
      else if (byte === Byte.Return) this.returns++;
    }
    this.searched = at;
    return at;
  }

  /** In a sequence, ends the present line if a whole value and its line feed lie before `stop`. */
  private cutAfterValue(stop: number): boolean {
    const { bytes, from, lineFeeds, settings } = this;
    if (lineFeeds === 0 || this.dropping || this.nextIsTrailer) return false;
    // Most records have one line feed, just before the next separator. Such a record can simply end
    // at the separator, with no search for the end of its value.
    if (stop < this.end && lineFeeds === 1 && bytes[stop - 1] === Byte.LineFeed) return false;
    const start = this.afterMark(from, stop);
    const text = bytes.subarray(start, Math.min(stop, start + settings.maxTokenBytes));
    this.recordEnd ??= new RecordEnd(settings);
    const length = this.recordEnd.find(text);
    if (length === undefined) return false;
    // The search may have gone further, so the line feeds are counted again.
    this.searched = from;
    this.lineFeeds = 0;
    const end = this.search(start + length);
    this.cut(end, end);
    this.nextIsTrailer = true;
    return true;
  }

  /**
   * Ends the present line at `stop`, and starts another at `next`. Returns false if the line has been
   * reported already.
   */
  private cut(stop: number, next: number): boolean {
    const isNew = !this.dropping;
    if (isNew) this.describe(stop);
    this.dropping = false;
    this.returns = 0;
    this.nextIsTrailer = false;
    this.recordEnd = undefined;
    if (this.isSequence) this.movePosition(next);
    else this.nextLine++;
    this.from = Math.min(next, this.end);
    this.searched = this.from;
    return isNew;
  }

  /** Makes the bytes from `from` to `stop` the line found last. */
  private describe(stop: number): void {
    const { from } = this;
    const start = this.afterMark(from, stop);
    const endsInReturn =
      this.returns > 0 && !this.isSequence && this.bytes[stop - 1] === Byte.Return;
    this.start = start;
    this.stop = endsInReturn ? stop - 1 : stop;
    this.line = this.nextLine;
    this.column = this.nextColumn;
    this.isTooLong = this.stop - start > this.settings.maxTokenBytes;
    this.isIrregular = start > from || this.returns > stop - this.stop;
    this.isTrailer = this.nextIsTrailer;
  }

  /** Forgets all that has come of a line that is too long, so that the next chunk takes its room. */
  private drop(): void {
    const { from, end } = this;
    if (this.isSequence) this.movePosition(end);
    this.base += end - from;
    this.end = from;
    this.searched = from;
  }

  /** In a sequence, moves the line and column of `from` on to those of `to`. */
  private movePosition(to: number): void {
    const { bytes, from } = this;
    let at = to;
    let characters = 0;
    for (; at > from && bytes[at - 1] !== Byte.LineFeed; at--) {
      if (!isContinuation(bytes[at - 1])) characters++;
    }
    this.nextColumn = (at > from ? 1 : this.nextColumn) + characters;
    this.nextLine += this.lineFeeds;
    this.lineFeeds = 0;
  }

  /**
   * Moves the unfinished line to a buffer with twice its room, so that copying takes linear time in
   * total.
   */
  private moveToNewBuffer(room: number): void {
    const { from, end } = this;
    const bytes = new Uint8Array(Math.max(2 * (end - from) + room, MIN_CAPACITY));
    bytes.set(this.bytes.subarray(from, end));
    this.bytes = bytes;
    this.view = viewOf(bytes);
    this.base += from;
    this.end -= from;
    this.searched -= from;
    this.from = 0;
  }
}

/** The offset of the first byte below a space, or `end`. It looks at eight bytes at a time. */
function findControl(view: DataView, from: number, end: number): number {
  let at = from;
  for (; at + 8 <= end; at += 8) {
    const low = controlsIn(view.getInt32(at, true));
    const high = controlsIn(view.getInt32(at + 4, true));
    if (low | high) return low ? at + firstMarkedByte(low) : at + 4 + firstMarkedByte(high);
  }
  while (at < end && view.getUint8(at) >= Byte.Space) at++;
  return at;
}

/**
 * Tests four bytes at once. Subtracting a space from each sets the high bit of those below a space,
 * and `~word` clears it for those outside ASCII. A borrow may also mark later bytes, so only the
 * first mark is reliable.
 */
function controlsIn(word: number): number {
  return (word - Word.Spaces) & ~word & Word.HighBits;
}
