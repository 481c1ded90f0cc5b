// Behind each codec is a node, which has three functions: `read` for tokens, `take` for the kernel's
// tape, and `put` for writing.

import type { PackedText } from "../core/internal.js";
import type { MemberFinder } from "../shared/reading/member-finder.js";
import type { DirectWriter, Put } from "../shared/writing/direct-writer.js";
import type { NumberMode } from "../value/options.js";
import type { NumberBounds, StringBounds } from "./bounds.js";
import type { Take } from "./reading/tape-reader.js";
import type { Read } from "./reading/token-reader.js";
import type { NumberRule } from "./scalars/number-rule.js";

/** Writes a number or a boolean, and returns the offset after it. The caller has made `Room.Number`. */
export type PutShort = (view: DataView, at: number, value: unknown, out: DirectWriter) => number;

/** The types of JavaScript value that a union tells apart in writing. */
export const enum ValueType {
  /** The codec does not know the type of its values, as a `transform` does not. */
  Opaque = 1 << 0,
  Null = 1 << 1,
  Boolean = 1 << 2,
  Number = 1 << 3,
  BigInt = 1 << 4,
  String = 1 << 5,
  Array = 1 << 6,
  Object = 1 << 7,
  Date = 1 << 8,
  Bytes = 1 << 9,
  RawNumber = 1 << 10,
  Map = 1 << 11,
  Set = 1 << 12,
}

/** What a node accepts, as far as a union needs to know to choose it. */
export interface Domain {
  /** The kinds of token that its JSON may start with, as a mask of `Kind`. */
  readonly kinds: number;
  /** The types of its values, as a mask of `ValueType`. */
  readonly types: number;
  /** The types of the values that it reads from the name of a member, if those are fewer. */
  readonly keyTypes?: number;
}

/** The two functions of a node that `compile` may replace with generated ones. */
export interface HotPaths {
  readonly take: Take;
  readonly put: Put;
}

/** What a node calls to make its compiled form. `plain` has the closures that are being replaced. */
export interface Compiler {
  node(child: Node): Node;
  array(item: Node, plain: HotPaths): HotPaths;
  object(shape: Shape, plain: HotPaths): HotPaths;
}

export interface Node extends HotPaths {
  readonly definition: Definition;
  /** Defines what the node accepts, and makes every read error. `take` is only a shortcut for it. */
  readonly read: Read;
  readonly domain: () => Domain;
  /** Whether `domain` would call the function of a `lazy`, which must wait until first use. */
  readonly startsLazily: boolean;
  /** Whether it is known to hold something that `take` always gives up on, such as a `custom`. */
  readonly needsDecoder: boolean;
  /** Makes the same node with compiled children. It is absent if there are no children. */
  readonly compileWith: ((compiler: Compiler) => Node) | undefined;
  /** For `float`, `int` and `uint`, which numbers they accept. */
  readonly numberRule: NumberRule | undefined;
  /** For a node whose JSON is always short, `put` without its check for room. */
  readonly putShort: PutShort | undefined;
}

/** All that an array or a tuple declares. */
export interface ArrayShape {
  /** The nodes of the first elements, one for each. */
  readonly prefix: readonly Node[];
  /** The node of all further elements, if there may be any. */
  readonly rest: Node | undefined;
  readonly minItems: number;
  readonly maxItems: number;
  /** If the elements must differ, gives what two of them are compared by, as keys of a `Map` are. */
  readonly identify: ((value: unknown) => unknown) | undefined;
  /** For a set: gives a node that stands in for `rest` in writing these values, if they need a further check. */
  readonly writerFor?: ((rest: Node, values: unknown[]) => Node | undefined) | undefined;
}

/** Applies a node to the names of members. */
export interface KeyCodec {
  readonly node: Node;
  readonly needsDecoder: boolean;
  /** Gives the key for the name that has just been read. */
  readonly read: Read;
  /** The same for the entry of a name. */
  readonly take: Take;
  /** Checks a key, and gives its name in JSON. */
  nameOf(out: DirectWriter, key: unknown): string;
  /** The key that a property of a record stands for, such as a number. It may throw a refusal. */
  keyOf(property: string, out: DirectWriter): unknown;
}

/** What becomes of the members of an object that are not among its fields. */
export type UnknownMembers = "skip" | "reject" | "keep";

/** All that an object codec declares. */
export interface Shape {
  readonly fields: readonly ResolvedField[];
  readonly unknown: UnknownMembers;
  /** Finds the index of a field by its name in JSON. */
  readonly finder: MemberFinder;
  /** The `key` of each field. */
  readonly keys: ReadonlySet<string>;
  /** The node of the members that are kept. If it is absent, that is `unknown()`. */
  readonly rest: Node | undefined;
  /** What checks the names of the members that are kept. */
  readonly names: KeyCodec | undefined;
  /** What stands in for `rest`, if the node of a kept member depends on its name. */
  readonly byName: KeptByName | undefined;
}

export interface KeptByName {
  /**
   * The node of a member, or `undefined` if none may have this name.
   * @throws {PatternOverflow}
   */
  nodeFor(name: string): Node | undefined;
  /** Why no member may have this name. */
  reasonFor(name: string): string;
}

/** A field of an object, with all that can be worked out from its declaration. */
export interface ResolvedField {
  /** Its property in a JavaScript value. */
  readonly key: string;
  /** Its name in JSON. */
  readonly name: string;
  /** Whether `Object.prototype` has that property, so that plain access to it would go wrong. */
  readonly isInherited: boolean;
  readonly isRequired: boolean;
  readonly makeDefault: (() => unknown) | undefined;
  readonly node: Node;
  /** The compact JSON before its value, unless that depends on the encoder's options. */
  readonly label: PackedText | undefined;
}

