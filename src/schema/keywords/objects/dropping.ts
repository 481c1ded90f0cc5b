// What decides the members that are dropped: the option `unknown: "skip"`, and `readOnly` and `writeOnly`
// where a direction has been set. Without those settings no schema has this keyword.

import { Kind } from "../../../core/kind.js";
import { hasMembers } from "../../../shared/members.js";
import type { Conjunction } from "../../from/conjunction.js";
import type { Drops } from "../../from/dropping/dropping-object.js";
import { isString, type SchemaReader } from "../../from/reading/schema-reader.js";
import { type Condition, Mark, NOTHING, type Schema } from "../../schema.js";
import type { Keyword } from "../keyword.js";
import { DEPENDENT_REQUIRED } from "./dependencies.js";
import {
  declaredNames,
  MEMBERS,
  type MemberRules,
  matchesAny,
  memberMarks,
  namesIn,
  unnamed,
} from "./members.js";

/** What one schema says of the members that no schema names. A schema that spares them prevails. */
type Others = "skipped" | "spared" | "unsaid";

/** The keywords that name or match members. */
const NAMING = ["properties", "patternProperties", "required"];
const SPARING = ["additionalProperties", "unevaluatedProperties"];

export const DROPPING: Keyword<Others> = {
  read(from) {
    const { unknown, direction } = from.reading;
    const others = unknown === "skip" ? othersIn(from) : "unsaid";
    const { schema } = from;
    const asks = schema.conditions.some(isQuestion) || schema.said(DEPENDENT_REQUIRED).length > 0;
    if (others !== "unsaid" || (unknown === "skip" && asks)) schema.drops = true;
    else if (!direction || !mayMarkMembers(from)) return undefined;
    return others;
  },
  kinds: () => Kind.ObjectOpen,
  check(all, { object, all: conjunction }) {
    const markOf = memberMarks(conjunction);
    const isDropped = (name: string): boolean => markOf(name) === Mark.Dropped;
    const dropped = new Set(declaredNames(conjunction).filter(isDropped));
    object.fields = object.fields
      .filter(({ name }) => !isDropped(name))
      .map((field) => (markOf(field.name) ? { ...field, isRequired: false } : field));

    const rules = conjunction.every(MEMBERS);
    const dropsOthers = rules.flatMap(unnamed).some(({ mark }) => mark === Mark.Dropped);
    const skipsOthers = all.includes("skipped") && !all.includes("spared");
    if (!skipsOthers && !dropsOthers && dropped.size === 0) return;
    const own = rules.filter(({ isMadeUp }) => !isMadeUp);
    const declared = new Set(own.flatMap(namesIn));
    if (skipsOthers) object.fields = object.fields.filter(({ name }) => declared.has(name));
    object.drops = {
      isMarked: dropsOthers ? isDropped : (name) => dropped.has(name),
      isMatched: skipsOthers ? matchedNames(conjunction, own) : undefined,
      skipsOthers,
    };
  },
  spell: () => ({}),
  isLoosened: () => false,
};

/** Whether a condition is an `if` or a dependency. A `not` has only a branch that allows nothing. */
function isQuestion({ ifMet, ifNot }: Condition): boolean {
  return ifMet !== NOTHING || ifNot !== undefined;
}

/**
 * The test for the members that are kept although they are no fields, if there can be any. Besides those of
 * patterns, they are those that a condition asks about. Without them, it might go the other way.
 */
function matchedNames(all: Conjunction, own: MemberRules[]): Drops["isMatched"] {
  const asked = all.parts.flatMap((it) => it.conditions.filter(isQuestion)).map(({ test }) => test);
  const tests = new Set(asked.filter((it) => typeof it !== "string"));
  for (const test of tests) for (const part of test.parts) tests.add(part);
  const tested = [...tests].flatMap((it) => it.said(MEMBERS));
  const patterns = [...own, ...tested].flatMap((it) => it.patterns);
  const names = new Set([
    ...asked.filter(isString),
    ...tested.flatMap(namesIn),
    ...all.every(DEPENDENT_REQUIRED).flat(3),
  ]);
  for (const name of own.flatMap(namesIn)) names.delete(name);
  if (names.size === 0 && patterns.length === 0) return undefined;
  return (name) => names.has(name) || matchesAny(patterns, name);
}

function namesMembers({ source }: SchemaReader): boolean {
  return NAMING.some((name) => Object.keys(source[name] ?? {}).length > 0);
}

function mayMarkMembers(from: SchemaReader): boolean {
  return namesMembers(from) || SPARING.some((name) => hasMembers(from.source[name]));
}

function othersIn(from: SchemaReader): Others {
  const { source, schema } = from;
  // Such a schema is the base of others, whose members it does not know.
  const isBase = source.discriminator !== undefined && schema.choices.length === 0;
  if (isBase || SPARING.some((name) => source[name] !== undefined)) return "spared";
  return namesMembers(from) ? "skipped" : "unsaid";
}

/** Reads `readOnly` and `writeOnly`. Unlike other keywords, they count beside a `$ref` in every draft. */
export function readMark({ schema, source, reading }: SchemaReader): void {
  const { direction } = reading;
  const isReadOnly = source.readOnly === true && direction !== "response";
  const isWriteOnly = source.writeOnly === true && direction !== "request";
  if (!direction || !(isReadOnly || isWriteOnly)) return;
  schema.mark = direction === "either" ? Mark.Optional : Mark.Dropped;
  schema.hasMarks = true;
  schema.respell = reading.meanings?.respell;
  schema.drops = true;
}

/** Gives a schema the mark of any of its parts, or that which all alternatives but `null` have. */
export function combineMarks(schema: Schema): void {
  for (const part of schema.all) schema.mark ||= part.mark;
  for (const choice of schema.choices) {
    const alternatives = choice.alternatives.filter(({ kinds }) => kinds & ~Kind.Null);
    if (alternatives.every(({ mark }) => mark)) schema.mark ||= alternatives[0]?.mark ?? Mark.None;
  }
}
