/**
 * The members of one open object. It serves one object after another, and while their names are the
 * same, as those of records are, it neither sorts them nor looks for duplicates again.
 */
export class MemberOrder {
  count = 0;
  /** The first segment of each member. */
  readonly segments: number[] = [];
  /** The names so far, followed by the rest of the last object's for as long as the two agree. */
  private readonly names: string[] = [];
  /** The names so far, once they differ from the last object's. */
  private seen: Set<string> | undefined = undefined;
  private order: number[] | undefined = undefined;

  begin(): void {
    this.count = 0;
    this.seen = undefined;
  }

  /** Returns false if the name is a duplicate. */
  add(name: string, segment: number): boolean {
    const { names } = this;
    if (this.count === names.length || names[this.count] !== name) {
      names.length = this.count;
      this.seen ??= new Set(names);
      if (this.seen.has(name)) return false;
      this.seen.add(name);
      names.push(name);
    }
    this.segments[this.count++] = segment;
    return true;
  }

  /** The members' indexes, sorted by the UTF-16 units of their names, or `undefined` if they are so already. */
  finish(): readonly number[] | undefined {
    const { names } = this;
    if (this.seen || this.count < names.length) {
      names.length = this.count;
      const isSorted = names.every((name, index) => index === 0 || names[index - 1] < name);
      this.order = isSorted
        ? undefined
        : names.map((_, index) => index).sort((a, b) => (names[a] < names[b] ? -1 : 1));
    }
    return this.order;
  }
}
