import { BaseDecoder } from "./base-decoder.js";
import { Cursor } from "./cursor.js";
import { Decoder } from "./decoder.js";
import { Feed } from "./input/feed.js";
import { openFeed } from "./input/open.js";
import { type DecoderOptions, toSettings } from "./options.js";
import type { Token } from "./token.js";
import { beginSkip, Capture, finishValue } from "./whole-value.js";

/**
 * A decoder for chunks that are pushed as they arrive. When a method has too little input, it
 * returns `undefined` or false: push more, or end, and call it again.
 *
 * @example
 * const decoder = new StreamDecoder();
 * decoder.push("[tr");
 * decoder.read(); // the bracket
 * decoder.read(); // undefined
 */
export class StreamDecoder extends BaseDecoder {
  private readonly feed: Feed;
  /** Whether the cursor has used all that was pushed, so that a chunk can go straight to it. */
  private starved = true;
  /** A `skip` that is under way, as its floor, or an `extract` that is. */
  private unfinished: number | Capture | undefined = undefined;

  constructor(options?: DecoderOptions) {
    const settings = toSettings(options);
    const feed = new Feed(settings.encoding);
    super(new Cursor(openFeed(feed, settings), settings));
    this.feed = feed;
  }

  /**
   * Adds input. The caller may reuse the chunk at once.
   * @throws {TypeError} after `end`.
   */
  push(chunk: Uint8Array | string): void {
    if (this.feed.ended) throw new TypeError("cannot push after end()");
    this.feed.push(chunk, this.starved);
    if (this.starved) this.starved = !this.cursor.refill();
  }

  /** Says that no more input will come. */
  end(): void {
    this.feed.end();
  }

  /** Returns the next token as soon as it is complete. */
  read(): Token | undefined {
    this.checkIdle();
    return this.note(this.cursor.next()) ? this.cursor.token() : undefined;
  }

  /** Returns the next token without consuming it. */
  peek(): Token | undefined {
    return this.lookAhead() ? this.cursor.token() : undefined;
  }

  /**
   * As `Decoder.skip`, holding none of what it passes. Returns whether it has finished. Once it has
   * begun a value, it must be called until it does.
   */
  skip(): boolean {
    if (typeof this.unfinished !== "number") {
      this.checkIdle();
      this.unfinished = beginSkip(this.cursor);
      if (this.unfinished === undefined) return this.note(false);
    }
    if (!this.note(finishValue(this.cursor, this.unfinished))) return false;
    this.unfinished = undefined;
    return true;
  }

  /** As `Decoder.extract`. Once it has begun a value, it must be called until it returns it. */
  extract(): Decoder | undefined {
    if (!(this.unfinished instanceof Capture)) {
      if (!this.lookAhead()) return undefined;
      this.unfinished = new Capture(this.cursor);
    }
    const capture = this.unfinished;
    if (!this.note(capture.finish())) return undefined;
    this.unfinished = undefined;
    return new Decoder(capture.reader());
  }

  private lookAhead(): boolean {
    this.checkIdle();
    return this.note(this.cursor.peek());
  }

  private checkIdle(): void {
    if (this.unfinished === undefined) return;
    const method = this.unfinished instanceof Capture ? "extract" : "skip";
    throw this.cursor.failure ?? new TypeError(`${method}() is unfinished; call it again first`);
  }

  private note(succeeded: boolean): boolean {
    this.starved = !succeeded;
    return succeeded;
  }
}
