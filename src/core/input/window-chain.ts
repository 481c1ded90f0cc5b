import { withoutSurrogates } from "../bytes/utf8.js";
import type { Feed } from "./feed.js";
import { characterStart } from "./locate.js";
import { type Position, windowAt } from "./position.js";
import type { Window } from "./window.js";

/** The bytes of its window that a reader has in view and has not consumed. */
export interface ReadRange {
  readonly window: Window;
  /** The first byte not consumed. */
  readonly at: number;
  /** How much of the window the reader has seen. A clone in front of it may have added more. */
  readonly end: number;
  /** Whether the input ends at `end`. */
  readonly final: boolean;
}

/** What a reader may be able to provide for the next window more cheaply than a chain could. */
export interface Handover {
  /** The position of an offset a little before `at`, in the window that is about to be left. */
  positionAt(at: number): Position;
  /** Called once for each new window. Gives a buffer of at least this size that nothing refers to. */
  spareBuffer(size: number): Uint8Array | undefined;
}

/** The link through which clones that are behind find the windows that the leading reader has made. */
interface Link {
  window?: Window;
  next?: Link;
}

/** Bytes kept from before the read position, so that an error can show them. */
const CONTEXT = 256;

/** Small chunks share a window of at least this size. */
const MIN_CAPACITY = 4096;

/**
 * Extra room, so that a spare buffer still fits the next chunk when a longer unfinished token
 * precedes it.
 */
const SLACK = 2048;

/**
 * Turns the chunks of a feed into windows, for one reader.
 *
 * Invariant: the bytes from the reader's `at` on always lie in one window, and every clone of a
 * chain gives the same windows in the same order.
 */
export class WindowChain {
  /** Set once the chain has been cloned. Until then no window is kept for anyone. */
  private link: Link | undefined = undefined;

  /** @param owner Whether this chain, rather than one it was cloned from, releases the source. */
  constructor(
    readonly feed: Feed,
    private readonly owner: boolean = true,
  ) {}

  /** Whether a clone may refer to the windows. */
  isShared(): boolean {
    return this.link !== undefined;
  }

  clone(): WindowChain {
    const copy = new WindowChain(this.feed, false);
    this.link ??= {};
    copy.link = this.link;
    return copy;
  }

  /** Releases the source, unless this is a clone. Asking it for more then throws `error`. */
  close(error: unknown): void {
    if (this.owner) this.feed.close(error);
  }

  /** The windows that clones have made and that this reader has yet to enter. */
  windowsAhead(): Window[] {
    const windows: Window[] = [];
    for (let link = this.link; link?.window; link = link.next) windows.push(link.window);
    return windows;
  }

  /**
   * The window in which a reader finds more bytes, or the end of the input. That may be the one it
   * is in. Returns `undefined` if pushed input has nothing yet. Not for a `final` reader.
   */
  more(range: ReadRange, handover: Handover): Window | undefined {
    const { feed, link } = this;
    let { window } = range;
    if (range.end < window.end || window.final) return window;
    if (link?.window) {
      this.link = link.next;
      return link.window;
    }
    const chunk = feed.take();
    if (chunk === undefined) {
      window.final = feed.ended;
      return feed.ended ? window : undefined;
    }
    // What the bytes of a window mean never changes, so WTF-8 starts in a new one.
    const startsWtf8 = feed.transcoder.loneSurrogates && !window.wtf8;
    if (startsWtf8 || window.end + chunk.length > window.bytes.length) {
      window = this.nextWindow(range, chunk.length, handover);
    }
    if (startsWtf8) {
      window.bytes.set(withoutSurrogates(window.bytes.subarray(0, window.end)));
      window.wtf8 = true;
    }
    window.bytes.set(chunk, window.end);
    window.end += chunk.length;
    return window;
  }

  /** A window that starts with what the reader has not consumed, and has `room` bytes free. */
  private nextWindow({ window, at }: ReadRange, room: number, handover: Handover): Window {
    const from = characterStart(window, Math.max(0, at - CONTEXT));
    const kept = window.end - from;
    // The room doubles with the unfinished token, so copying one long token takes linear time in
    // total.
    const size = 2 * kept + room;
    const bytes =
      handover.spareBuffer(size) ?? new Uint8Array(Math.max(size + SLACK, MIN_CAPACITY));
    bytes.set(window.bytes.subarray(from, window.end));
    const next = windowAt(window, from, bytes, handover.positionAt(from));
    next.end = kept;
    next.final = false;
    if (this.link) {
      this.link.window = next;
      this.link.next = {};
      this.link = this.link.next;
    }
    return next;
  }
}
