import type { Window } from "./window.js";

/** What may refer to a reader's windows at the moment that it needs a new one. */
export interface Holders {
  /** The window of the last token read, or `undefined` unless a read is under way. */
  readonly lastToken: Window | undefined;
  /** Whether the bytes that are passed are being collected. */
  readonly isWatched: boolean;
  readonly isCloned: boolean;
}

/**
 * Lets a long skip use the same few buffers over and over, since fresh memory is expensive.
 *
 * Invariant: a buffer is reused only if no token, clone or captured value can refer to its window. A
 * slip would change the bytes of tokens that users keep, so `exchange` alone decides. It needs to be
 * told only of tokens: a read that enters a window must call `keep` when it ends there.
 */
export class Recycler {
  /** Whether the caller may have a token in the reader's present window. */
  private hasTokens = true;
  /** The window before the present one, unless something was known to refer to it. */
  private spare: Window | undefined = undefined;

  /** @param keepsNoTokens Whether the caller has promised to use no token after it reads on. */
  constructor(private readonly keepsNoTokens: boolean = false) {}

  /** Notes that the caller has been given a token in this window. */
  keep(window: Window): void {
    if (window === this.spare) this.spare = undefined;
    else this.hasTokens = true;
  }

  /** Takes the window that the reader leaves, and may return a free buffer of about `size` bytes. */
  exchange(leaving: Window, size: number, holders: Holders): Uint8Array | undefined {
    const { spare } = this;
    const isKept = holders.isWatched || (this.hasTokens && !this.keepsNoTokens);
    this.spare = isKept ? undefined : leaving;
    // Between reads, the fast path may give out tokens of the next window with no call of `keep`.
    this.hasTokens = holders.lastToken === undefined;
    if (!spare || spare === holders.lastToken || holders.isCloned) return undefined;
    return spare.bytes.length >= size && spare.bytes.length < 4 * size ? spare.bytes : undefined;
  }
}
