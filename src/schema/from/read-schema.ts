// Reading a schema and all that it refers to. Each is read once, from a queue, so depth does not matter.

import { describe } from "../../core/arguments.js";
import { hasMembers } from "../../shared/members.js";
import { toExact } from "../../value/exact-number.js";
import { REF } from "../keywords/any/all-of.js";
import { statementOf } from "../keywords/keyword.js";
import { KEYWORDS } from "../keywords/list.js";
import { combineMarks, readMark } from "../keywords/objects/dropping.js";
import { readUnevaluated } from "../keywords/unevaluated.js";
import { refuseUnsupported } from "../keywords/unsupported.js";
import { ANYTHING, Schema, withUsers } from "../schema.js";
import { isOnlyRef, type Place, schemaError } from "./documents/places.js";
import { type Reading, SchemaReader } from "./schema-reader.js";

/** All the schemas that the top one leads to, each at the index of its `id`. The top one is first. */
export function readSchemas(given: Omit<Reading, "schemaAt">): Schema[] {
  const schemas: Schema[] = [];
  const places: Place[] = [];
  /** By resource and then by value, since one object may mean two things in two resources. */
  const known = new Map<unknown, Map<unknown, Schema>>();

  function schemaAt(place: Place): Schema {
    const { value, resource, fault } = place;
    if (fault) throw fault;
    if (typeof value !== "boolean" && (!hasMembers(value) || toExact(value))) {
      const subject = place.parent ? `the schema ${describe(place.key)}` : "a schema";
      throw schemaError(`${subject} must be an object or a boolean, got ${describe(value)}`, place);
    }
    const inResource = known.get(resource) ?? new Map<unknown, Schema>();
    const schema = inResource.get(value) ?? new Schema(schemas.length, value);
    known.set(resource, inResource.set(value, schema));
    schemas[schema.id] = schema;
    places[schema.id] ??= place;
    return schema;
  }

  const reading = { ...given, schemaAt };
  const afterParts: (() => void)[][] = [];
  schemaAt(given.documents.top);
  // The list grows during this loop, as keywords come upon further schemas.
  for (const schema of schemas) {
    const place = places[schema.id];
    const from = new SchemaReader(schema, place, reading);
    schema.isOnlyRef = isOnlyRef(place);
    if (typeof schema.source !== "boolean") readKeywords(from);
    afterParts.push(from.afterParts);
  }
  workOutKinds(schemas, places, afterParts);
  for (const schema of withUsers(schemas, (it) => it.hasFormats, "valueUsers"))
    schema.hasFormats = true;
  for (const schema of withUsers(schemas, (it) => it.hasMarks)) schema.hasMarks = true;
  for (const schema of withUsers(schemas, (it) => it.drops, "valueUsers")) schema.drops = true;
  for (const schema of withUsers(schemas, (it) => it.converts || it.drops, "valueUsers"))
    schema.converts = true;
  return schemas;
}

function readKeywords(from: SchemaReader): void {
  const { schema } = from;
  if (!schema.isOnlyRef) refuseUnsupported(from);
  readMark(from);
  for (const keyword of schema.isOnlyRef ? [REF] : KEYWORDS) {
    const value = keyword.read(from);
    if (value !== undefined) schema.statements.push(statementOf<unknown>(keyword, value));
  }
  if (!schema.isOnlyRef) readUnevaluated(from);
}

/** Visits each schema after its parts. A cycle among parts is refused, since checking would never end. */
function workOutKinds(schemas: Schema[], places: Place[], afterParts: (() => void)[][]): void {
  const entered = new Set<Schema>();
  const finished = new Set<Schema>();
  const stack = [...schemas].reverse();
  while (stack.length > 0) {
    const schema = stack[stack.length - 1];
    if (entered.has(schema)) {
      if (!finished.has(schema)) {
        combineKinds(schema);
        for (const finish of afterParts[schema.id]) finish();
      }
      finished.add(schema);
      stack.pop();
      continue;
    }
    entered.add(schema);
    for (const part of schema.parts) {
      if (!entered.has(part)) stack.push(part);
      else if (!finished.has(part)) {
        const reason = 'a cycle of "$ref" must pass through a member or an element';
        throw schemaError(reason, places[schema.id]);
      }
    }
  }
}

function combineKinds(schema: Schema): void {
  combineMarks(schema);
  for (const part of schema.all) {
    schema.kinds &= part.kinds;
    schema.formatKinds |= part.formatKinds;
  }
  for (const { alternatives } of schema.choices) {
    schema.kinds &= alternatives.reduce((kinds, it) => kinds | it.kinds, 0);
    for (const alternative of alternatives) schema.formatKinds |= alternative.formatKinds;
  }
  for (const { test, ifMet = ANYTHING, ifNot = ANYTHING } of schema.conditions) {
    if (typeof test !== "string") schema.kinds &= (test.kinds & ifMet.kinds) | ifNot.kinds;
    schema.formatKinds |= ifMet.formatKinds | ifNot.formatKinds;
  }
}
