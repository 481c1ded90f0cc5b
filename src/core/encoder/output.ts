import { type OwnBytes, viewOf } from "../bytes/byte.js";

const enum Capacity {
  First = 1024,
  MaxShare = 16 * First,
  Slab = 4 * MaxShare,
}

// A buffer of its own costs more to make than a small message does to write, so a small output lies
// on a share of a slab. No share is ever handed out: results are copies.
let slab = /* @__PURE__ */ new ArrayBuffer(0);
let slabUsed = 0;

/** Claims a share of the slab, and returns its offset. */
function claim(size: number): number {
  if (slabUsed + size > slab.byteLength) {
    slab = new ArrayBuffer(Capacity.Slab);
    slabUsed = 0;
  }
  slabUsed += size;
  return slabUsed - size;
}

/** A growing buffer. Writers work past `length` and move it last, so a failed write leaves no trace. */
export class Output {
  bytes: OwnBytes;
  view: DataView;
  length = 0;
  capacity: number = Capacity.First;

  constructor() {
    const offset = claim(Capacity.First);
    this.bytes = new Uint8Array(slab, offset, Capacity.First);
    this.view = new DataView(slab, offset, Capacity.First);
  }

  /** Makes the buffer at least `size` bytes long, keeping all that is in it. */
  reserve(size: number): void {
    if (size > this.capacity) this.grow(size);
  }

  private grow(size: number): void {
    const isSmall = this.capacity <= Capacity.MaxShare;
    const capacity = Math.max(size, (isSmall ? 4 : 2) * this.capacity);
    const offset = capacity <= Capacity.MaxShare ? claim(capacity) : -1;
    const bytes = offset < 0 ? new Uint8Array(capacity) : new Uint8Array(slab, offset, capacity);
    bytes.set(this.bytes);
    this.adopt(bytes);
  }

  /** Goes on in another buffer, with whatever that holds, if it is the larger one. */
  adopt(bytes: OwnBytes): void {
    if (bytes.length <= this.capacity) return;
    this.bytes = bytes;
    this.view = viewOf(bytes);
    this.capacity = bytes.length;
  }
}
