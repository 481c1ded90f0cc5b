// A JSON Schema once it has been checked: the same for every target, and with each `$ref` resolved.

import type { Node } from "../codec/internal.js";
import { Kind, VALUE_START } from "../core/kind.js";
import type { Members } from "../shared/members.js";
import type { ExactNumber } from "../value/exact-number.js";

/** The kind of token that starts a value of each `type`. */
export const TYPE_KINDS: ReadonlyMap<unknown, number> = /* @__PURE__ */ new Map([
  ["object", Kind.ObjectOpen],
  ["array", Kind.ArrayOpen],
  ["string", Kind.String],
  ["number", Kind.Number],
  ["integer", Kind.Number],
  ["boolean", Kind.Bool],
  ["null", Kind.Null],
]);

export const SIZE_KEYWORDS = [
  "minLength",
  "maxLength",
  "minItems",
  "maxItems",
  "minProperties",
  "maxProperties",
] as const;
export type SizeKeyword = (typeof SIZE_KEYWORDS)[number];

export const BOUND_KEYWORDS = [
  "minimum",
  "maximum",
  "exclusiveMinimum",
  "exclusiveMaximum",
] as const;
type BoundKeyword = (typeof BOUND_KEYWORDS)[number];

/** What a schema says about a value directly, and not through other schemas for the same value. */
export interface Assertions
  extends Partial<Record<SizeKeyword, number>>,
    Partial<Record<BoundKeyword | "multipleOf", ExactNumber>> {
  isInteger?: true;
  /** The values that both `enum` and `const` allow, by their `equalityKey`. */
  constants?: Map<string, unknown>;
  pattern?: RegExp;
  /** The caller's codec for the `format`, and the kinds of value that it is used for. */
  format?: { readonly node: Node; readonly kinds: number };
  /** A built-in format. */
  integerFormat?: "int32" | "int64" | "uint64";
  properties?: Map<string, Schema>;
  required?: string[];
  additionalProperties?: Schema;
  propertyNames?: Schema;
  prefixItems?: Schema[];
  items?: Schema;
  uniqueItems?: true;
}

/** An `anyOf` or a `oneOf`. */
export interface Choice {
  readonly keyword: "anyOf" | "oneOf";
  readonly alternatives: readonly Schema[];
  /** From OpenAPI's `discriminator`: the member that tells which alternative was meant. */
  readonly discriminator?: { readonly tag: string; readonly meant: Map<string, Schema> };
}

export class Schema {
  /** The kinds that its own `type` allows. */
  types: number = VALUE_START;
  /** Whether its target ignores all that stands beside its `$ref`. */
  isOnlyRef = false;
  readonly own: Assertions = {};
  /** The schemas of `allOf` and `$ref`. */
  readonly all: Schema[] = [];
  readonly choices: Choice[] = [];
  /** The schemas that use this one. */
  readonly users: Schema[] = [];

  /** The kinds that are left by its type, its constants, `all` and `choices`. No other can be valid. */
  kinds: number = VALUE_START;
  /** The kinds that a caller's format may convert, by its own `format` or through `all` and `choices`. */
  formatKinds = 0;
  /** Whether a caller's format applies to the value or to something inside it. */
  hasFormats = false;
  /** Whether a value may differ from that of `parse` somewhere inside, through any format. */
  converts = false;

  /** @param source The schema as it was given. */
  constructor(
    readonly id: number,
    readonly source: Members | boolean,
  ) {}
}
