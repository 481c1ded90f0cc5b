// `anyOf` and `oneOf`, with OpenAPI's `discriminator`.

import { hasMembers, type Members } from "../../../shared/members.js";
import { isString, type SchemaReader } from "../../from/schema-reader.js";
import type { Choice, Schema } from "../../schema.js";
import { type Keyword, LEFT_TO_TRANSLATOR } from "../keyword.js";

function choiceKeyword(keyword: Choice["keyword"]): Keyword<Schema[]> {
  return {
    ...LEFT_TO_TRANSLATOR,
    read(from) {
      const alternatives = from.children(keyword)?.map((it) => from.asPart(it));
      if (!alternatives) return undefined;
      const discriminator = readDiscriminator(from, alternatives);
      from.schema.choices.push({ keyword, alternatives, discriminator });
      return alternatives;
    },
    spell(alternatives, to) {
      // A loosened alternative may overlap another, and a `oneOf` would refuse what both accept.
      const name = keyword === "oneOf" && alternatives.every(to.isExact) ? "oneOf" : "anyOf";
      return { [name]: alternatives.map(to.subschema) };
    },
    isLoosened: () => false,
  };
}

export const ANY_OF: Keyword<Schema[]> = /* @__PURE__ */ choiceKeyword("anyOf");
export const ONE_OF: Keyword<Schema[]> = /* @__PURE__ */ choiceKeyword("oneOf");

/** A discriminator never changes a verdict, so an entry that leads to no alternative does no harm. */
function readDiscriminator(from: SchemaReader, alternatives: Schema[]): Choice["discriminator"] {
  const test = (value: Members): boolean => hasMembers(value) && isString(value.propertyName);
  // Only OpenAPI has the keyword, so a schema that names a draft may use the word for something else.
  if (!from.mayBe("openapi-3.0") && !test(from.source.discriminator as Members)) return undefined;
  const given = from.get<Members>("discriminator", 'an object with a "propertyName"', test);
  if (!given) return undefined;
  const meant = new Map<string, Schema>();
  const byValue = new Map<unknown, Schema>();
  for (const alternative of alternatives) {
    const { $ref } = Object(alternative.source);
    if (!isString($ref)) continue;
    meant.set($ref.slice($ref.lastIndexOf("/") + 1), alternative);
    byValue.set(from.identify($ref), alternative);
  }
  const byName = new Map(meant);
  for (const [name, to] of Object.entries(Object(given.mapping))) {
    const alternative = byName.get(String(to)) ?? byValue.get(from.identify(String(to)));
    if (alternative) meant.set(name, alternative);
  }
  return { tag: given.propertyName as string, meant };
}
