// Restating a schema of an OpenAPI document, so that by the letter it says what its authors mean.

import { isNumberText } from "../../core/bytes/scan-number.js";
import { hasMembers, type Members } from "../../shared/members.js";
import { toExact } from "../../value/exact-number.js";
import { RawNumber } from "../../value/raw-number.js";
import type { Documents } from "../from/documents/documents.js";
import { isOnlyRef, type Place } from "../from/documents/places.js";
import { isString } from "../from/reading/schema-reader.js";
import { Inheritance, WITHOUT_CHOICE } from "./inheritance.js";

/** Gives the keywords to replace, if any. One that is `undefined` is left out. */
type Rule = (schema: Members, place: Place) => Members | undefined;

/** What a part of an `allOf` may have, if it is there only to describe the reference beside it. */
const DESCRIBING =
  /^(nullable|type|title|description|default|examples?|deprecated|readOnly|writeOnly|x-.*)$/;

/** A function that gives the same place, with a copy of its schema if anything must change. */
export function restater(documents: Documents): (place: Place) => Place {
  const copies = new Map<Members, Members>();
  const inheritance = new Inheritance(documents);
  const rules: Rule[] = [
    (schema) => exclusiveFlag(schema, "minimum", "exclusiveMinimum"),
    (schema) => exclusiveFlag(schema, "maximum", "exclusiveMaximum"),
    ({ discriminator: propertyName }) =>
      isString(propertyName) ? { discriminator: { propertyName } } : undefined,
    nullablePart,
    enumOfOtherType,
    (_, place) => {
      const allOf = inheritance.partsOf(place);
      return allOf && { allOf };
    },
  ];
  return function restate(place): Place {
    const given = place.value;
    const parent = inheritance.parents.get(given);
    if (parent)
      return { ...parent, value: changed(restate(parent).value as Members, WITHOUT_CHOICE) };
    if (!hasMembers(given) || isOnlyRef(place)) return place;
    const value =
      copies.get(given) ?? rules.reduce((it, rule) => changed(it, rule(it, place)), given);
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

/** Nothing may stand beside a `$ref` in 3.0, so authors write `allOf: [{ $ref }, { nullable: true }]`. */
function nullablePart({ allOf, nullable }: Members): Members | undefined {
  if (nullable !== undefined || !Array.isArray(allOf) || allOf.length !== 2) return undefined;
  const [other, ...more] = allOf.map(Object).filter((part) => part.$ref === undefined);
  if (!other || more.length > 0) return undefined;
  const isNullable = other.nullable === true || other["x-nullable"] === true;
  const onlyDescribes = Object.keys(other).every((name) => DESCRIBING.test(name));
  return isNullable && onlyDescribes ? { nullable: true } : undefined;
}

/** By the letter, an `enum` with no value of the `type` allows nothing. Quotes are easily misplaced in YAML. */
function enumOfOtherType(schema: Members, { target }: Place): Members | undefined {
  const { type, enum: values, items = {} } = schema;
  if (target !== "openapi-3.0" || !Array.isArray(values) || values.length === 0) return undefined;
  if (type === "array" && values.every(isString) && hasMembers(items) && !("$ref" in items))
    return { enum: undefined, items: { enum: values, ...items } };
  const converted = values.map((value) => asType(value, type));
  return converted.includes(undefined) ? undefined : { enum: converted };
}

/** The value of a type that is spelt as the given one of another type is. */
function asType(value: unknown, type: unknown): unknown {
  if (type === "string")
    return typeof value === "boolean" || typeof value === "number" ? String(value) : undefined;
  if (type === "boolean") return value === "true" ? true : value === "false" ? false : undefined;
  const isNumber = (type === "integer" || type === "number") && isString(value);
  return isNumber && isNumberText(value) ? new RawNumber(value) : undefined;
}
