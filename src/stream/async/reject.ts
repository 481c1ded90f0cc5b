// A fault is found when a chunk arrives, long after the call, so the caller is not in its trace.
// V8 does list the functions that await the promise of the running async function.

import { extendTrace } from "../../core/trace.js";

/**
 * Rejects a promise, given its `resolve`. An error of ours gets the awaiting functions in its trace.
 * Later calls wait for the result, so that they are still answered in order.
 */
export function rejectWithTrace(
  resolve: (outcome: Promise<never>) => void,
  error: unknown,
): Promise<void> {
  // V8 follows a promise only if it has one listener, so `done` cannot be a second one.
  return new Promise((done) => resolve(throwLater(error, done)));
}

async function throwLater(error: unknown, done: () => void): Promise<never> {
  // `resolve` links the two promises in a microtask of its own, which comes between these two.
  await undefined;
  await undefined;
  done();
  throw extendTrace(error, throwLater);
}
