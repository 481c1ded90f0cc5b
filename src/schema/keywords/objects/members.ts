// `properties`, `required` and `additionalProperties`.

import {
  didYouMean,
  type KeyCodec,
  miss,
  optional,
  resolveField,
  toCodec,
} from "../../../codec/internal.js";
import { describe } from "../../../core/arguments.js";
import { Kind } from "../../../core/kind.js";
import { hasMembers, type Members } from "../../../shared/members.js";
import { Refusal } from "../../../shared/writing/write-errors.js";
import { type Conjunction, commonKinds } from "../../from/conjunction.js";
import { neverNode } from "../../from/node-plan.js";
import { isString } from "../../from/schema-reader.js";
import type { Schema } from "../../schema.js";
import type { Keyword } from "../keyword.js";

interface MemberRules {
  readonly properties: ReadonlyMap<string, Schema> | undefined;
  readonly required: readonly string[];
  /** The schema of the members that `properties` does not name. */
  readonly additional: Schema | undefined;
}

export const MEMBERS: Keyword<MemberRules> = {
  read(from) {
    const given = from.get<Members>("properties", "an object of schemas", hasMembers);
    const properties =
      given && new Map(Object.keys(given).map((name) => [name, from.child("properties", name)]));
    const isNames = (value: unknown): boolean => Array.isArray(value) && [...value].every(isString);
    const required = from.get<string[]>("required", "an array of names", isNames);
    const isOpen = from.source.additionalProperties === true;
    const additional = isOpen ? undefined : from.optionalChild("additionalProperties");
    if (!properties && !required && !additional) return undefined;
    return { properties, required: [...new Set(required)], additional };
  },
  kinds: () => Kind.ObjectOpen,
  check(all, plan) {
    const { object, nodes } = plan;
    const required = new Set(all.flatMap((it) => it.required));
    if (![...required].every(object.allowsName)) {
      plan.isImpossible = true;
      return;
    }
    // A name that `propertyNames` refuses is no field, and so is refused with the other members.
    const names = [...new Set([...declaredNames(plan.all), ...required])].filter(object.allowsName);
    const schemasOf = memberSchemas(plan.all);
    object.fields = names.map((name) => {
      const codec = toCodec(nodes.valueNode(() => schemasOf(name)));
      return resolveField(name, required.has(name) ? codec : optional(codec));
    });
    const additional = all.flatMap((it) => it.additional ?? []);
    if (commonKinds(additional) === 0) object.names = noOtherNames(names);
    else object.rest = nodes.valueNode(() => additional);
  },
  spell({ properties, required, additional }, to) {
    const result: Members = {};
    if (properties) {
      const entries = Array.from(properties, ([name, schema]) => [name, to.subschema(schema)]);
      result.properties = Object.fromEntries(entries);
    }
    if (required.length > 0) result.required = [...required];
    if (additional)
      result.additionalProperties = additional.source !== false && to.subschema(additional);
    return result;
  },
  isLoosened: () => false,
};

/** The names in every `properties` of a conjunction. */
export function declaredNames(all: Conjunction): string[] {
  return all.every(MEMBERS).flatMap(({ properties }) => [...(properties?.keys() ?? [])]);
}

/** A function that gives the schemas which a conjunction has for the member with a name. */
export function memberSchemas(all: Conjunction): (name: string) => Schema[] {
  const rules = all.every(MEMBERS);
  const named = new Map<string, Schema[]>();
  for (const { properties = [] } of rules) {
    for (const [name, schema] of properties) {
      const schemas = named.get(name) ?? [];
      schemas.push(schema);
      named.set(name, schemas);
    }
  }
  const limiting = rules.filter(({ additional }) => additional);
  return (name) => [
    ...(named.get(name) ?? []),
    ...limiting.flatMap((it) => (it.properties?.has(name) ? [] : (it.additional as Schema))),
  ];
}

/** Refuses every member that is no field. An object codec's "reject" would drop those in writing. */
function noOtherNames(fields: readonly string[]): KeyCodec {
  const reasonFor = (name: string, known: readonly string[]): string =>
    `unknown member ${describe(name)}${didYouMean(name, known)}`;
  return {
    node: neverNode(),
    needsDecoder: false,
    read(reader) {
      const token = reader.decoder.last();
      return reader.refuse(token, reasonFor(token.name(), reader.isTrying ? [] : fields));
    },
    take: miss,
    nameOf(_, name) {
      throw new Refusal(TypeError, reasonFor(name as string, fields));
    },
    keyOf: (name) => name,
  };
}
