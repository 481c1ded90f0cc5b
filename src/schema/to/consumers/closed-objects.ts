// The package `ai` gives `additionalProperties: false` to each schema of `type: "object"` that has no
// schema in that keyword. That keyword sees only the `properties` beside it. So where several schemas
// describe one object, each must allow for the members that the others name.

import { Kind } from "../../../core/kind.js";
import { hasMembers, type Members } from "../../../shared/members.js";
import { constantsOf, MAX_DEPTH, namedIn, type Outline, schemasIn, typesOf } from "./outline.js";

/** The members that a schema and its parts speak of. */
interface Roster {
  readonly names: ReadonlySet<string>;
  /** Whether they also describe members without naming them, as a record does. */
  readonly isOpen: boolean;
}

function wouldBeClosed(schema: Members): boolean {
  return typesOf(schema).includes("object") && schema.additionalProperties === undefined;
}

function ownNames({ properties, required }: Members): string[] {
  return [
    ...namedIn(properties).map(([name]) => name),
    ...(Array.isArray(required) ? required : []),
  ];
}

export class ClosedObjects {
  private readonly rosters = new Map<Members, Roster>();
  private readonly opened = new Set<Members>();

  constructor(private readonly outline: Outline) {}

  /** Changes a schema and its parts so that closing them refuses no member that one of them describes. */
  prepare(schema: Members): void {
    if (wouldBeClosed(schema) && constantsOf(schema)?.some(hasMembers)) {
      schema.additionalProperties = {};
    }
    const parts = this.outline.partsOf(schema);
    if (parts.length === 0) return;
    if (this.hasSeveralSources(schema)) this.keepOpen(parts);
    if (!wouldBeClosed(schema)) return;
    const { names, isOpen } = this.rosterOf(schema, 0);
    if (isOpen) {
      schema.additionalProperties = {};
    } else if (names.size > 0) {
      const named = Object.fromEntries(Array.from(names, (name) => [name, {}]));
      schema.properties = { ...named, ...(schema.properties as Members) };
    }
  }

  /** Whether members come from more than one place. The alternatives of a choice count as one. */
  private hasSeveralSources(schema: Members): boolean {
    const choices = [schemasIn(schema.anyOf), schemasIn(schema.oneOf)];
    const alternatives = new Set(choices.flat());
    const others = this.outline.partsOf(schema).filter((part) => !alternatives.has(part));
    const sources = [...choices, ...others.map((part) => [part])].filter((it) => it.length > 0);
    const isSource = ownNames(schema).length > 0 || schema.additionalProperties !== undefined;
    return sources.length > (isSource ? 0 : 1);
  }

  /** Gives the parts an empty schema in `additionalProperties`. It allows any member, and `ai` keeps it. */
  private keepOpen(parts: Members[]): void {
    for (let part = parts.pop(); part; part = parts.pop()) {
      if (this.opened.has(part)) continue;
      this.opened.add(part);
      if (wouldBeClosed(part)) part.additionalProperties = {};
      for (const inner of this.outline.partsOf(part)) parts.push(inner);
    }
  }

  private rosterOf(schema: Members, depth: number): Roster {
    const mayBeObject = (this.outline.kindsOf(schema) & Kind.ObjectOpen) !== 0;
    if (!mayBeObject || depth > MAX_DEPTH) return { names: new Set(), isOpen: mayBeObject };
    const known = this.rosters.get(schema);
    if (known) return known;
    const parts = this.outline.partsOf(schema).map((part) => this.rosterOf(part, depth + 1));
    const namesNothing = parts.length === 0 && schema.properties === undefined;
    const hasUnnamed = Boolean(schema.additionalProperties || schema.patternProperties);
    const roster = {
      names: new Set([...ownNames(schema), ...parts.flatMap((part) => [...part.names])]),
      isOpen: namesNothing || hasUnnamed || parts.some((part) => part.isOpen),
    };
    this.rosters.set(schema, roster);
    return roster;
  }
}
