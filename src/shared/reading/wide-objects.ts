// V8 turns an object into a slow hash table once about 16 names have been assigned to it, unless an
// object with those names in that order exists already. So one is kept for each set that recurs.

export const enum Wide {
  MinMembers = 17,
  /** From here on V8 uses a hash table in any case. */
  MaxMembers = 128,
  Slots = 64,
}

const hashes = /* @__PURE__ */ new Int32Array(Wide.Slots);
const examples: (object | undefined)[] = [];

/** Notes a wide object whose names have this hash. A collision costs only speed. */
export function noteWideObject(object: object, hash: number): void {
  const slot = (hash >>> 16) % Wide.Slots;
  if (hashes[slot] !== hash) {
    hashes[slot] = hash;
    examples[slot] = undefined;
  } else {
    examples[slot] ??= Object.fromEntries(Object.keys(object).map((name) => [name, null]));
  }
}
