import { entryName, linkOf, type Tape } from "../../core/internal.js";

const enum Slots {
  First = 16,
  Most = 1024,
}

/** Finds which of some names a member has. Each method returns its index, or -1 for any other name. */
export class MemberFinder {
  private readonly indexes: Map<string, number>;
  /**
   * Earlier answers, at the low bits of the kernel's number for the name. Those numbers change, so
   * they only pick the slot: an answer counts if the name in the slot is the same.
   */
  private cachedNames: string[] = [];
  private cachedIndexes: number[] = [];

  constructor(private readonly names: readonly string[]) {
    this.indexes = new Map(names.map((name, index) => [name, index]));
    this.clear(Slots.First);
  }

  /** @param previous The index found before in this object, or -1. The next name is tried first. */
  find(name: string, previous: number = -1): number {
    const next = previous + 1;
    return next < this.names.length && this.names[next] === name
      ? next
      : (this.indexes.get(name) ?? -1);
  }

  /** The same for a name on the tape, in any order. */
  findEntry(tape: Tape, entry: number): number {
    const { cachedNames } = this;
    const name = entryName(tape, entry);
    const id = linkOf(tape.words, entry);
    const slot = id & (cachedNames.length - 1);
    return cachedNames[slot] === name ? this.cachedIndexes[slot] : this.learn(name, id);
  }

  private learn(name: string, id: number): number {
    const index = this.find(name);
    // A name with no number may be long, and is not worth keeping.
    if (id === 0) return index;
    const { length } = this.cachedNames;
    if (this.cachedNames[id & (length - 1)] !== "" && length < Slots.Most) this.clear(2 * length);
    const slot = id & (this.cachedNames.length - 1);
    this.cachedNames[slot] = name;
    this.cachedIndexes[slot] = index;
    return index;
  }

  /** Fills every slot with the answer for the empty name. */
  private clear(length: number): void {
    const index = this.find("");
    this.cachedNames = Array.from({ length }, () => "");
    this.cachedIndexes = Array.from({ length }, () => index);
  }
}
