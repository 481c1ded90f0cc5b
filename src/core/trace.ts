// Makes an error's stack trace reach the caller. V8 records only ten calls by default, and more than
// that lie between a caller and the place where a fault is found.

import { releaseFrames } from "./retention.js";

/** How many calls are added to the limit. Each makes an error dearer if the stack is that deep. */
const OWN_CALLS = 16;

/** Makes an error with room for our own calls in its trace, and with no hold on the input. */
export function createError<Arguments extends unknown[], E extends Error>(
  type: new (...args: Arguments) => E,
  ...args: Arguments
): E {
  const limit = Error.stackTraceLimit;
  // The limit may be absent or frozen, and a program that has turned traces off gets none.
  const isRaised = limit > 0 && Reflect.set(Error, "stackTraceLimit", limit + OWN_CALLS);
  try {
    return releaseFrames(new type(...args));
  } finally {
    if (isRaised) Error.stackTraceLimit = limit;
  }
}

/** Traces an error anew, from the call of `reader`, where no limit would make it reach the caller. */
export function traceFrom<E extends Error>(error: E, reader: (...args: never[]) => unknown): E {
  Error.captureStackTrace?.(error, reader);
  return releaseFrames(error);
}
