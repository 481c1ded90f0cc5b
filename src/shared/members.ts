import { hasOwnJson } from "./writing/json-form.js";

export type Members = Record<string, unknown>;

/** Whether a value stands for its properties, as an array, a `Map`, a `Date` or raw JSON does not. */
export function hasMembers(value: unknown): value is Members {
  if (typeof value !== "object" || value === null) return false;
  if (value.constructor === Object) return true;
  return Object.prototype.toString.call(value) === "[object Object]" && !hasOwnJson(value);
}
