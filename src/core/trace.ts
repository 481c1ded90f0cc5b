// Makes an error's stack trace reach the caller. V8 records only ten calls by default, and more than
// that lie between a caller and the place where a fault is found.

import { releaseFrames } from "./retention.js";

/** How many calls are added to the limit. Each makes an error dearer if the stack is that deep. */
const OWN_CALLS = 16;

/** The errors whose traces {@link extendTrace} may add to. */
const extendable = /* @__PURE__ */ new WeakSet<object>();

/** Makes an error with room for our own calls in its trace, and with no hold on the input. */
export function createError<Arguments extends unknown[], E extends Error>(
  type: new (...args: Arguments) => E,
  ...args: Arguments
): E {
  const limit = Error.stackTraceLimit;
  // The limit may be absent or frozen, and a program that has turned traces off gets none.
  const isRaised = limit > 0 && Reflect.set(Error, "stackTraceLimit", limit + OWN_CALLS);
  try {
    const error = new type(...args);
    extendable.add(error);
    return releaseFrames(error);
  } finally {
    if (isRaised) Error.stackTraceLimit = limit;
  }
}

/** Notes that an error has come out of the user's code, so that its trace stays as it is. */
export function keepTrace<E>(error: E): E {
  extendable.delete(error as object);
  return error;
}

/**
 * Adds the callers of `reader` to the trace of an error of ours, where no limit would make it reach
 * them. This is done once for an error, and only where traces are written as V8 writes them.
 */
export function extendTrace<E>(error: E, reader: (...args: never[]) => unknown): E {
  if (!extendable.delete(error as object)) return error;
  const here: { stack?: unknown } = {};
  Error.captureStackTrace?.(here, reader);
  const { stack } = error as Error;
  if (typeof stack !== "string" || typeof here.stack !== "string") return error;
  const known = stack.split("\n");
  const added = here.stack.split("\n").filter((it) => /^ +at /.test(it) && !known.includes(it));
  Reflect.set(error as Error, "stack", [stack, ...added].join("\n"));
  return error;
}
