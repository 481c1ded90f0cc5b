// Letting the test of an alternative know the marks of the schemas around its choice.

import { Kind, OPENERS } from "../../../core/kind.js";
import { ITEMS } from "../../keywords/arrays/items.js";
import { statementOf } from "../../keywords/keyword.js";
import { DROPPING } from "../../keywords/objects/dropping.js";
import { MEMBERS, memberMarks } from "../../keywords/objects/members.js";
import type { Choice, Schema } from "../../schema.js";
import { Conjunction } from "../conjunction.js";
import { isDeclaring } from "./later-marks.js";

/** Makes the shadows of schemas. A shadow has the marks of its schema, at every depth, and accepts anything. */
export class Shadows {
  private readonly made = new Map<Schema, Schema>();

  constructor(private readonly newSchema: () => Schema) {}

  /** A conjunction for the same value that has only the marks of `all`. */
  of(all: Conjunction): Conjunction {
    const unfilled: Schema[] = [];
    const shadowOf = (schema: Schema): Schema => {
      if (!this.made.has(schema)) {
        const shadow = this.newSchema();
        this.made.set(schema, shadow).set(shadow, shadow);
        unfilled.push(schema);
      }
      return this.made.get(schema) as Schema;
    };
    // What `LaterMarks` makes up excuses nothing, and following it to its end could take very long.
    const shadows = all.parts.filter(hasMarks).filter(isDeclaring).map(shadowOf);
    // The list grows during this loop.
    for (const schema of unfilled) if (schema.hasMarks) fill(shadowOf(schema), schema, shadowOf);
    return all.blank().and(shadows);
  }
}

function hasMarks(schema: Schema): boolean {
  return schema.hasMarks;
}

function fill(shadow: Schema, schema: Schema, shadowOf: (schema: Schema) => Schema): void {
  shadow.mark = schema.mark;
  shadow.hasMarks = true;
  // If only one alternative can have members, as in a choice with `null`, its marks are certain.
  const certain = schema.choices.flatMap(({ alternatives }) => {
    const containers = alternatives.filter(({ kinds }) => kinds & OPENERS);
    return containers.length === 1 ? containers : [];
  });
  for (const part of [...schema.all, ...certain].filter(hasMarks)) shadow.all.push(shadowOf(part));
  for (const members of schema.said(MEMBERS)) {
    const additional = members.additional?.hasMarks ? shadowOf(members.additional) : undefined;
    const patterns = members.patterns.map((it) => ({ ...it, schema: shadowOf(it.schema) }));
    const named = [...(members.properties ?? [])].filter(([, it]) => it.hasMarks || additional);
    const properties = new Map(named.map(([name, it]) => [name, shadowOf(it)]));
    shadow.statements.push(
      statementOf(MEMBERS, { properties, patterns, required: [], additional }),
      statementOf(DROPPING, "unsaid"),
    );
  }
  for (const { prefix, rest } of schema.said(ITEMS)) {
    const items = { prefix: prefix.map(shadowOf), rest: rest && shadowOf(rest) };
    shadow.statements.push(statementOf(ITEMS, items));
  }
}

/**
 * Whether the alternatives differ in members that they require, and that the marks of `rest` excuse. Those
 * members may be all that tells them apart, so a `oneOf` must then let more than one fit.
 */
export function differInMarked(rest: Conjunction, { alternatives }: Choice): boolean {
  if (rest.kind !== Kind.ObjectOpen || !rest.parts.some(hasMarks)) return false;
  const markOf = memberMarks(rest);
  const excused = alternatives.map((alternative) => {
    const rules = Conjunction.of(rest.kind, [alternative]).every(MEMBERS);
    const required = new Set(rules.flatMap((it) => it.required));
    return JSON.stringify([...required].filter(markOf).sort());
  });
  return new Set(excused).size > 1;
}
