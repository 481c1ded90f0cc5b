import { concatBytes } from "../bytes/byte.js";
import { type Position, positionIn } from "../input/position.js";
import { Recycler } from "../input/recycler.js";
import { Span } from "../input/span.js";
import type { LineTally } from "../input/tally.js";
import type { Window } from "../input/window.js";
import type { Handover, WindowChain } from "../input/window-chain.js";
import { countToPosition } from "../kernel/count-position.js";
import { runningTape } from "../kernel/tape.js";
import type { Scanner } from "./scanner.js";
import type { Token } from "./token.js";

/** Collects the bytes that a scanner passes, as `readRaw` and `extract` must. */
export interface Watcher {
  /** Called before more input is asked for. */
  beforeRefill(): void;
  /** Called with what the scanner has passed of a window that it is leaving. */
  gather(window: Window, stop: number): void;
}

/**
 * Moves a scanner from window to window. Whole input needs none of this.
 *
 * Invariant: before the scanner leaves a window, the watcher has its bytes.
 */
export class Chunks implements Handover {
  readonly recycler: Recycler;
  /** Whether the scanner has used all that was pushed, so that a chunk can go straight to it. */
  starved = true;
  private watcher: Watcher | undefined = undefined;
  /** During a refill, the window of the last token read. */
  private lastToken: Window | undefined = undefined;

  constructor(
    readonly chain: WindowChain,
    private readonly scanner: Scanner,
  ) {
    this.recycler = new Recycler(scanner.settings.keepsNoTokens);
  }

  /** The same for a clone of the scanner. A capture that is under way stays with the original. */
  clone(scanner: Scanner): Chunks {
    return new Chunks(this.chain.clone(), scanner);
  }

  watch(watcher: Watcher | undefined): void {
    this.watcher = watcher;
  }

  isUnwatched(): boolean {
    return this.watcher === undefined;
  }

  /**
   * Brings more bytes, or the end of the input, into view. Returns false if pushed input has nothing
   * yet. `held` is the last token read, if the scanner has stalled in the middle of a read.
   */
  refill(held: Token | undefined): boolean {
    const { scanner, chain, watcher } = this;
    watcher?.beforeRefill();
    this.lastToken = held?.window;
    const next = chain.more(scanner, this);
    this.lastToken = undefined;
    this.starved = next === undefined;
    if (next === undefined) return false;
    if (next !== scanner.window) watcher?.gather(scanner.window, scanner.at);
    scanner.enter(next);
    return true;
  }

  /** What has been taken from the source and lies after a token. */
  bytesAfter({ window, end }: Token): Uint8Array {
    const span = new Span(end);
    for (const each of [window, this.scanner.window, ...this.chain.windowsAhead()]) {
      span.add(each, each.end);
    }
    return concatBytes(span.parts.concat(this.chain.feed.queued()));
  }

  spareBuffer(size: number): Uint8Array | undefined {
    const { lastToken, chain } = this;
    const holders = { lastToken, isWatched: !this.isUnwatched(), isCloned: chain.isShared() };
    return this.recycler.exchange(this.scanner.window, size, holders);
  }

  positionAt(at: number): Position {
    const { window, settings, tally } = this.scanner;
    if (settings.allowInvalidUtf8) return positionIn(window, at);
    const tape = settings.wasm && runningTape();
    // The tally knows nothing of what the kernel has passed.
    if (tape) return countToPosition(tape, window, at);
    return (tally as LineTally).positionAt(window, at, this.scanner.at);
  }
}
