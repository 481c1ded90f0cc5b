// `unevaluatedProperties` and `unevaluatedItems`. Where what is evaluated is the same for every valid value,
// they are `additionalProperties` and `items` of a schema that also lists all that its parts evaluate.
// They become just that, and so are checked and spelt as those are.

import { Kind } from "../../core/kind.js";
import type { SchemaReader } from "../from/reading/schema-reader.js";
import { ANYTHING, type Schema } from "../schema.js";
import { CONTAINS } from "./arrays/contains.js";
import { ITEMS } from "./arrays/items.js";
import { type Keyword, statementOf } from "./keyword.js";
import { MEMBERS, type MemberPattern, matchesAny, NO_MEMBER_RULES } from "./objects/members.js";

/** Some members of an object, or some elements of an array. */
interface Evaluated {
  readonly isAll: boolean;
  readonly names: readonly string[];
  readonly patterns: readonly MemberPattern[];
  /** How many of the first elements. */
  readonly length: number;
}

const NONE: Evaluated = { isAll: false, names: [], patterns: [], length: 0 };
const ALL: Evaluated = { ...NONE, isAll: true };

/** How deep in choices and conditions it is asked what all their ways have in common. */
const MAX_DEPTH = 32;

export function readUnevaluated(from: SchemaReader): void {
  if (from.source.additionalProperties === true) from.schema.evaluatesAll |= Kind.ObjectOpen;
  readOne(from, "unevaluatedProperties", Kind.ObjectOpen, limitMembers);
  readOne(from, "unevaluatedItems", Kind.ArrayOpen, limitItems);
}

function readOne(
  from: SchemaReader,
  keyword: string,
  kind: number,
  limit: (schema: Schema, evaluated: Evaluated, others: Schema) => void,
): void {
  const { schema } = from;
  const others = from.optionalChild(keyword);
  if (!others) return;
  from.afterParts.push(() => {
    if (others.source === true) schema.evaluatesAll |= kind;
    if (!(schema.kinds & kind)) return;
    const evaluated = alwaysEvaluated(schema, kind, new Map(), 0);
    if (evaluated.isAll) return;
    if (mayEvaluateMore(schema, kind, evaluated)) {
      const reason = "is not supported where what is evaluated depends on the value";
      from.fail(keyword, `the keyword "${keyword}" ${reason}`);
    }
    limit(schema, evaluated, others);
  });
}

function limitMembers(schema: Schema, evaluated: Evaluated, additional: Schema): void {
  const own = statedIn(schema, MEMBERS) ?? NO_MEMBER_RULES;
  const properties = new Map(own.properties);
  for (const name of evaluated.names) if (!properties.has(name)) properties.set(name, ANYTHING);
  const listed = [
    ...evaluated.patterns.map((it) => ({ ...it, schema: ANYTHING })),
    ...own.patterns,
  ];
  const patterns = [...new Map(listed.map((it) => [it.source, it])).values()];
  restate(schema, MEMBERS, { ...own, properties, patterns, additional });
}

function limitItems(schema: Schema, { length }: Evaluated, rest: Schema): void {
  const own = statedIn(schema, ITEMS)?.prefix ?? [];
  const prefix = Array.from({ length }, (_, index) => own[index] ?? ANYTHING);
  restate(schema, ITEMS, { prefix, rest });
}

function statedIn<T>(schema: Schema, keyword: Keyword<T>): T | undefined {
  return schema.said(keyword)[0];
}

function restate<T>({ statements }: Schema, keyword: Keyword<T>, value: T): void {
  const index = statements.findIndex((it) => it.keyword === keyword);
  statements[index < 0 ? statements.length : index] = statementOf(keyword, value);
}

