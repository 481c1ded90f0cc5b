// Fastify's Ajv changes an object while it tries an alternative, even one that then fails. It removes
// the members that `additionalProperties: false` forbids, and coerces each of `properties` in turn.
// So an alternative that was not meant must fail before either happens.

import { Kind } from "../../../core/kind.js";
import { hasMembers, type Members } from "../../../shared/members.js";
import { constantsOf, namedIn, type Outline, schemasIn, withoutType } from "./outline.js";

/** The alternatives for an object, with those of nested choices and references. */
function objectsAmong(outline: Outline, schema: Members): Members[] {
  const mayBeObject = (it: Members): boolean => (outline.kindsOf(it) & Kind.ObjectOpen) !== 0;
  const direct = [...schemasIn(schema.anyOf), ...schemasIn(schema.oneOf)].filter(mayBeObject);
  // One alone has no rival here, and a choice inside it is guarded in its own turn.
  if (direct.length < 2) return direct;
  const found = new Set(direct);
  for (const alternative of found) {
    if (alternative.properties === undefined) {
      for (const part of outline.partsOf(alternative)) found.add(part);
    }
  }
  return [...found].filter(
    (it) => (it.properties || outline.partsOf(it).length === 0) && mayBeObject(it),
  );
}

/** Has each alternative of a choice among objects check its names and its tags first. */
export function guardTriedObjects(outline: Outline, schema: Members): void {
  const objects = objectsAmong(outline, schema);
  if (objects.length < 2) return;
  const kindsByName = new Map<string, number>();
  for (const [name, member] of objects.flatMap(({ properties }) => namedIn(properties))) {
    kindsByName.set(name, (kindsByName.get(name) ?? 0) | outline.kindsOf(member));
  }
  const hasOpen = objects.some((it) => it.additionalProperties !== false || it.patternProperties);

  for (const object of objects) {
    const members = namedIn(object.properties);
    const tags = new Map<string, Members>();
    for (const [name, member] of members) {
      if (!hasMembers(member) || !constantsOf(member)) continue;
      const wouldCoerce = kindsByName.get(name) !== outline.kindsOf(member);
      tags.set(name, wouldCoerce ? withoutType(member) : member);
    }
    const others = members.filter(([name]) => !tags.has(name));
    // Ajv checks `properties` in their order.
    if (tags.size > 0) object.properties = Object.fromEntries([...tags, ...others]);

    // Ajv checks `propertyNames` before it removes members, which another alternative may need.
    const isClosed = object.additionalProperties === false && !object.patternProperties;
    if (isClosed && (hasOpen || members.length < kindsByName.size)) {
      object.propertyNames ??= members.length > 0 && { enum: members.map(([name]) => name) };
    }
  }
}
