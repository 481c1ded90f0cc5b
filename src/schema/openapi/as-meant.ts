// Restating a schema of an OpenAPI document, so that by the letter it says what its authors mean.

import { hasMembers, type Members } from "../../shared/members.js";
import { toExact } from "../../value/exact-number.js";
import type { Place } from "../from/documents/places.js";

/** Gives the keywords to replace. One that is `undefined` is left out. */
type Rule = (schema: Members, place: Place) => Members | undefined;

const RULES: Rule[] = [
  (schema) => exclusiveFlag(schema, "minimum", "exclusiveMinimum"),
  (schema) => exclusiveFlag(schema, "maximum", "exclusiveMaximum"),
];

/** A function that gives the same place, with a copy of its schema if anything must change. */
export function restater(): (place: Place) => Place {
  const copies = new Map<Members, Members>();
  return (place) => {
    const given = place.value;
    if (!hasMembers(given)) return place;
    const value =
      copies.get(given) ?? RULES.reduce((it, rule) => changed(it, rule(it, place)), given);
    if (value === given) return place;
    copies.set(given, value);
    return { ...place, value };
  };
}

function changed(schema: Members, changes: Members | undefined): Members {
  return changes ? { ...schema, ...changes } : schema;
}

function exclusiveFlag(schema: Members, inclusive: string, exclusive: string): Members | undefined {
  const { [inclusive]: bound, [exclusive]: flag } = schema;
  if (typeof flag !== "boolean") return undefined;
  // A malformed bound stays where it is, so that the error names it.
  if (!flag || !toExact(bound)) return { [exclusive]: undefined };
  return { [inclusive]: undefined, [exclusive]: bound };
}