/** A value that `literal` and `oneOf` take. */
export type Constant = string | number | boolean | null;

/** One of the objects that `tagged` chooses among. Its node reads and writes the tag too. */
export interface Variant {
  readonly tags: readonly Constant[];
  readonly node: Node;
  /** How its values show the tag, if that may differ from the JSON. All variants of one node share the key. */
  readonly property?: TagProperty | undefined;
}

/** A property that holds one of some primitives. */
export interface TagProperty {
  readonly key: string;
  readonly values: readonly unknown[];
}

/** The property by which writing chooses among these variants, whose tag has this name in JSON. */
export function tagProperty(name: string, variants: readonly Variant[]): TagProperty {
  return {
    key: variants[0]?.property?.key ?? name,
    values: variants.flatMap(({ tags, property }) => property?.values ?? tags),
  };
}

/** The values that an integer codec's type can hold. `bounds` may narrow them. */
interface IntegerRange<T> {
  readonly min: T;
  readonly max: T;
  readonly bounds: NumberBounds;
}

/**
 * What a node is, as plain data. Code that must look inside a codec reads this, and so codecs need to
 * know nothing of schemas.
 */
export type Definition =
  | { readonly kind: "boolean" | "timestamp" | "bytes" | "raw" | "custom" }
  | { readonly kind: "string"; readonly bounds: StringBounds }
  | { readonly kind: "constants"; readonly values: readonly Constant[] }
  | { readonly kind: "float"; readonly bits: 32 | 64; readonly bounds: NumberBounds }
  | ({ readonly kind: "integer" } & IntegerRange<number>)
  /** `bigint()` has no `min` and `max`. */
  | ({ readonly kind: "bigint"; readonly quoted: boolean; readonly strict: boolean } & IntegerRange<
      bigint | undefined
    >)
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
      /** Only a schema has this. Its fallback checks all of the schema, and may accept a repeated tag. */
      readonly untagged: Node | undefined;
    }
  /** `target` gives the same node each time. */
  | { readonly kind: "lazy"; readonly target: () => Node }
  /** A node that `fromJsonSchema` has made. Only the outermost has the schema as its `source`. */
  | {
      readonly kind: "schema";
      readonly source?: unknown;
      readonly isInteger?: boolean;
      /** The node to which it leaves all reading, if there is one. */
      readonly reader?: Node;
      /** The same for each kind of first token. */
      readonly readers?: ReadonlyMap<number, Node>;
      /** If it reads by trial, the nodes that may give its value. */
      readonly trial?: {
        readonly candidates: readonly { readonly reader: Node }[];
        readonly otherwise?: Node | undefined;
      };
    }
  /** The `inner` of a set is an array whose elements must differ. */
  | { readonly kind: "nullable" | "transform" | "refine" | "set"; readonly inner: Node }
  | { readonly kind: "annotate"; readonly inner: Node; readonly keywords: Keywords };

/** JSON Schema keywords and their values. */
export type Keywords = Readonly<Record<string, unknown>>;

type Wrapper = Extract<Definition, { readonly inner: Node }>;

/** What a wrapper does to the values of the node inside it. One that "reshapes" is a codec in its own right. */
type Effect = "nothing" | "checks" | "converts" | "reshapes";

/** The steps that look through wrappers ask this table, so a new wrapper must be in it to compile. */
export const EFFECTS: Record<Wrapper["kind"], Effect> = {
  annotate: "nothing",
  refine: "checks",
  transform: "converts",
  nullable: "reshapes",
  set: "reshapes",
};

/** The definition of a node, or if that is only an `annotate`, of what lies inside it. */
export function bareDefinition(node: Node): Definition {
  let { definition } = node;
  while ("inner" in definition && EFFECTS[definition.kind] === "nothing") {
    definition = definition.inner.definition;
  }
  return definition;
}

/** The definition inside the wrappers that leave a value as it is. */
export function innerDefinition(node: Node): Definition {
  const definition = bareDefinition(node);
  if (definition.kind === "lazy") return innerDefinition(definition.target());
  const isCheck = "inner" in definition && EFFECTS[definition.kind] === "checks";
  return isCheck ? innerDefinition(definition.inner) : definition;
}

/** Gives all nodes the same properties in the same order, which keeps access to them fast. */
export function makeNode(
  parts: Pick<Node, "definition" | "read" | "take" | "put" | "domain"> & Partial<Node>,
): Node {
  return {
    definition: parts.definition,
    read: parts.read,
    take: parts.take,
    put: parts.put,
    domain: parts.domain,
    startsLazily: parts.startsLazily ?? false,
    needsDecoder: parts.needsDecoder ?? false,
    compileWith: parts.compileWith,
    numberRule: parts.numberRule,
    putShort: parts.putShort,
  };
}

/** The parts that are the same for every node that wraps one other. */
export function wrapping(inner: Node, rewrap: (inner: Node) => Node): Partial<Node> {
  return {
    startsLazily: inner.startsLazily,
    needsDecoder: inner.needsDecoder,
    compileWith: (compiler) => rewrap(compiler.node(inner)),
  };
}

/** Makes the same node with other children. Its loops are the plain ones. */
export function withChildren(node: Node, replace: (child: Node) => Node): Node {
  const keep = (_: unknown, plain: HotPaths): HotPaths => plain;
  return node.compileWith?.({ node: replace, array: keep, object: keep }) ?? node;
}

export function fixedDomain(kinds: number, types: number): () => Domain {
  const domain = { kinds, types };
  return () => domain;
}
