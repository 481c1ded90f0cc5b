/** Remembers one result for each pair of an owner, such as a node, and a place or a value. */
export class Memo<Result> {
  private readonly byOwner = new Map<object, Map<unknown, Result>>();

  get(owner: object, key: unknown): Result | undefined {
    return this.byOwner.get(owner)?.get(key);
  }

  set(owner: object, key: unknown, result: Result): void {
    const results = this.byOwner.get(owner);
    if (results) results.set(key, result);
    else this.byOwner.set(owner, new Map([[key, result]]));
  }
}
