// `anyOf` and `oneOf`, with OpenAPI's `discriminator`.

import { splitPointer } from "../../../core/pointer.js";
import { hasMembers, type Members } from "../../../shared/members.js";
import { unescaped } from "../../from/documents/uris.js";
import { isString, type SchemaReader } from "../../from/reading/schema-reader.js";
import { selectingTags, selectsNoOther } from "../../from/tags.js";
import type { Choice, Schema } from "../../schema.js";
import { type Keyword, LEFT_TO_TRANSLATOR } from "../keyword.js";

function choiceKeyword(keyword: Choice["keyword"]): Keyword<Choice> {
  return {
    ...LEFT_TO_TRANSLATOR,
    read(from) {
      const alternatives = from.children(keyword)?.map((it) => from.asPart(it));
      if (!alternatives) return undefined;
      const discriminator = readDiscriminator(from, alternatives);
      const { direction } = from.reading;
      const dropsMarked = direction === "request" || direction === "response";
      const choice = { keyword, alternatives, discriminator, dropsMarked };
      from.schema.choices.push(choice);
      return choice;
    },
    spell(choice, to) {
      const { alternatives, discriminator } = choice;
      // A loosened alternative may overlap another, and a `oneOf` would refuse what both accept.
      const name = keyword === "oneOf" && alternatives.every(to.isExact) ? "oneOf" : "anyOf";
      const selected = [...selectingTags(choice)];
      if (!discriminator || selected.length === 0 || selectsNoOther(choice, discriminator.tag))
        return { [name]: alternatives.map(to.subschema) };
      const withTag = (values: string[]): Members => ({
        type: "object",
        properties: { [discriminator.tag]: { enum: values } },
        required: [discriminator.tag],
      });
      const known = withTag(selected.flatMap(([, values]) => values));
      const anyOf = [
        ...selected.map(([it, values]) => ({ ...withTag(values), allOf: [to.repeated(it)] })),
        { not: known, [name]: alternatives.map(to.repeated) },
      ];
      return { anyOf };
    },
    isLoosened: () => false,
  };
}

export const ANY_OF: Keyword<Choice> = /* @__PURE__ */ choiceKeyword("anyOf");
export const ONE_OF: Keyword<Choice> = /* @__PURE__ */ choiceKeyword("oneOf");

/** An entry of the mapping that leads to no alternative is passed over. */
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
    byValue.set(alternative.source, alternative);
    if (!isString($ref)) continue;
    meant.set(splitPointer(`/${unescaped($ref)}`).pop() as string, alternative);
    byValue.set(from.identify($ref), alternative);
  }
  const byName = new Map(meant);
  for (const [name, to] of Object.entries(Object(given.mapping))) {
    const alternative = byName.get(String(to)) ?? byValue.get(from.identify(String(to)));
    if (alternative) meant.set(name, alternative);
  }
  const selectsIn = from.reading.meanings && from.schema.id;
  return { tag: given.propertyName as string, meant, selectsIn };
}
