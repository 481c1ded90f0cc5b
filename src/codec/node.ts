// Behind each codec is a node, which has three functions: `read` for tokens, `take` for the kernel's
// tape, and `put` for writing.

import type { PackedText } from "../core/internal.js";
import type { MemberFinder } from "../shared/reading/member-finder.js";
import type { DirectWriter, Put } from "../shared/writing/direct-writer.js";
import type { NumberRule } from "./number-rule.js";
import type { Take } from "./reading/tape-reader.js";
import type { Read } from "./reading/token-reader.js";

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
}

/** What a node accepts, as far as a union needs to know to choose it. */
export interface Domain {
  /** The kinds of token that its JSON may start with, as a mask of `Kind`. */
  readonly kinds: number;
  /** The types of its values, as a mask of `ValueType`. */
  readonly types: number;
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
  /** Defines what the node accepts, and makes every read error. `take` is only a shortcut for it. */
  readonly read: Read;
  readonly domain: () => Domain;
  /** Whether `domain` would call the function of a `lazy`, which must wait until first use. */
  readonly startsLazily: boolean;
  /** Whether it is known to hold a `custom`, so that there is no point in calling `take`. */
  readonly needsDecoder: boolean;
  /** Makes the same node with compiled children. It is absent if there are no children. */
  readonly compileWith: ((compiler: Compiler) => Node) | undefined;
  /** For an object, its fields. */
  readonly shape: Shape | undefined;
  /** For `float`, `int` and `uint`, which numbers they accept. */
  readonly numberRule: NumberRule | undefined;
  /** For a node whose JSON is always short, `put` without its check for room. */
  readonly putShort: PutShort | undefined;
  /** For a nullable node, the one for its other values. */
  readonly notNull: Node | undefined;
  /** For a literal, its value. */
  readonly constant: unknown;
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

/** Gives all nodes the same properties in the same order, which keeps access to them fast. */
export function makeNode(
  parts: Pick<Node, "read" | "take" | "put" | "domain"> & Partial<Node>,
): Node {
  return {
    read: parts.read,
    take: parts.take,
    put: parts.put,
    domain: parts.domain,
    startsLazily: parts.startsLazily ?? false,
    needsDecoder: parts.needsDecoder ?? false,
    compileWith: parts.compileWith,
    shape: parts.shape,
    numberRule: parts.numberRule,
    putShort: parts.putShort,
    notNull: parts.notNull,
    constant: parts.constant,
  };
}

export function fixedDomain(kinds: number, types: number): () => Domain {
  const domain = { kinds, types };
  return () => domain;
}
