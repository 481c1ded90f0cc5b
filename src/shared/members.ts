export type Members = Record<string, unknown>;

/** Whether a value stands for its properties, as an array, a `Map` or a `Date` does not. */
export function hasMembers(value: unknown): value is Members {
  if (typeof value !== "object" || value === null) return false;
  return (
    value.constructor === Object || Object.prototype.toString.call(value) === "[object Object]"
  );
}
