// Equality as JSON Schema defines it: numbers by exact value, and members in any order.

import { hasMembers } from "../../shared/members.js";
import { numberKey, toExact } from "../../value/exact-number.js";
import { stringify } from "../../value/stringify.js";

/** A string that is the same for two JSON values just when they are equal. The value must have no cycle. */
export function equalityKey(value: unknown): string {
  const normal = normalize(value);
  if (typeof normal === "string") return normal;
  return stringify(value, {
    replacer: (_, item) => normalize(item),
    maxDepth: Infinity,
    allowLoneSurrogates: true,
  });
}

/** Sorts an object's members, and makes strings and numbers into strings that cannot be confused. */
function normalize(value: unknown): unknown {
  if (typeof value === "string") return `$${value}`;
  const number = toExact(value);
  if (number) return numberKey(number);
  if (typeof value === "number") return String(value);
  if (!hasMembers(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
