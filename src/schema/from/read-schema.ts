// Reading a schema and all that it refers to. Each is read once, from a queue, so depth does not matter.

import type { Node } from "../../codec/internal.js";
import { kindOf } from "../../codec/internal.js";
import { describe } from "../../core/arguments.js";
import { hasMembers } from "../../shared/members.js";
import { toExact } from "../../value/exact-number.js";
import { Schema } from "../schema.js";
import { KeywordReader } from "./keywords.js";
import { type Documents, type Place, schemaError } from "./references.js";

/** All the schemas that the top one leads to, each at the index of its `id`. The top one is first. */
export function readSchemas(documents: Documents, formats: ReadonlyMap<unknown, Node>): Schema[] {
  const schemas: Schema[] = [];
  const places: Place[] = [];
  /** By resource and then by value, since one object may mean two things in two resources. */
  const known = new Map<unknown, Map<unknown, Schema>>();

  function schemaAt(place: Place, user?: Schema): Schema {
    const { value, resource, fault } = place;
    if (fault) throw fault;
    if (typeof value !== "boolean" && (!hasMembers(value) || toExact(value))) {
      const subject = place.parent ? `the schema ${describe(place.key)}` : "a schema";
      throw schemaError(`${subject} must be an object or a boolean, got ${describe(value)}`, place);
    }
    const inResource = known.get(resource.value) ?? new Map<unknown, Schema>();
    const schema = inResource.get(value) ?? new Schema(schemas.length, value);
    known.set(resource.value, inResource.set(value, schema));
    schemas[schema.id] = schema;
    places[schema.id] ??= place;
    if (user) schema.users.push(user);
    return schema;
  }

  schemaAt(documents.top);
  for (const schema of schemas) {
    const place = places[schema.id];
    if (schema.source === false) schema.types = 0;
    if (typeof schema.source === "boolean") continue;
    new KeywordReader(schema, place, {
      formats,
      child: (...keys) =>
        schemaAt(
          keys.reduce((parent, key) => documents.child(parent, key), place),
          schema,
        ),
      referred(reference) {
        const found = documents.resolve(place, reference);
        return found && schemaAt(found, schema);
      },
      valueAt: (reference) => documents.resolve(place, reference)?.value,
    }).read();
  }
  workOutKinds(schemas, places);
  for (const schema of withUsers(schemas, ({ own }) => own.format)) schema.hasFormats = true;
  const converts = ({ own }: Schema): unknown => own.format ?? own.integerFormat?.endsWith("64");
  for (const schema of withUsers(schemas, converts)) schema.converts = true;
  return schemas;
}

/** The schemas that apply to the same value as this one. */
function partsOf({ all, choices }: Schema): Schema[] {
  return [...all, ...choices.flatMap((choice) => choice.alternatives)];
}

/** Visits each schema after its parts. If that cannot be done, a value would be checked for ever. */
function workOutKinds(schemas: Schema[], places: Place[]): void {
  const entered = new Set<Schema>();
  const finished = new Set<Schema>();
  const stack = [...schemas].reverse();
  while (stack.length > 0) {
    const schema = stack[stack.length - 1];
    if (entered.has(schema)) {
      if (!finished.has(schema)) combineKinds(schema);
      finished.add(schema);
      stack.pop();
      continue;
    }
    entered.add(schema);
    for (const part of partsOf(schema)) {
      if (!entered.has(part)) stack.push(part);
      else if (!finished.has(part)) {
        const reason = 'a cycle of "$ref" must pass through a member or an element';
        throw schemaError(reason, places[schema.id]);
      }
    }
  }
}

function combineKinds(schema: Schema): void {
  const { constants, format } = schema.own;
  const either = (masks: number[]): number => masks.reduce((a, b) => a | b, 0);
  schema.kinds = schema.types;
  if (constants) schema.kinds &= either(Array.from(constants.values(), kindOf));
  for (const part of schema.all) schema.kinds &= part.kinds;
  for (const { alternatives } of schema.choices)
    schema.kinds &= either(alternatives.map((it) => it.kinds));
  schema.formatKinds = (format?.kinds ?? 0) | either(partsOf(schema).map((it) => it.formatKinds));
}

/** The schemas that pass a test, and all that lead to them. */
function withUsers(schemas: Schema[], test: (schema: Schema) => unknown): Set<Schema> {
  const found = new Set(schemas.filter(test));
  for (const schema of found) for (const user of schema.users) found.add(user);
  return found;
}
