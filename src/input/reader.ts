import type { Feed } from "./feed.js";
import { type Position, positionIn, windowAt } from "./lines.js";
import { characterStart } from "./locate.js";
import type { Opening } from "./open.js";
import type { Window } from "./window.js";

/** How the reader in front leaves the windows it makes to clones behind it. */
export interface Link {
  window?: Window;
  next?: Link;
}

/** Bytes kept from before the read position, so that an error can show them. */
const CONTEXT = 256;

/** Small chunks share a window of at least this size. */
const MIN_CAPACITY = 4096;

/** Extra room, so that a spare buffer fits the next chunk of the same size and a longer rest. */
const SLACK = 2048;

/** A read position in a window that can be refilled. It knows nothing of JSON. */
export class Reader {
  window: Window;
  /** The first byte not consumed. */
  at = 0;
  /** How much of the window this reader has seen, and whether the input ends there. */
  end: number;
  final: boolean;
  readonly feed: Feed | undefined;
  /** Set once the reader has been cloned. Until then no window is kept for anyone. */
  link: Link | undefined = undefined;

  /** The bytes of an earlier window that nothing refers to. */
  protected spare: Uint8Array | undefined = undefined;

  constructor({ window, feed }: Opening) {
    this.window = window;
    this.end = window.end;
    this.final = window.final;
    this.feed = feed;
  }

  /**
   * Makes more bytes, or the end of the input, visible. This may move to a new window, which
   * changes `at`. Returns false if pushed input has nothing yet. Not for a `final` reader.
   */
  refill(): boolean {
    const { window, link } = this;
    // A clone in front may have added to this window, or made the next one.
    if (this.end === window.end && !window.final) {
      if (link?.window) {
        this.link = link.next;
        this.enter(link.window);
      } else if (!this.extend(this.feed as Feed)) {
        return false;
      }
    }
    this.end = this.window.end;
    this.final = this.window.final;
    return true;
  }

  protected enter(next: Window): void {
    this.at -= next.base - this.window.base;
    this.window = next;
  }

  /** The position of an offset a little before `at`, in a window about to be left. */
  protected positionAt(at: number): Position {
    return positionIn(this.window, at);
  }

  private extend(feed: Feed): boolean {
    const chunk = feed.take();
    if (chunk === undefined) {
      this.window.final = feed.ended;
      return feed.ended;
    }
    if (this.window.end + chunk.length > this.window.bytes.length) this.makeRoom(chunk.length);
    const { window } = this;
    window.bytes.set(chunk, window.end);
    window.end += chunk.length;
    window.wtf8 = feed.transcoder.loneSurrogates;
    return true;
  }

  private makeRoom(room: number): void {
    const { window, link } = this;
    const from = characterStart(window, Math.max(0, this.at - CONTEXT));
    const kept = window.end - from;
    const position = this.positionAt(from);
    // Doubling what is kept makes the copying of one long token linear in all.
    const size = 2 * kept + room;
    const spare = this.spare;
    const fits = spare !== undefined && spare.length >= size && spare.length < 4 * size;
    const bytes = fits ? spare : new Uint8Array(Math.max(size + SLACK, MIN_CAPACITY));
    this.spare = undefined;
    bytes.set(window.bytes.subarray(from, window.end));
    const next = windowAt(window, from, bytes, position);
    next.end = kept;
    next.final = false;
    if (link) {
      link.window = next;
      link.next = {};
      this.link = link.next;
    }
    this.enter(next);
  }
}
