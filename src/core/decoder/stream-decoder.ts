import { wrongCall } from "../arguments.js";
import { Feed } from "../input/feed.js";
import { openFeed } from "../input/open.js";
import { SCALAR } from "../kind.js";
import { BaseDecoder } from "./base-decoder.js";
import type { Chunks } from "./chunks.js";
import { Cursor } from "./cursor.js";
import { Decoder } from "./decoder.js";
import { type DecoderOptions, toSettings } from "./options.js";
import { readPiece } from "./read-piece.js";
import { skipTo } from "./skip-to.js";
import type { Token } from "./token.js";
import { beginSkip, beginValue, Capture, finishValue, scalarReader } from "./whole-value.js";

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
  /**
   * The method that ran out of input and must be called again, and the floor, depth or capture that
   * it needs then.
   */
  private unfinished: "skip" | "skipTo" | "extract" | undefined = undefined;
  private floor = 0;
  private capture: Capture | undefined = undefined;

  constructor(options?: DecoderOptions) {
    const settings = toSettings(options);
    const feed = new Feed(settings.encoding);
    super(Cursor.open(openFeed(feed, settings), settings));
    this.feed = feed;
  }

  /**
   * Adds input. The caller may reuse the chunk at once.
   * @throws {TypeError} after `end`.
   */
  push(chunk: Uint8Array | ArrayBuffer | string): void {
    if (this.feed.ended) throw wrongCall("cannot push after end()");
    const { starved } = this.cursor.chunks as Chunks;
    this.feed.push(chunk, starved);
    if (starved) this.cursor.refill();
  }

  /** Says that no more input will come. */
  end(): void {
    this.feed.end();
  }

  /** Returns the next token as soon as it is complete. */
  read(): Token | undefined {
    this.checkIdle();
    return this.cursor.next() ? this.cursor.scanner.token() : undefined;
  }

  /** Returns the next token without consuming it. */
  peek(): Token | undefined {
    this.checkIdle();
    return this.cursor.peek() ? this.cursor.scanner.token() : undefined;
  }

  /**
   * As `Decoder.skip`, holding none of what it passes. Returns whether it has finished. Once it has
   * begun a value, it must be called until it does.
   */
  skip(): boolean {
    if (this.unfinished !== "skip") {
      this.checkIdle();
      const floor = beginSkip(this.cursor);
      if (floor === undefined) return false;
      this.floor = floor;
    }
    return this.conclude("skip", finishValue(this.cursor, this.floor));
  }

  /** As `Decoder.skipTo`, holding none of what it passes. It must be called until it returns a number. */
  skipTo(names: readonly string[]): number | undefined {
    if (this.unfinished !== "skipTo") {
      this.checkIdle();
      this.floor = this.depth;
    }
    const index = skipTo(this.cursor, this.floor, names);
    this.conclude("skipTo", index !== undefined);
    return index;
  }

  /** As `Decoder.readPiece`, with as much of the string as has arrived. */
  readPiece(): { text: string; last: boolean } | undefined {
    this.checkIdle();
    return readPiece(this.cursor);
  }

  /** As `Decoder.extract`. Once it has begun a value, it must be called until it returns it. */
  extract(): Decoder | undefined {
    if (this.unfinished !== "extract") {
      this.checkIdle();
      if (!beginValue(this.cursor)) return undefined;
      if (this.cursor.scanner.kind & SCALAR) return new Decoder(scalarReader(this.cursor));
    }
    const capture = this.capture ?? new Capture(this.cursor);
    const finished = this.conclude("extract", capture.finish());
    this.capture = finished ? undefined : capture;
    return finished ? new Decoder(capture.reader()) : undefined;
  }

  private conclude(method: StreamDecoder["unfinished"], finished: boolean): boolean {
    this.unfinished = finished ? undefined : method;
    return finished;
  }

  private checkIdle(): void {
    const method = this.unfinished;
    if (method === undefined) return;
    throw this.cursor.failure ?? wrongCall(`${method}() is unfinished; call it again first`);
  }
}
