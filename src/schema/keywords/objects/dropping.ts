// What decides the members that are dropped: the option `unknown: "skip"`, and `readOnly` and `writeOnly`
// where a direction has been set. Without those settings no schema has this keyword.

import { Kind } from "../../../core/kind.js";
import type { Conjunction } from "../../from/conjunction.js";
import type { SchemaReader } from "../../from/schema-reader.js";
import { Mark, type Schema } from "../../schema.js";
import type { Keyword } from "../keyword.js";
import { declaredNames, MEMBERS, matchesAny, memberSchemas } from "./members.js";

/** What one schema says of the members that no schema names. A schema that spares them prevails. */
type Others = "skipped" | "spared" | "unsaid";

/** The keywords that name or match members. */
const NAMING = ["properties", "patternProperties", "required"];
const SPARING = ["additionalProperties", "unevaluatedProperties"];

export const DROPPING: Keyword<Others> = {
  read(from) {
    const { unknown, direction } = from.reading;
    const others = unknown === "skip" ? othersIn(from) : "unsaid";
    if (others === "unsaid") return direction && namesMembers(from) ? others : undefined;
    from.schema.drops = true;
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
    const patterns = rules.flatMap((it) => it.patterns);
    const ofOthers = [...patterns.map((it) => it.schema), ...rules.map((it) => it.additional)];
    const dropsOthers = ofOthers.some((it) => it?.mark === Mark.Dropped);
    const skipsOthers = all.includes("skipped") && !all.includes("spared");
    if (!skipsOthers && !dropsOthers && dropped.size === 0) return;
    object.drops = {
      isMarked: dropsOthers ? isDropped : (name) => dropped.has(name),
      isMatched: patterns.length > 0 ? (name) => matchesAny(patterns, name) : undefined,
      skipsOthers,
    };
  },
  spell: () => ({}),
  isLoosened: () => false,
};

function namesMembers({ source }: SchemaReader): boolean {
  return NAMING.some((name) => Object.keys(source[name] ?? {}).length > 0);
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

/** A function that gives the mark which a conjunction has for the member with a name. */
export function memberMarks(all: Conjunction): (name: string) => Mark {
  if (!all.parts.some((it) => it.hasMarks)) return () => Mark.None;
  const schemasOf = memberSchemas(all);
  return (name) => schemasOf(name).find(({ mark }) => mark)?.mark ?? Mark.None;
}
