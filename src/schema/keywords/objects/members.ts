// `properties`, `patternProperties`, `required` and `additionalProperties`.

import {
  didYouMean,
  type KeptByName,
  type KeyCodec,
  listOf,
  matches,
  miss,
  optional,
  resolveField,
  toCodec,
} from "../../../codec/internal.js";
import { describe, printable } from "../../../core/arguments.js";
import { Kind } from "../../../core/kind.js";
import { hasMembers, type Members } from "../../../shared/members.js";
import { Refusal } from "../../../shared/writing/write-errors.js";
import { type Conjunction, commonKinds } from "../../from/conjunction.js";
import { type NodeMaker, neverNode } from "../../from/node-plan.js";
import { isString, type SchemaReader } from "../../from/reading/schema-reader.js";
import { isMisread } from "../../patterns.js";
import { Mark, type Schema } from "../../schema.js";
import type { Target } from "../../target.js";
import type { Keyword } from "../keyword.js";

export interface MemberPattern {
  /** The pattern as it was given. */
  readonly source: string;
  readonly pattern: RegExp;
  readonly schema: Schema;
}

export interface MemberRules {
  readonly properties: ReadonlyMap<string, Schema> | undefined;
  readonly patterns: readonly MemberPattern[];
  readonly required: readonly string[];
  /** The schema of the members that `properties` does not name, and that match none of the `patterns`. */
  readonly additional: Schema | undefined;
  /** Whether they only carry the marks of another alternative, and so declare no member. */
  readonly isMadeUp?: boolean;
}

export const NO_MEMBER_RULES: MemberRules = {
  properties: undefined,
  patterns: [],
  required: [],
  additional: undefined,
};

export function isNames(value: unknown): value is string[] {
  return Array.isArray(value) && [...value].every(isString);
}

export const MEMBERS: Keyword<MemberRules> = {
  read(from) {
    const given = from.get<Members>("properties", "an object of schemas", hasMembers);
    const properties =
      given && new Map(Object.keys(given).map((name) => [name, from.child("properties", name)]));
    const patterns = readPatterns(from);
    const required = from.get<string[]>("required", "an array of names", isNames);
    const isOpen = from.source.additionalProperties === true;
    const additional = isOpen ? undefined : from.optionalChild("additionalProperties");
    if (!properties && patterns.length === 0 && !required && !additional) return undefined;
    return { properties, patterns, required: [...new Set(required)], additional };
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
    if (all.some((it) => it.patterns.length > 0)) object.byName = byPatterns(all, names, nodes);
    else if (commonKinds(additional) === 0) object.names = noOtherNames(names);
    else object.rest = nodes.valueNode(() => additional);
  },
  spell({ properties, patterns, required, additional }, to) {
    const result: Members = {};
    if (properties) {
      const entries = Array.from(properties, ([name, schema]) => [name, to.subschema(schema)]);
      result.properties = Object.fromEntries(entries);
    }
    if (required.length > 0) result.required = [...required];
    if (patterns.length > 0) {
      // Without the patterns, it cannot be told which members are additional.
      if (losesPatterns(patterns, to.target)) return result;
      const entries = patterns.map(({ source, schema }) => [source, to.subschema(schema)]);
      result.patternProperties = Object.fromEntries(entries);
    }
    if (additional)
      result.additionalProperties = additional.source !== false && to.subschema(additional);
    return result;
  },
  isLoosened: ({ patterns }, target) => losesPatterns(patterns, target),
};

function losesPatterns(patterns: readonly MemberPattern[], target: Target): boolean {
  return patterns.some(({ pattern }) => target === "openapi-3.0" || isMisread(pattern));
}

function readPatterns(from: SchemaReader): MemberPattern[] {
  const keyword = "patternProperties";
  const given = from.get<Members>(keyword, "an object of schemas", hasMembers) ?? {};
  return Object.keys(given).map((source) => {
    const reason = `a name in "${keyword}" must be a regular expression, got ${describe(source)}`;
    const pattern = from.pattern(source) ?? from.fail(keyword, reason);
    return { source, pattern, schema: from.child(keyword, source) };
  });
}

/** The nodes of the members that are no fields. Each stands for all the patterns that a name matches. */
function byPatterns(all: MemberRules[], fields: readonly string[], maker: NodeMaker): KeptByName {
  const patterns = all.flatMap((it) => it.patterns);
  const closed = all.filter(({ additional }) => additional?.kinds === 0);
  const refused = neverNode();
  const nodeFor = maker.byOutcome((passed, nodes) => {
    const matched = new Set(passed.map((index) => patterns[index]));
    const unmatched = all.filter((it) => !it.patterns.some((pattern) => matched.has(pattern)));
    const additional = unmatched.flatMap((it) => it.additional ?? []);
    if (additional.some(({ kinds }) => kinds === 0)) return refused;
    return nodes.valueNode(() => [...Array.from(matched, ({ schema }) => schema), ...additional]);
  });
  return {
    nodeFor(name) {
      const passed: number[] = [];
      for (let index = 0; index < patterns.length; index++)
        if (matches(patterns[index].pattern, name)) passed.push(index);
      const node = nodeFor(passed);
      // A node that is not kept comes as a copy.
      return node.read === refused.read ? undefined : node;
    },
    reasonFor(name) {
      const wanted = closed.find((it) => !matchesAny(it.patterns, name))?.patterns ?? [];
      const listed = listOf(wanted, ({ pattern }) => printable(`${pattern}`));
      const rule = wanted.length > 0 ? `, which does not match ${listed}` : "";
      return `unknown member ${describe(name)}${rule}${didYouMean(name, fields)}`;
    },
  };
}

export function matchesAny(patterns: readonly MemberPattern[], name: string): boolean {
  return patterns.some(({ pattern }) => matches(pattern, name));
}

export function namesIn({ properties, required }: MemberRules): string[] {
  return [...(properties?.keys() ?? []), ...required];
}

/** The schemas that one set of rules has for the member with a name. */
export function schemasFor(
  { properties, patterns, additional }: MemberRules,
  name: string,
): Schema[] {
  const matching = patterns.filter((it) => matchesAny([it], name)).map(({ schema }) => schema);
  const found = matching.concat(properties?.get(name) ?? []);
  return found.length === 0 && additional ? [additional] : found;
}

/** Its schemas for the members that it does not name. */
export function unnamed({ patterns, additional }: MemberRules): Schema[] {
  return patterns.map(({ schema }) => schema).concat(additional ?? []);
}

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
  const patterns = rules.flatMap((it) => it.patterns);
  const limiting = rules.filter(({ additional }) => additional);
  const isAdditional = (it: MemberRules, name: string): boolean =>
    !it.properties?.has(name) && !matchesAny(it.patterns, name);
  return (name) => [
    ...(named.get(name) ?? []),
    ...patterns.flatMap(({ pattern, schema }) => (matches(pattern, name) ? schema : [])),
    ...limiting.flatMap((it) => (isAdditional(it, name) ? (it.additional as Schema) : [])),
  ];
}

/** A function that gives the mark which a conjunction has for the member with a name. */
export function memberMarks(all: Conjunction): (name: string) => Mark {
  if (!all.parts.some((it) => it.hasMarks)) return () => Mark.None;
  const schemasOf = memberSchemas(all);
  return (name) => schemasOf(name).find(({ mark }) => mark)?.mark ?? Mark.None;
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
