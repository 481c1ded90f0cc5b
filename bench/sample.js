/** Every result lands here, so that no work can be optimised away. */
export const sink = { value: undefined };

export const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];

/** Repeats an action for so long, and returns the milliseconds a call. */
export async function sample(action, milliseconds) {
  const start = performance.now();
  let calls = 0;
  let elapsed;
  do {
    sink.value = action();
    if (sink.value instanceof Promise) sink.value = await sink.value;
    calls++;
    elapsed = performance.now() - start;
  } while (elapsed < milliseconds);
  return elapsed / calls;
}
