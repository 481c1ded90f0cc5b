// Describing a codec of `fromJsonSchema`: its schema again, for any target and with no outside `$ref`.

import type { Members } from "../../shared/members.js";
import { type Schema, type Speller, type Statement, usersAmong, withUsers } from "../schema.js";
import { type Describer, mayLimitNull, plainCopy } from "./describer.js";

const ANNOTATIONS = [
  "title",
  "description",
  "default",
  "examples",
  "deprecated",
  "readOnly",
  "writeOnly",
  "format",
  "contentEncoding",
  "contentMediaType",
];

/** What lies deeper than this becomes a definition, so that no depth overflows the call stack. */
const MAX_INLINE_DEPTH = 64;

export function describeSchema(to: Describer, root: Schema): Members {
  const reached = new Set([root]);
  for (const schema of reached) for (const used of schema.uses) reached.add(used);
  const users = usersAmong(reached);
  const respelt = [...reached].find((it) => it.respell)?.respell?.(reached);
  const statementsOf = (schema: Schema): Statement[] => respelt?.get(schema) ?? schema.statements;
  // How marks are spelt depends on the root, so another codec in the same result must not share the definition.
  const subjects = new Map(respelt && Array.from(reached, (it) => [it, it === root ? it : {}]));
  const refer = (part: Schema): Members =>
    to.refer(subjects.get(part) ?? part, () => spell(part, 0));
  /** The schemas whose spelling may accept more than they do, at any depth. */
  let loosened: Set<Schema> | undefined;
  function isExact(schema: Schema): boolean {
    loosened ??= withUsers(users, (it) =>
      statementsOf(it).some(({ keyword, value }) => keyword.isLoosened(value, to.target)),
    );
    return !loosened.has(schema);
  }

  function spell(schema: Schema, depth: number): Members {
    const { source, all, isNullable } = schema;
    const statements = statementsOf(schema);
    if (source === false) return to.never();
    const unfinished = (part: Schema): Members =>
      typeof part.source === "boolean" ||
      ((users.get(part)?.length ?? 1) === 1 && part !== root && depth < MAX_INLINE_DEPTH)
        ? spell(part, depth + 1)
        : refer(part);
    const annotations = annotationsOf(schema);
    const annotated = (members: Members): Members => {
      const mayRefuseNull = mayLimitNull(members) || !listsNull(members.type);
      return { ...(isNullable && mayRefuseNull ? to.orNull(members) : members), ...annotations };
    };
    // A schema that is only a `$ref` gives way to its target, as tools want a root with a `type`.
    if (statements.length === 1 && all.length === 1) return annotated(unfinished(all[0]));
    const speller: Speller = {
      target: to.target,
      subschema: (part) =>
        part.source === false && to.target !== "openapi-3.0" ? false : to.finish(unfinished(part)),
      repeated: (part) => (part.uses.length === 0 ? speller.subschema(part) : refer(part)),
      isExact,
      never: () => to.never(),
    };
    const result: Members = {};
    let allOf: unknown[] = [];
    for (const { keyword, value } of statements) {
      const { allOf: parts = [], ...members } = keyword.spell(value, speller);
      // Two keywords may be spelt with the same name, as a loosened `oneOf` and an `anyOf` are.
      if (Object.keys(members).some((name) => name in result)) allOf.push(to.finish(members));
      else Object.assign(result, members);
      allOf = allOf.concat(parts);
    }
    // Annotations come first, where a reader looks for them.
    return { ...annotations, ...annotated(allOf.length > 0 ? { ...result, allOf } : result) };
  }
  return spell(root, 0);
}

function listsNull(type: unknown): boolean {
  return type === undefined || [type].flat().includes("null");
}

function annotationsOf({ source, isOnlyRef }: Schema): Members {
  const result: Members = {};
  if (typeof source === "boolean") return result;
  if (source.example !== undefined) result.examples = [source.example];
  for (const keyword of ANNOTATIONS) {
    if (source[keyword] !== undefined) result[keyword] = source[keyword];
  }
  // A format that had no effect must not gain one.
  if (isOnlyRef) delete result.format;
  return plainCopy(result);
}
