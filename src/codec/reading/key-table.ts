/** V8 hashes a longer string by its length alone, so that all such keys of one length collide. */
const MAX_HASHED = 16_383;

/** Values by keys that are compared as those of a `Map` are. Long strings take only linear time. */
export class KeyTable<Value> {
  private readonly values = new Map<unknown, Value>();
  /** For long strings: by a piece of the string, the table of what follows that piece. */
  private rests: Map<string, KeyTable<Value>> | undefined = undefined;

  /** Returns the value that the key already has. If it has none, it gets this one. */
  claim(key: unknown, value: Value): Value | undefined {
    let table: KeyTable<Value> = this;
    let rest = key;
    while (typeof rest === "string" && rest.length > MAX_HASHED) {
      table = table.after(rest.slice(0, MAX_HASHED));
      rest = rest.slice(MAX_HASHED);
    }
    const earlier = table.values.get(rest);
    if (earlier === undefined) table.values.set(rest, value);
    return earlier;
  }

  private after(piece: string): KeyTable<Value> {
    this.rests ??= new Map();
    const table = this.rests.get(piece) ?? new KeyTable<Value>();
    this.rests.set(piece, table);
    return table;
  }
}
