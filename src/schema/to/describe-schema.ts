// Describing a codec of `fromJsonSchema`: its schema again, for any target and with no outside `$ref`.

import type { Members } from "../../shared/members.js";
import { type Schema, type Speller, usersAmong, withUsers } from "../schema.js";
import { type Describer, plainCopy } from "./describer.js";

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
  /** The schemas whose spelling may accept more than they do, at any depth. */
  let loosened: Set<Schema> | undefined;
  function isExact(schema: Schema): boolean {
    loosened ??= withUsers(users, ({ statements }) =>
      statements.some(({ keyword, value }) => keyword.isLoosened(value, to.target)),
    );
    return !loosened.has(schema);
  }

  function spell(schema: Schema, depth: number): Members {
    const { source, statements, all } = schema;
    if (source === false) return to.never();
    const unfinished = (part: Schema): Members =>
      typeof part.source === "boolean" ||
      (users.get(part)?.length === 1 && part !== root && depth < MAX_INLINE_DEPTH)
        ? spell(part, depth + 1)
        : to.refer(part, () => spell(part, 0));
    const result = annotationsOf(schema);
    // A schema that is only a `$ref` gives way to its target, as tools want a root with a `type`.
    if (statements.length === 1 && all.length === 1) return { ...unfinished(all[0]), ...result };
    const speller: Speller = {
      target: to.target,
      subschema: (part) =>
        part.source === false && to.target !== "openapi-3.0" ? false : to.finish(unfinished(part)),
      repeated: (part) =>
        part.uses.length === 0 ? speller.subschema(part) : to.refer(part, () => spell(part, 0)),
      isExact,
      never: () => to.never(),
    };
    let allOf: unknown[] = [];
    for (const { keyword, value } of statements) {
      const { allOf: parts = [], ...members } = keyword.spell(value, speller);
      // Two keywords may be spelt with the same name, as a loosened `oneOf` and an `anyOf` are.
      if (Object.keys(members).some((name) => name in result)) allOf.push(to.finish(members));
      else Object.assign(result, members);
      allOf = allOf.concat(parts);
    }
    return allOf.length > 0 ? { ...result, allOf } : result;
  }
  return spell(root, 0);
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
