// What each node is, as plain data. Code that must look inside a codec reads this, and so codecs
// need to know nothing of schemas.

import type { NumberMode } from "../value/options.js";
import type { NumberBounds, StringBounds } from "./bounds.js";
import type { ArrayShape, Node, Shape } from "./node.js";

/** A value that `literal` and `oneOf` take. */
export type Constant = string | number | boolean | null;

/** One of the objects that `tagged` chooses among. Its node reads and writes the tag too. */
export interface Variant {
  readonly tags: readonly Constant[];
  readonly node: Node;
}

/** The values that an integer codec's type can hold. `bounds` may narrow them. */
interface IntegerRange<T> {
  readonly min: T;
  readonly max: T;
  readonly bounds: NumberBounds;
}

export type Definition =
  | { readonly kind: "boolean" | "timestamp" | "bytes" | "raw" | "custom" }
  | { readonly kind: "string"; readonly bounds: StringBounds }
  | { readonly kind: "constants"; readonly values: readonly Constant[] }
  | { readonly kind: "float"; readonly bits: 32 | 64; readonly bounds: NumberBounds }
  | ({ readonly kind: "integer" } & IntegerRange<number>)
  /** `bigint()` has no `min` and `max`. */
  | ({ readonly kind: "bigint"; readonly quoted: boolean } & IntegerRange<bigint | undefined>)
  | { readonly kind: "rawNumber"; readonly bounds: NumberBounds }
  | { readonly kind: "date"; readonly lenient: boolean }
  | { readonly kind: "unknown"; readonly numbers: NumberMode }
  /** An `array` or a `tuple`. */
  | { readonly kind: "array"; readonly shape: ArrayShape }
  | { readonly kind: "object"; readonly shape: Shape }
  | { readonly kind: "record" | "map"; readonly key: Node | undefined; readonly value: Node }
  | { readonly kind: "union" | "firstOf"; readonly members: readonly Node[] }
  | {
      readonly kind: "tagged";
      readonly tag: string;
      readonly variants: readonly Variant[];
      readonly fallback: Node | undefined;
    }
  /** `target` gives the same node each time. */
  | { readonly kind: "lazy"; readonly target: () => Node }
  /** A node that `fromJsonSchema` has made, and the schema that it stands for. */
  | { readonly kind: "schema"; readonly source: unknown }
  /** The `inner` of a set is an array whose elements must differ. */
  | { readonly kind: "nullable" | "transform" | "refine" | "set"; readonly inner: Node }
  | { readonly kind: "annotate"; readonly inner: Node; readonly keywords: Keywords };

/** JSON Schema keywords and their values. */
export type Keywords = Readonly<Record<string, unknown>>;

/** The definition of a node, or if that is only an `annotate`, of what lies inside it. */
export function bareDefinition(node: Node): Definition {
  let { definition } = node;
  while (definition.kind === "annotate") definition = definition.inner.definition;
  return definition;
}
