// Looking into the finished schemas of a document, in the spelling of any target.

import { kindOf } from "../../../codec/internal.js";
import { Kind, VALUE_START } from "../../../core/kind.js";
import { hasMembers, type Members } from "../../../shared/members.js";
import { TYPE_KINDS } from "../../schema.js";

/** How far a chain of `$ref`, `allOf` and choices is followed, so that none overflows the call stack. */
export const MAX_DEPTH = 32;

/** The keywords that hold schemas by name. */
const NAMED = ["properties", "patternProperties", "dependentSchemas", "dependencies"];
/** The keywords that hold a schema, or a list of them, for the same value. */
const IN_PLACE = ["allOf", "anyOf", "oneOf", "then", "else"];
/** The keywords that hold a schema, or a list of them, for members or elements. */
const INNER = ["additionalProperties", "prefixItems", "items", "additionalItems", "contains"];

/** The schemas in the value of a keyword, without `true` and `false`. */
export function schemasIn(value: unknown): Members[] {
  return [value].flat().filter(hasMembers);
}

/** The schemas in the value of a keyword such as `properties`, with their names. */
export function namedIn(value: unknown): [name: string, schema: unknown][] {
  return hasMembers(value) ? Object.entries(value) : [];
}

/** A copy of a schema, with each schema directly inside it replaced. */
export function mapChildren(schema: Members, replace: (child: Members) => Members): Members {
  const one = (value: unknown): unknown => (hasMembers(value) ? replace(value) : value);
  const entries = Object.entries(schema).map(([keyword, value]) => {
    if (NAMED.includes(keyword)) {
      return [keyword, Object.fromEntries(namedIn(value).map(([name, it]) => [name, one(it)]))];
    }
    if (!IN_PLACE.includes(keyword) && !INNER.includes(keyword)) return [keyword, value];
    return [keyword, Array.isArray(value) ? value.map(one) : one(value)];
  });
  return Object.fromEntries(entries);
}

export function childrenOf(schema: Members): Members[] {
  const named = NAMED.flatMap((keyword) => namedIn(schema[keyword]).map(([, child]) => child));
  return schemasIn([...named, ...[...IN_PLACE, ...INNER].flatMap((keyword) => schema[keyword])]);
}

/** The names in a schema's own `type`. */
export function typesOf({ type }: Members): unknown[] {
  return type === undefined ? [] : [type].flat();
}

/** If a schema has a `const` or an `enum`, those of its values that its `type` allows. */
export function constantsOf(schema: Members): unknown[] | undefined {
  const values = schema.const === undefined ? schema.enum : [schema.const];
  if (!Array.isArray(values)) return undefined;
  const types = [...typesOf(schema), ...(schema.nullable ? ["null"] : [])];
  const hasType = (value: unknown): boolean =>
    types.some((type) =>
      type === "integer" ? Number.isInteger(value) : TYPE_KINDS.get(type) === kindOf(value),
    );
  return schema.type === undefined ? values : values.filter(hasType);
}

/** For a schema that has constants, one that means the same and gives a validator no type to coerce to. */
export function withoutType(schema: Members): Members {
  const { type, const: _, ...others } = schema;
  const values = constantsOf(schema);
  return values?.length ? { ...others, enum: values } : schema;
}

/** The kinds that are in any of some masks. */
export function anyKinds(masks: number[]): number {
  return masks.reduce((all, mask) => all | mask, 0);
}

/** What can be told of a schema only by following its references. */
export class Outline {
  private readonly knownKinds = new Map<Members, number>();

  /** @param targets The schema that each `$ref` of the document names. */
  constructor(private readonly targets: ReadonlyMap<unknown, Members>) {}

  targetOf(schema: Members): Members | undefined {
    return this.targets.get(schema.$ref);
  }

  /** The schemas that may apply to the same value as this one. */
  partsOf(schema: Members): Members[] {
    const dependent = namedIn(schema.dependentSchemas ?? schema.dependencies).map(([, it]) => it);
    const direct = IN_PLACE.flatMap((keyword) => schema[keyword]);
    return schemasIn([...direct, ...dependent, this.targetOf(schema)]);
  }

  /** A mask of `Kind` that has at least the kinds of the valid values. */
  kindsOf(schema: unknown, depth: number = 0): number {
    if (!hasMembers(schema) || depth > MAX_DEPTH) return schema === false ? 0 : VALUE_START;
    const known = this.knownKinds.get(schema);
    if (known !== undefined) return known;
    let kinds = anyKinds(typesOf(schema).map((type) => TYPE_KINDS.get(type) ?? 0)) || VALUE_START;
    if (schema.nullable) kinds |= Kind.Null;
    const constants = constantsOf(schema);
    if (constants) kinds &= anyKinds(constants.map(kindOf));
    for (const part of [schema.allOf, this.targetOf(schema)].flat())
      kinds &= this.kindsOf(part, depth + 1);
    for (const choice of [schema.anyOf, schema.oneOf]) {
      if (Array.isArray(choice)) kinds &= anyKinds(choice.map((it) => this.kindsOf(it, depth + 1)));
    }
    this.knownKinds.set(schema, kinds);
    return kinds;
  }
}
