// Heeding the marks of the later alternatives of an `anyOf`.
//
// The first alternative that fits reads and writes the value, and keeps the members that it does not know.
// One of those may be a password that another alternative, which fits too, marks as `writeOnly`.

import { ITEMS } from "../../keywords/arrays/items.js";
import { statementOf } from "../../keywords/keyword.js";
import { DROPPING } from "../../keywords/objects/dropping.js";
import { MEMBERS, schemasFor, unnamed } from "../../keywords/objects/members.js";
import { ANYTHING, Mark, type Schema } from "../../schema.js";

/** Makes up the schemas for that. They accept anything. */
export class LaterMarks {
  private readonly made = new Map<string, Schema>();

  constructor(private readonly newSchema: () => Schema) {}

  /**
   * A schema that drops what `later` marks and none of the `chosen` knows, if the value fits `later`.
   * @param excusing The shadows of the schemas around the choice, which the test of an alternative needs.
   */
  ifFitting(later: Schema, excusing: readonly Schema[], chosen: readonly Schema[]): Schema {
    const ifMet = this.dropping(chosen.filter(isDeclaring), [later]);
    const key = `if ${[ifMet, ...excusing].map(({ id }) => id)}`;
    const known = this.made.get(key);
    if (known) return known;
    const [schema, test] = [this.newSchema(), this.newSchema()];
    this.made.set(key, schema);
    for (const list of [test.all, test.parts]) list.push(later, ...excusing);
    schema.conditions.push({ id: `${schema.id}.0`, test, ifMet, ifNot: undefined });
    return schema;
  }

  private dropping(chosen: readonly Schema[], later: readonly Schema[]): Schema {
    const [knowing, marking] = [chosen, later].map(withParts);
    const key = [knowing, marking].map((list) => list.map(({ id }) => id).sort()).join(":");
    const known = this.made.get(key);
    if (known) return known;
    const schema = this.newSchema();
    this.made.set(key, schema);
    if (knowing.length === 0 && later.some(isDropped)) schema.mark = Mark.Dropped;
    schema.hasMarks = schema.drops = schema.converts = true;
    // Recursive schemas lead to exponentially many of these, so each is filled in only when it is used.
    let statements: Schema["statements"] | undefined;
    return Object.defineProperty(schema, "statements", {
      get: () => (statements ??= [...this.members(knowing, marking), this.items(knowing, marking)]),
    });
  }

  private inner(chosen: Schema[], later: Schema[]): Schema | undefined {
    const marking = later.filter(({ hasMarks }) => hasMarks);
    return marking.length > 0 ? this.dropping(chosen, marking) : undefined;
  }

  private members(knowing: Schema[], marking: Schema[]): Schema["statements"] {
    const [own, theirs] = [knowing, marking].map((list) => list.flatMap((it) => it.said(MEMBERS)));
    const required = new Set(own.flatMap((it) => it.required));
    const properties = new Map<string, Schema>();
    const named = [...own, ...theirs].flatMap((it) => [...(it.properties?.keys() ?? [])]);
    for (const name of new Set([...named, ...required])) {
      const [chosen, later] = [own, theirs].map((it) => it.flatMap((r) => schemasFor(r, name)));
      const inner = this.inner(required.has(name) ? [ANYTHING, ...chosen] : chosen, later);
      properties.set(name, inner ?? ANYTHING);
    }
    const additional = this.inner(own.flatMap(unnamed), theirs.flatMap(unnamed));
    const rules = { properties, patterns: [], required: [], additional, isMadeUp: true };
    return [statementOf(MEMBERS, rules), statementOf(DROPPING, "unsaid")];
  }

  private items(knowing: Schema[], marking: Schema[]): Schema["statements"][number] {
    const [chosen, later] = [knowing, marking].map((list) =>
      list.flatMap((it) => it.said(ITEMS)).flatMap(({ prefix, rest }) => prefix.concat(rest ?? [])),
    );
    return statementOf(ITEMS, { prefix: [], rest: this.inner(chosen, later) });
  }
}

/** Whether a schema is not one of those that drop for a later alternative. They name members, and know none. */
export function isDeclaring(schema: Schema): boolean {
  return !schema.said(MEMBERS).some(({ isMadeUp }) => isMadeUp);
}

function withParts(schemas: readonly Schema[]): Schema[] {
  const found = new Set(schemas);
  for (const { parts } of found) for (const part of parts) found.add(part);
  return [...found];
}

function isDropped({ mark }: Schema): boolean {
  return mark === Mark.Dropped;
}
