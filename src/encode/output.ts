import { viewOf } from "../wire/byte.js";

/** A growing buffer. Writers work past `length` and move it last, so a failed write leaves no trace. */
export class Output {
  bytes: Uint8Array;
  view: DataView;
  length = 0;
  private capacity = 0;

  constructor() {
    this.bytes = new Uint8Array(0);
    this.view = viewOf(this.bytes);
  }

  /** Makes the buffer at least `size` bytes long, keeping all that is in it. */
  reserve(size: number): void {
    if (size > this.capacity) this.grow(size);
  }

  private grow(size: number): void {
    this.capacity = Math.max(size, 2 * this.capacity, 512);
    const bytes = new Uint8Array(this.capacity);
    bytes.set(this.bytes);
    this.bytes = bytes;
    this.view = viewOf(bytes);
  }
}
