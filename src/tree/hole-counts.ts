/** Converts between indexes and the slots of an array with holes. It is a Fenwick tree. */
export class HoleCounts {
  /** How many slots it covers: a power of two, with room for the array to double. */
  readonly capacity: number;
  /** Entry `n` counts the holes in the `n & -n` slots before slot `n`. */
  private readonly counts: Int32Array;

  constructor(slots: readonly unknown[]) {
    this.capacity = 2 ** Math.ceil(Math.log2(2 * slots.length));
    this.counts = new Int32Array(this.capacity + 1);
    for (let slot = 0; slot < slots.length; slot++) if (slots[slot] === undefined) this.add(slot);
  }

  /** Notes a new hole. */
  add(slot: number): void {
    for (let entry = slot + 1; entry <= this.capacity; entry += entry & -entry)
      this.counts[entry]++;
  }

  /** The number of holes before a slot. */
  before(slot: number): number {
    let holes = 0;
    for (let entry = slot; entry > 0; entry -= entry & -entry) holes += this.counts[entry];
    return holes;
  }

  /** The filled slot that has `index` filled slots before it. */
  slotOf(index: number): number {
    let slot = 0;
    let toPass = index;
    for (let width = this.capacity >> 1; width > 0; width >>= 1) {
      const filled = width - this.counts[slot + width];
      if (filled > toPass) continue;
      toPass -= filled;
      slot += width;
    }
    return slot;
  }
}
