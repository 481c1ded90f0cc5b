import { HoleCounts } from "./hole-counts.js";

/** The fields that `Children` needs on each node. */
export interface Child {
  /** Its position in the backing array. Removals leave holes there, so this may exceed its index. */
  slot: number;
  /** Its name, while its parent is an object. */
  memberName: string;
}

/**
 * An entry in an undo log: what a slot held before an edit. An iterator reads the log to see the
 * children as they were when it began. `Children` refers only to the blank entry at the log's end, so
 * the others are freed once no iterator needs them.
 */
interface Edit<N> {
  slot?: number;
  before?: [name: string, node: N];
  next?: Edit<N>;
}

/** The children of a container, in order. No operation costs more than amortised O(log n). */
export class Children<N extends Child> {
  length = 0;
  private slots: (N | undefined)[] = [];
  /** Made when an index is needed while there are holes. */
  private holes: HoleCounts | undefined = undefined;
  /** The blank entry at the end of the undo log. Nothing is logged until an iterator has been made. */
  private nextEdit: Edit<N> | undefined = undefined;

  /** The child at an index from 0 to `length - 1`. */
  at(index: number): N {
    return this.slots[this.holeCounts()?.slotOf(index) ?? index] as N;
  }

  /** The index of one of the children. */
  indexOf({ slot }: N): number {
    return slot - (this.holeCounts()?.before(slot) ?? 0);
  }

  push(node: N): void {
    node.slot = this.slots.push(node) - 1;
    this.length++;
    if (this.holes && node.slot >= this.holes.capacity) this.holes = undefined;
  }

  replace(old: N, node: N): void {
    this.overwrite(old, node);
    node.slot = old.slot;
  }

  remove(node: N): void {
    this.overwrite(node, undefined);
    this.holes?.add(node.slot);
    if (2 * --this.length < this.slots.length) this.compact();
  }

  /**
   * Iterates the children that are there now, with their present names, whatever is edited later.
   * It copies nothing, so a loop that stops early costs only what it visits.
   */
  snapshot<T>(present: (node: N, name: string) => T): IterableIterator<T> {
    this.nextEdit ??= {};
    return this.replay(this.slots, this.length, this.nextEdit, present);
  }

  private *replay<T>(
    slots: (N | undefined)[],
    length: number,
    edit: Edit<N>,
    present: (node: N, name: string) => T,
  ): IterableIterator<T> {
    let originals: Map<Edit<N>["slot"], Edit<N>["before"]> | undefined;
    for (let index = 0, slot = 0; index < length; slot++) {
      for (; edit.next; edit = edit.next) {
        originals ??= new Map();
        if (!originals.has(edit.slot)) originals.set(edit.slot, edit.before);
      }
      // Until the first edit, a run of holes can be passed in one step.
      if (originals === undefined && slots[slot] === undefined) slot = this.at(index).slot;
      const original = originals?.get(slot);
      const node = original?.[1] ?? slots[slot];
      if (node === undefined) continue;
      index++;
      yield present(node, original?.[0] ?? node.memberName);
    }
  }

  private overwrite(old: N, node: N | undefined): void {
    this.slots[old.slot] = node;
    const edit = this.nextEdit;
    if (edit === undefined) return;
    edit.slot = old.slot;
    edit.before = [old.memberName, old];
    this.nextEdit = edit.next = {};
  }

  /** Moves the children to an array with no holes. Open iterators keep the old one, so each move is logged. */
  private compact(): void {
    const nodes = this.slots.filter((node) => node !== undefined);
    for (const [slot, node] of nodes.entries()) {
      this.overwrite(node, undefined);
      node.slot = slot;
    }
    this.slots = nodes;
    this.holes = undefined;
    this.nextEdit = undefined;
  }

  private holeCounts(): HoleCounts | undefined {
    if (this.length < this.slots.length) this.holes ??= new HoleCounts(this.slots);
    return this.holes;
  }
}