/** What a schema's own keywords list, and the schema that they have for all the rest. */
function ownListing(schema: Schema, kind: number): [listed: Evaluated, rest: Schema | undefined] {
  if (schema.evaluatesAll & kind) return [ALL, undefined];
  if (kind === Kind.ObjectOpen) {
    const { properties, patterns, additional } = statedIn(schema, MEMBERS) ?? NO_MEMBER_RULES;
    return [{ ...NONE, names: [...(properties?.keys() ?? [])], patterns }, additional];
  }
  const contains = statedIn(schema, CONTAINS);
  if (contains?.evaluates && contains.test.source === true) return [ALL, undefined];
  const items = statedIn(schema, ITEMS);
  return [{ ...NONE, length: items?.prefix.length ?? 0 }, items?.rest];
}

/** For each choice and condition of a schema, the ways to satisfy it. A way is the schemas that then hold. */
function waysOf({ choices, conditions }: Schema, kind: number): Schema[][][] {
  const all = [
    ...choices.map(({ alternatives }) => alternatives.map((it) => [it])),
    ...conditions.map(({ test, ifMet = ANYTHING, ifNot = ANYTHING }) => {
      const met = typeof test === "string" ? [ifMet] : [test, ifMet];
      return typeof test !== "string" && test.source === true ? [met] : [met, [ifNot]];
    }),
  ];
  return all.map((ways) => ways.filter((way) => way.every(({ kinds }) => kinds & kind)));
}

function alwaysEvaluated(
  top: Schema,
  kind: number,
  known: Map<Schema, Evaluated>,
  depth: number,
): Evaluated {
  const inner = (schema: Schema): Evaluated => {
    const evaluated = known.get(schema) ?? alwaysEvaluated(schema, kind, known, depth + 1);
    known.set(schema, evaluated);
    return evaluated;
  };
  const found: Evaluated[] = [];
  const reached = new Set([top]);
  for (const schema of reached) {
    const [listed, rest] = ownListing(schema, kind);
    if (rest || listed.isAll) return ALL;
    found.push(listed);
    for (const part of schema.all) reached.add(part);
    if (depth >= MAX_DEPTH) continue;
    for (const ways of waysOf(schema, kind))
      found.push(ways.map((way) => unionOf(way.map(inner))).reduce(commonTo, ALL));
  }
  return unionOf(found);
}

/** Whether anything outside `always` is evaluated for some value. */
function mayEvaluateMore(top: Schema, kind: number, always: Evaluated): boolean {
  const hasName = nameTest(always);
  const sources = new Set(always.patterns.map(({ source }) => source));
  const reached = new Set([top]);
  for (const schema of reached) {
    const [{ isAll, names, patterns, length }, rest] = ownListing(schema, kind);
    const contains = kind === Kind.ArrayOpen ? statedIn(schema, CONTAINS) : undefined;
    if (isAll || rest?.kinds || (contains?.evaluates && contains.test.kinds)) return true;
    if (length > always.length || !names.every(hasName)) return true;
    if (!patterns.every(({ source }) => sources.has(source))) return true;
    for (const part of [...schema.all, ...waysOf(schema, kind).flat(2)]) reached.add(part);
  }
  return false;
}

function nameTest({ names, patterns }: Evaluated): (name: string) => boolean {
  const listed = new Set(names);
  return (name) => listed.has(name) || matchesAny(patterns, name);
}

function unionOf(all: Evaluated[]): Evaluated {
  return {
    isAll: all.some(({ isAll }) => isAll),
    names: [...new Set(all.flatMap(({ names }) => names))],
    patterns: [...new Set(all.flatMap(({ patterns }) => patterns))],
    length: all.reduce((most, { length }) => Math.max(most, length), 0),
  };
}

function commonTo(a: Evaluated, b: Evaluated): Evaluated {
  if (a.isAll || b.isAll) return a.isAll ? b : a;
  return {
    isAll: false,
    names: [...new Set([...a.names.filter(nameTest(b)), ...b.names.filter(nameTest(a))])],
    patterns: a.patterns.filter(({ source }) => b.patterns.some((it) => it.source === source)),
    length: Math.min(a.length, b.length),
  };
}
