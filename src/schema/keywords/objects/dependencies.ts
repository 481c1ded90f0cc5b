// `dependentRequired` and `dependentSchemas`, and `dependencies`, which is the older spelling of both.

import { miss, type Node, objectEnd } from "../../../codec/internal.js";
import { describe } from "../../../core/arguments.js";
import { Entry, entryAfter, entryName } from "../../../core/internal.js";
import { Kind } from "../../../core/kind.js";
import { hasMembers, type Members } from "../../../shared/members.js";
import { readMembers } from "../../from/conditions/forbidden.js";
import { checkingNode } from "../../from/conditions/verdicts.js";
import type { SchemaReader } from "../../from/reading/schema-reader.js";
import type { Schema } from "../../schema.js";
import { type Keyword, LEFT_TO_TRANSLATOR } from "../keyword.js";
import { isNames, MEMBERS, memberMarks } from "./members.js";

/** What must hold if an object has the member `name`. */
type Dependency<T> = readonly [name: string, needs: T];

/** The entries of a keyword, and those of `dependencies` that are of the same sort. */
function entriesOf(
  from: SchemaReader,
  own: string,
  isList: boolean,
): [keyword: string, name: string, value: unknown][] {
  return [own, "dependencies"].flatMap((keyword) =>
    Object.entries(from.get<Members>(keyword, "an object", hasMembers) ?? {})
      .filter(([, value]) => keyword === own || Array.isArray(value) === isList)
      .map(([name, value]): [string, string, unknown] => [keyword, name, value]),
  );
}

export const DEPENDENT_REQUIRED: Keyword<Dependency<string[]>[]> = {
  read(from) {
    const all = entriesOf(from, "dependentRequired", true).flatMap(
      ([keyword, name, needs]): Dependency<string[]>[] => {
        if (isNames(needs)) return needs.length > 0 ? [[name, [...new Set(needs)]]] : [];
        const wanted = `${describe(name)} in "${keyword}" must be an array of names`;
        return from.fail(keyword, `${wanted}, got ${describe(needs)}`);
      },
    );
    return all.length > 0 ? all : undefined;
  },
  kinds: () => Kind.ObjectOpen,
  check(all, plan) {
    const required = new Set(plan.all.every(MEMBERS).flatMap((it) => it.required));
    const markOf = memberMarks(plan.all);
    const unmarked = all
      .flat()
      .map(([name, needs]): Dependency<string[]> => [name, needs.filter((it) => !markOf(it))]);
    plan.tests.push(dependencyTest(unmarked, required));
  },
  spell(all, to) {
    const entries = byName(all).map(([name, lists]) => [name, [...new Set(lists.flat())]] as const);
    if (to.target !== "openapi-3.0") return { dependentRequired: Object.fromEntries(entries) };
    return { allOf: entries.map(([name, required]) => asChoice(name, { required })) };
  },
  isLoosened: () => false,
};

export const DEPENDENT_SCHEMAS: Keyword<Dependency<Schema>[]> = {
  ...LEFT_TO_TRANSLATOR,
  read(from) {
    const all = entriesOf(from, "dependentSchemas", false).map(
      ([keyword, name]): Dependency<Schema> => [name, from.child(keyword, name)],
    );
    for (const [name, schema] of all) from.addCondition(name, schema, undefined);
    return all.length > 0 ? all : undefined;
  },
  spell(all, to) {
    const entries = byName(all).map(([name, schemas]) => {
      const allOf = schemas.map(to.subschema);
      return [name, allOf.length === 1 ? allOf[0] : { allOf }] as const;
    });
    if (to.target !== "openapi-3.0") return { dependentSchemas: Object.fromEntries(entries) };
    return { allOf: entries.map(([name, schema]) => asChoice(name, schema)) };
  },
  isLoosened: () => false,
};

/** The old keyword and a new one may both have a name. */
function byName<T>(all: Dependency<T>[]): Dependency<T[]>[] {
  const grouped = new Map<string, T[]>();
  for (const [name, needs] of all) grouped.set(name, [...(grouped.get(name) ?? []), needs]);
  return [...grouped];
}

/** A dependency for OpenAPI 3.0, which has none. Without the type, any other value would pass `required`. */
function asChoice(name: string, schema: unknown): Members {
  return { anyOf: [{ not: { type: "object", required: [name] } }, schema] };
}

/** @param required The members whose absence is reported anyway. */
function dependencyTest(all: Dependency<string[]>[], required: ReadonlySet<string>): Node {
  /** The members that an object lacks, each with one that needs it. */
  function missingFrom(present: { has(name: string): boolean }): Map<string, string> {
    const missing = new Map<string, string>();
    for (const [name, needs] of all) {
      if (!present.has(name)) continue;
      for (const it of needs) if (!present.has(it) && !required.has(it)) missing.set(it, name);
    }
    return missing;
  }
  return checkingNode({
    read(reader) {
      const opener = reader.decoder.peek();
      for (const [name, cause] of missingFrom(readMembers(reader))) {
        const reason = `missing field ${describe(name)}, which ${describe(cause)} needs`;
        reader.survey?.noteMissing(opener);
        reader.report(() => opener.missing(name, reason));
      }
    },
    take(from, opener) {
      const end = objectEnd(from, opener);
      const present = new Set<string>();
      for (
        let entry = opener + Entry.Words;
        entry < end;
        entry = entryAfter(from.words, entry + Entry.Words)
      )
        present.add(entryName(from.tape, entry));
      if (missingFrom(present).size > 0) miss();
    },
  });
}
