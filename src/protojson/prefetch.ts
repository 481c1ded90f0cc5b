// A large message does not fit the processor's cache, and a third of writing it is spent waiting for
// one value after another. Looked at in a loop of their own, many values are fetched at once.

export const enum Prefetch {
  Batch = 32,
}

/** Keeps the engine from dropping the loop. */
const sink = { strings: 0 };

/** Brings a batch of values into the cache. */
export function prefetch(values: readonly unknown[], from: number): void {
  const stop = Math.min(values.length, from + Prefetch.Batch);
  let strings = 0;
  for (let index = from; index < stop; index++) strings += +(typeof values[index] === "string");
  sink.strings = strings;
}
