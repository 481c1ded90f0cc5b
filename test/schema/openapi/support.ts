/** Freezes a document at every depth, so that any change to it throws. */
export function frozen(value) {
  const reached = new Set([value]);
  for (const it of reached) {
    if (Object(it) === it) for (const inner of Object.values(Object.freeze(it))) reached.add(inner);
  }
  return value;
}
