// Restating schemas for `toJsonSchema`, so that they say what `readOnly` and `writeOnly` do in a direction.
//
// A mark also excuses its member from the other schemas for the same object, such as a `required` beside
// it in an `allOf`. A schema is spelt once, so it gives way to every mark that it may meet in any use.

import { Kind } from "../../core/kind.js";
import type { Members } from "../../shared/members.js";
import { Conjunction } from "../from/conjunction.js";
import { ITEMS } from "../keywords/arrays/items.js";
import { DEPENDENT_REQUIRED } from "../keywords/objects/dependencies.js";
import {
  MEMBERS,
  type MemberRules,
  matchesAny,
  schemasFor,
  unnamed,
} from "../keywords/objects/members.js";
import { PROPERTY_NAMES } from "../keywords/objects/property-names.js";
import { Mark, Schema, type Statement } from "../schema.js";

/** Says nothing, except that the statements beside it may accept more than the codec does. */
const LOOSENED: Statement = {
  keyword: { spell: () => ({}), isLoosened: () => true },
  value: undefined,
  kinds: 0,
};

/** For those of the schemas that marks affect, the statements to spell instead of their own. */
export function withMarksSpelt(schemas: Iterable<Schema>): Map<Schema, Statement[]> {
  const restated = new Map<Schema, Statement[]>();
  for (const [schema, companions] of findCompanions(schemas))
    restated.set(schema, restate(schema, [...companions]));
  return restated;
}

/** For each schema, those with marks inside them that may hold for the same value. It may be one of them. */
function findCompanions(schemas: Iterable<Schema>): Map<Schema, Set<Schema>> {
  const companions = new Map<Schema, Set<Schema>>();
  const imposed = new Map<Schema, Set<Schema>>();
  const queue: [schema: Schema, companion: Schema][] = [];
  /** Notes that some schemas accompany one, and all its parts too. */
  function impose(schema: Schema, others: Schema[]): void {
    for (const other of others) if (isNew(imposed, schema, other)) queue.push([schema, other]);
  }
  function meet(schema: Schema, other: Schema): void {
    if (!isNew(companions, schema, other)) return;
    for (const [mine, theirs] of innerPairs(schema, other))
      if (mine !== theirs) impose(mine, markedParts([theirs]));
  }
  for (const schema of schemas) {
    if (!schema.hasMarks) continue;
    for (const other of markedParts([schema])) meet(schema, other);
    // The alternatives of a choice do not accompany each other.
    const groups = new Map(schema.parts.map((part) => [part, [part]]));
    for (const { alternatives } of schema.choices) {
      const group = [...alternatives];
      for (const part of group) if (!schema.all.includes(part)) groups.set(part, group);
    }
    for (const group of new Set(groups.values())) {
      const others = markedParts(schema.parts.filter((part) => groups.get(part) !== group));
      for (const part of group) impose(part, [schema, ...others]);
    }
  }
  // The queue grows during this loop.
  for (const [schema, other] of queue) {
    meet(schema, other);
    for (const part of schema.parts) impose(part, [other]);
  }
  return companions;
}

/** Adds a pair to a relation, and tells whether that lacked it. */
function isNew(relation: Map<Schema, Set<Schema>>, schema: Schema, other: Schema): boolean {
  const others = relation.get(schema) ?? new Set<Schema>();
  if (others.has(other)) return false;
  relation.set(schema, others.add(other));
  return true;
}

/** Of some schemas and all their parts, those that have marks inside them. */
function markedParts(schemas: Schema[]): Schema[] {
  const found = new Set(schemas.filter((it) => it.hasMarks));
  for (const { parts } of found) for (const part of parts) if (part.hasMarks) found.add(part);
  return [...found].filter((it) => it.said(MEMBERS).length + it.said(ITEMS).length > 0);
}

/** The subschemas of two schemas that may be for the same member or element. */
function* innerPairs(schema: Schema, other: Schema): Generator<[Schema, Schema]> {
  for (const theirs of other.said(MEMBERS)) {
    for (const mine of schema.said(MEMBERS)) {
      for (const name of new Set([...namesOf(mine), ...namesOf(theirs)]))
        yield* allPairs(schemasFor(mine, name), schemasFor(theirs, name));
      yield* allPairs(unnamed(mine), unnamed(theirs));
    }
  }
  for (const theirs of other.said(ITEMS)) {
    for (const mine of schema.said(ITEMS)) {
      for (let index = Math.max(mine.prefix.length, theirs.prefix.length); index >= 0; index--) {
        const [a, b] = [mine, theirs].map(({ prefix, rest }) => prefix[index] ?? rest);
        if (a && b) yield [a, b];
      }
    }
  }
}

function allPairs(some: Schema[], others: Schema[]): [Schema, Schema][] {
  return some.flatMap((one) => others.map((other): [Schema, Schema] => [one, other]));
}

function namesOf({ properties }: MemberRules): string[] {
  return [...(properties?.keys() ?? [])];
}

function restate(schema: Schema, companions: Schema[]): Statement[] {
  const rules = companions.flatMap((it) => it.said(MEMBERS));
  const certain = new Set(Conjunction.of(Kind.ObjectOpen, [schema]).every(MEMBERS));
  let isLoosened = false;
  /** Whoever asks gives way to the mark, which is exact only if it is there in every use. */
  function markOf(name: string): Mark {
    const marking = rules.filter((it) => schemasFor(it, name).some(({ mark }) => mark));
    isLoosened ||= marking.some((it) => !certain.has(it));
    return (
      marking.flatMap((it) => schemasFor(it, name)).find(({ mark }) => mark)?.mark ?? Mark.None
    );
  }
  const isDropped = (name: string): boolean => markOf(name) === Mark.Dropped;
  const dropped = (): string[] => rules.flatMap(namesOf).filter(isDropped);
  const dropsUnnamed = rules.flatMap(unnamed).some(({ mark }) => mark === Mark.Dropped);

  function restateMembers(own: MemberRules): MemberRules {
    const required = own.required.filter((name) => !markOf(name));
    const freed = unnamed(own).length > 0 ? dropped() : [];
    const properties = new Map(own.properties);
    for (const name of [...namesOf(own).filter(isDropped), ...freed])
      properties.set(name, unchecked(own.properties?.get(name)));
    const members = { ...own, required, properties: properties.size > 0 ? properties : undefined };
    const mayRefuseDropped = dropsUnnamed || freed.some((name) => matchesAny(own.patterns, name));
    if (unnamed(own).length === 0 || !mayRefuseDropped) return members;
    isLoosened = true;
    return { ...members, patterns: [], additional: undefined };
  }

  const statements = schema.statements.map((statement): Statement => {
    const { keyword, value } = statement;
    if (keyword === MEMBERS) return { ...statement, value: restateMembers(value as MemberRules) };
    if (keyword === PROPERTY_NAMES && (dropsUnnamed || dropped().length > 0)) return LOOSENED;
    if (keyword !== DEPENDENT_REQUIRED) return statement;
    const needed = (value as [string, string[]][])
      .map(([name, needs]) => [name, needs.filter((it) => !markOf(it))])
      .filter(([, needs]) => needs.length > 0);
    return { ...statement, value: needed };
  });
  return isLoosened ? [...statements, LOOSENED] : statements;
}

/** The schema of a member that is dropped unread. It keeps only the annotations that explain that. */
function unchecked(schema: Schema | undefined): Schema {
  const { description, readOnly, writeOnly } = Object(schema?.source) as Members;
  return new Schema(0, { description, readOnly, writeOnly });
}
