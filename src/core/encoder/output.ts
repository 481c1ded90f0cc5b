import { viewOf } from "../bytes/byte.js";

const enum Capacity {
  First = 1024,
  Slab = 32 * First,
}

// A buffer of its own costs more to make than a small message does to write, so each output starts
// on a share of a slab. No share is ever handed out: results are copies.
let slab = /* @__PURE__ */ new ArrayBuffer(0);
let slabUsed = 0;

/** A growing buffer. Writers work past `length` and move it last, so a failed write leaves no trace. */
export class Output {
  bytes: Uint8Array;
  view: DataView;
  length = 0;
  protected capacity: number = Capacity.First;

  constructor() {
    if (slabUsed === slab.byteLength) {
      slab = new ArrayBuffer(Capacity.Slab);
      slabUsed = 0;
    }
    this.bytes = new Uint8Array(slab, slabUsed, Capacity.First);
    this.view = new DataView(slab, slabUsed, Capacity.First);
    slabUsed += Capacity.First;
  }

  /** Makes the buffer at least `size` bytes long, keeping all that is in it. */
  reserve(size: number): void {
    if (size > this.capacity) this.grow(size);
  }

  private grow(size: number): void {
    const bytes = new Uint8Array(Math.max(size, 2 * this.capacity));
    bytes.set(this.bytes);
    this.adopt(bytes);
  }

  /** Goes on in another buffer, with whatever that holds, if it is the larger one. */
  adopt(bytes: Uint8Array): void {
    if (bytes.length <= this.capacity) return;
    this.bytes = bytes;
    this.view = viewOf(bytes);
    this.capacity = bytes.length;
  }
}
