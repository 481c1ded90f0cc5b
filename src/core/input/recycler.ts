import type { Window } from "./window.js";

/**
 * Lets a long skip use the same few buffers over and over, since fresh memory is expensive.
 *
 * Invariant: a buffer is handed out only if no token, clone or captured value can refer to its
 * window. A slip here would change the bytes of tokens that users keep. So a window qualifies only
 * if the reader entered it in the middle of a read and left it with no call of `keep` in between,
 * or if the owner of all its tokens has let go of them.
 */
export class Recycler {
  /** Whether the reader's present window still qualifies. */
  private passing = false;
  /** The window before the present one, if that qualified. */
  private passed: Window | undefined = undefined;

  /** Notes that something may refer to the present window. */
  keep(): void {
    this.passing = false;
  }

  /** Notes that something may refer to the present window or to the one before. */
  keepBoth(): void {
    this.passing = false;
    this.passed = undefined;
  }

  /** Notes that nothing refers to the present window any more, but for the last token read. */
  letGo(): void {
    this.passing = true;
  }

  /** Notes that the reader leaves `window` for the next, and whether it is in the middle of a read. */
  leave(window: Window, midRead: boolean): void {
    this.passed = this.passing ? window : undefined;
    this.passing = midRead;
  }

  /**
   * A free buffer of `size` bytes or somewhat more. The buffer of the window `inUse` is never
   * returned.
   */
  take(size: number, inUse: Window | undefined): Uint8Array | undefined {
    const bytes = this.passed === inUse ? undefined : this.passed?.bytes;
    this.passed = undefined;
    return bytes && bytes.length >= size && bytes.length < 4 * size ? bytes : undefined;
  }
}
