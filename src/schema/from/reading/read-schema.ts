// Reading a schema and all that it refers to. Each is read once, from a queue, so depth does not matter.

import { describe, wrongCall } from "../../../core/arguments.js";
import { Kind } from "../../../core/kind.js";
import { hasMembers } from "../../../shared/members.js";
import { toExact } from "../../../value/exact-number.js";
import { REF } from "../../keywords/any/all-of.js";
import { combineNullable, readNullable } from "../../keywords/any/nullable.js";
import { statementOf } from "../../keywords/keyword.js";
import { KEYWORDS } from "../../keywords/list.js";
import { combineMarks, readMark } from "../../keywords/objects/dropping.js";
import { readUnevaluated } from "../../keywords/unevaluated.js";
import { refuseUnsupported } from "../../keywords/unsupported.js";
import { ANYTHING, Schema, usersAmong, withUsers } from "../../schema.js";
import { isOnlyRef, type Place, schemaError } from "../documents/places.js";
import { type Reading, SchemaReader } from "./schema-reader.js";

/** What is known of a schema only while it is being read. */
interface Unfinished {
  readonly place: Place;
  /** Takes it out of the store again. */
  readonly forget: () => void;
  afterParts: readonly (() => void)[];
}

/** The schemas that have been read with the same settings. One that is finished never changes. */
export class SchemaStore {
  private readonly reading: Reading;
  /** By scope and then by value, since one object may mean two things in two resources, or under two anchors. */
  private readonly known = new Map<unknown, Map<unknown, Schema>>();
  private readonly unfinished = new Map<Schema, Unfinished>();
  /** The schemas that lead to a fault, each with its message. So the way there is read only once. */
  private readonly refused = new Map<Schema, string>();
  private nextId = 0;

  constructor(settings: Omit<Reading, "schemaAt">) {
    this.reading = { ...settings, schemaAt: (place) => this.schemaAt(place) };
  }

  /** The schema at a place, and all that had yet to be read of those that it leads to. */
  read(place: Place): { top: Schema; added: Schema[] } {
    const { unfinished } = this;
    const top = this.schemaAt(place);
    if (unfinished.size === 0) return { top, added: [] };
    let current = top;
    try {
      // The map grows during this loop, as keywords come upon further schemas.
      for (const [schema, it] of unfinished) {
        current = schema;
        const from = new SchemaReader(schema, it.place, this.reading);
        schema.isOnlyRef = isOnlyRef(it.place);
        if (typeof schema.source !== "boolean") readKeywords(from);
        it.afterParts = from.afterParts;
      }
      for (const { schema, closesCycle } of partsFirst(unfinished)) {
        current = schema;
        const it = unfinished.get(schema) as Unfinished;
        if (closesCycle)
          throw schemaError('a cycle of "$ref" must pass through a member or an element', it.place);
        combineNullable(schema, this.reading.meanings !== undefined);
        combineKinds(schema);
        for (const finish of it.afterParts) finish();
      }
      const added = [...unfinished.keys()];
      spreadToUsers(added);
      return { top, added };
    } catch (error) {
      this.abandon(current, error);
      throw error;
    } finally {
      unfinished.clear();
    }
  }

  private schemaAt(place: Place): Schema {
    const { value, resource, fault } = place;
    if (fault) throw fault;
    if (typeof value !== "boolean" && (!hasMembers(value) || toExact(value))) {
      const subject = place.parent ? `the schema ${describe(place.key)}` : "a schema";
      throw schemaError(`${subject} must be an object or a boolean, got ${describe(value)}`, place);
    }
    const { meanings } = this.reading;
    const scope = (meanings && place.recursiveAnchor?.value) ?? resource;
    const inScope = this.known.get(scope) ?? new Map<unknown, Schema>();
    const known = inScope.get(value);
    const refusal = known && this.refused.get(known);
    if (refusal) throw wrongCall(refusal);
    if (known) return known;
    const meant = meanings?.restate(place) ?? place;
    const schema = new Schema(this.nextId++, meant.value as Schema["source"]);
    this.known.set(scope, inScope.set(value, schema));
    this.unfinished.set(schema, {
      place: meant,
      forget: () => inScope.delete(value),
      afterParts: [],
    });
    return schema;
  }

  /** The schemas that do not lead to the fault are forgotten, so that another codec can read them afresh. */
  private abandon(culprit: Schema, error: unknown): void {
    const { unfinished } = this;
    const spoiled = withUsers(usersAmong([...unfinished.keys()]), (it) => it === culprit);
    for (const [schema, { forget }] of unfinished) {
      // Every fault is a `TypeError`. Another error, such as one from `load`, may not happen again.
      if (error instanceof TypeError && spoiled.has(schema))
        this.refused.set(schema, error.message);
      else forget();
    }
  }
}

function spreadToUsers(schemas: Schema[]): void {
  const users = usersAmong(schemas);
  const valueUsers = usersAmong(schemas, "valueUses");
  for (const schema of withUsers(valueUsers, (it) => it.hasFormats)) schema.hasFormats = true;
  for (const schema of withUsers(users, (it) => it.hasMarks)) schema.hasMarks = true;
  for (const schema of withUsers(valueUsers, (it) => it.drops)) schema.drops = true;
  for (const schema of withUsers(valueUsers, (it) => it.converts || it.drops))
    schema.converts = true;
}

function readKeywords(from: SchemaReader): void {
  const { schema } = from;
  if (!schema.isOnlyRef) refuseUnsupported(from);
  readMark(from);
  readNullable(from);
  for (const keyword of schema.isOnlyRef ? [REF] : KEYWORDS) {
    const value = keyword.read(from);
    if (value !== undefined) schema.statements.push(statementOf<unknown>(keyword, value));
  }
  if (!schema.isOnlyRef) readUnevaluated(from);
}

/** Gives each of some schemas after its parts, unless they form a cycle, in which checking would never end. */
function* partsFirst(
  unfinished: ReadonlyMap<Schema, unknown>,
): Generator<{ schema: Schema; closesCycle: boolean }> {
  const entered = new Set<Schema>();
  const finished = new Set<Schema>();
  const stack = [...unfinished.keys()].reverse();
  while (stack.length > 0) {
    const schema = stack[stack.length - 1];
    if (entered.has(schema)) {
      if (!finished.has(schema)) yield { schema, closesCycle: false };
      finished.add(schema);
      stack.pop();
      continue;
    }
    entered.add(schema);
    for (const part of schema.parts) {
      if (!unfinished.has(part) || finished.has(part)) continue;
      if (entered.has(part)) yield { schema, closesCycle: true };
      else stack.push(part);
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
  if (schema.isNullable) schema.kinds |= Kind.Null;
}
