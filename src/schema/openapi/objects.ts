// Walking the objects of an OpenAPI document that lie around its schemas.

import { describe } from "../../core/arguments.js";
import { hasMembers, type Members } from "../../shared/members.js";
import type { Documents } from "../from/documents/documents.js";
import { childPlace, type Place, schemaError } from "../from/documents/places.js";

/** The place of a member, if the object has it. */
export function memberAt(place: Place | undefined, key: string): Place | undefined {
  const members = place?.value as Members;
  const isPresent = place && Object.hasOwn(members, key) && members[key] !== undefined;
  return isPresent ? childPlace(place, key) : undefined;
}

/** The same for a member that must be an object. */
export function objectAt(place: Place | undefined, key: string): Place | undefined {
  const member = memberAt(place, key);
  return member && asObject(member);
}

/** The places of the elements of a member, which must be an array. */
export function elementsAt(place: Place, key: string): Place[] | undefined {
  const member = memberAt(place, key);
  if (!member) return undefined;
  if (!Array.isArray(member.value)) throw malformed(member, "an array");
  return Array.from(member.value, (_, index) => childPlace(member, String(index)));
}

export function asObject(place: Place): Place {
  if (hasMembers(place.value)) return place;
  throw malformed(place, "an object");
}

export function asString(place: Place): string {
  if (typeof place.value === "string") return place.value;
  throw malformed(place, "a string");
}

export function namesIn(place: Place | undefined): string[] {
  return place ? Object.keys(place.value as Members) : [];
}

export function malformed(place: Place, expected: string): TypeError {
  const { parent, key, value } = place;
  const name = Array.isArray(parent?.value)
    ? `an element of ${describe(parent.key)}`
    : describe(key);
  const subject = parent ? name : "the document";
  return schemaError(`${subject} must be ${expected}, got ${describe(value)}`, place);
}

/** An object, and then each that its `$ref` leads to in turn. A document is loaded only once it is reached. */
export function* withReferred(documents: Documents, start: Place): Generator<Place> {
  const seen = new Set<unknown>();
  for (let place = start; ; ) {
    yield asObject(place);
    const member = memberAt(place, "$ref");
    if (!member) return;
    const reference = asString(member);
    const target = documents.resolve(place, reference);
    seen.add(place.value);
    if (!target || seen.has(target.value)) {
      const fault = target ? "leads in a circle" : "leads to nothing in the document";
      throw schemaError(`the "$ref" ${describe(reference)} ${fault}`, member);
    }
    place = target;
  }
}

/** The object that a place stands for, which is another if it has a `$ref`. */
export function dereferenced(documents: Documents, place: Place): Place {
  return [...withReferred(documents, place)].pop() as Place;
}
