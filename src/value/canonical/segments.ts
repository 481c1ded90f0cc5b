import { type OwnBytes, viewOf } from "../../core/bytes/byte.js";

/** Up to this length a loop copies faster than a call into the host. */
const SHORT = 64;

/**
 * Cuts a text into segments while it is written, and gives them another order. No byte moves before
 * the end, so the time is linear however deeply the reordered parts nest.
 */
export class Segments {
  /** Where each segment starts. It stops where the next one starts. */
  private readonly starts = [0];
  /** The segment that follows each one in the result. */
  private readonly successors = [1];
  private count = 1;
  /** The segments up to this one may have been given another successor. */
  private lastLinked = -1;

  /** Starts a segment at an offset, and returns its number. */
  cut(at: number): number {
    this.starts[this.count] = at;
    this.successors[this.count] = this.count + 1;
    return this.count++;
  }

  /** Undoes the cuts from `segment` on, unless an order depends on them. */
  uncut(segment: number): void {
    if (this.lastLinked < segment) this.count = segment;
  }

  startOf(segment: number): number {
    return this.starts[segment];
  }

  link(segment: number, successor: number): void {
    this.successors[segment] = successor;
    this.lastLinked = Math.max(this.lastLinked, segment);
  }

  /** The first `length` bytes of the text in their new order. The text must have four bytes to spare. */
  join(text: Uint8Array, length: number): OwnBytes {
    const { starts, successors } = this;
    const end = this.cut(length);
    const joined = new Uint8Array(length);
    const source = viewOf(text);
    const target = viewOf(joined);
    for (let segment = 0, at = 0; segment !== end; segment = successors[segment]) {
      const start = starts[segment];
      const size = starts[segment + 1] - start;
      if (size > SHORT || at + size + 4 > length) {
        joined.set(text.subarray(start, start + size), at);
      } else {
        for (let done = 0; done < size; done += 4) {
          target.setInt32(at + done, source.getInt32(start + done, true), true);
        }
      }
      at += size;
    }
    return joined;
  }

  reset(): void {
    this.successors[0] = 1;
    this.count = 1;
    this.lastLinked = -1;
  }
}
