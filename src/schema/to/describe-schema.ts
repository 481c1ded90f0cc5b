// Describing a codec of `fromJsonSchema`: its schema again, for any target and with no outside `$ref`.

import { VALUE_START } from "../../core/kind.js";
import type { Members } from "../../shared/members.js";
import { BOUND_KEYWORDS, type Schema, SIZE_KEYWORDS, TYPE_KINDS } from "../schema.js";
import { boundKeywords, type Describer, plainCopy } from "./describer.js";
import { withPart } from "./spelling.js";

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

export function describeSchema(to: Describer, schema: Schema, depth: number = 0): Members {
  const { own, all, choices } = schema;
  if (schema.types === 0 || own.constants?.size === 0) return to.never();
  const unfinished = (part: Schema): Members =>
    typeof part.source === "boolean" ||
    (part.users.length === 1 && part.id !== 0 && depth < MAX_INLINE_DEPTH)
      ? describeSchema(to, part, depth + 1)
      : to.refer(part, () => describeSchema(to, part));
  const child = (part: Schema): Members | false =>
    part.source === false && to.target !== "openapi-3.0" ? false : to.finish(unfinished(part));

  const result = { ...annotationsOf(schema), ...describeAssertions(schema) };
  if (own.properties) {
    const entries = Array.from(own.properties, ([name, part]) => [name, child(part)]);
    result.properties = Object.fromEntries(entries);
  }
  if (own.required?.length) result.required = [...new Set(own.required)];
  if (own.prefixItems?.length) result.prefixItems = own.prefixItems.map(child);
  for (const keyword of ["additionalProperties", "propertyNames", "items"] as const) {
    const part = own[keyword];
    if (part) result[keyword] = part.source !== false && child(part);
  }
  if (own.uniqueItems) result.uniqueItems = true;
  for (const { keyword, alternatives } of choices) result[keyword] = alternatives.map(child);
  // A schema that is only a `$ref` gives way to its target, as tools want a root with a `type`.
  const hasNoRules = schema.types === VALUE_START && Object.keys(own).length + choices.length === 0;
  if (all.length === 1 && hasNoRules) return { ...unfinished(all[0]), ...result };
  return all.reduceRight((whole, part) => withPart(whole, child(part)), result);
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

function describeAssertions({ own, types }: Schema): Members {
  const result: Members = {};
  const names = [...TYPE_KINDS.keys()].filter(
    (name) =>
      types & (TYPE_KINDS.get(name) as number) && name !== (own.isInteger ? "number" : "integer"),
  );
  if (types !== VALUE_START || own.isInteger) result.type = names.length === 1 ? names[0] : names;
  if (own.constants) result.enum = plainCopy([...own.constants.values()]);
  if (own.pattern) result.pattern = own.pattern.source;
  for (const keyword of SIZE_KEYWORDS) {
    if (own[keyword] !== undefined) result[keyword] = Math.min(own[keyword], Number.MAX_VALUE);
  }
  if (own.multipleOf) result.multipleOf = Number(own.multipleOf.text);
  return { ...result, ...boundKeywords(BOUND_KEYWORDS.map((keyword) => [keyword, own[keyword]])) };
}
