// Keeps an error or a cache from holding on to the input, in the two ways that V8 would do so unseen.

/** How many errors in a chain of causes are looked at. A chain may be circular. */
const MAX_CAUSES = 16;

/**
 * Returns the error after reading its `stack`, and that of each of its causes. Until that is read,
 * V8 holds the function and `this` of every call in the trace, and through them the decoder.
 */
export function releaseFrames<E>(error: E): E {
  let link = error as Partial<Error> | undefined;
  for (let left = MAX_CAUSES; left > 0 && link?.stack; left--) link = link.cause as typeof link;
  return error;
}

/** The same text in memory of its own. In V8, a slice keeps all of the string that it was cut from. */
export function ownCopy(text: string): string {
  return ` ${text}`.slice(1);
}

/**
 * The same text as the engine keeps it for the name of a property. It is in memory of its own too. It
 * costs more to make, but is compared with a property's name or a literal by its address alone.
 */
export function interned(text: string): string {
  const holder: Record<string, true> = Object.create(null);
  holder[text] = true;
  return Object.keys(holder)[0];
}
