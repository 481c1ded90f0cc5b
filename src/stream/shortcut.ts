/**
 * Lets a generator's `next` answer from `ready` without resuming it, which takes several turns of
 * the microtask queue. `ready` is asked only while the generator rests at a `yield` with no request
 * waiting. It returns what the generator would yield next, or `undefined` to have it resumed.
 */
export function withShortcut<T>(
  generator: AsyncGenerator<T>,
  ready: () => T | undefined,
): AsyncGenerator<T> {
  let waiting = 0;
  let resting = false;
  const track =
    (resume: (argument?: unknown) => Promise<IteratorResult<T>>) =>
    async (argument?: unknown): Promise<IteratorResult<T>> => {
      waiting++;
      resting = false;
      try {
        const result = await resume.call(generator, argument);
        resting = waiting === 1 && !result.done;
        return result;
      } finally {
        waiting--;
      }
    };
  const next = track(generator.next as never);
  generator.return = track(generator.return);
  generator.throw = track(generator.throw);
  generator.next = () => {
    const value = resting ? ready() : undefined;
    return value === undefined ? next() : Promise.resolve({ value, done: false });
  };
  return generator;
}
