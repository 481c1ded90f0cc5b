import type { Shape } from "./fields.js";
import type { NumberRule } from "./numbers.js";
import type { Reading } from "./reading.js";
import type { Taking } from "./taking.js";
import type { Writing } from "./writing.js";

/** The types of JavaScript value that a union tells apart in writing. */
export const enum Type {
  /** Only a user's function knows. */
  Hidden = 1 << 0,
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

/** The kinds of token that a node's JSON starts with, and the types of its values. */
export interface Outline {
  readonly kinds: number;
  readonly types: number;
}

/** Reads the value that starts at an entry of the tape, where it is whole. Calls `miss` if it cannot. */
export type Take = (from: Taking, entry: number) => unknown;

/** Writes a value at an offset, inside `depth` containers, and returns the offset after it. */
export type Put = (out: Writing, at: number, value: unknown, depth: number) => number;

/** The two functions of a node that `compile` may replace with generated ones. */
export interface HotPaths {
  readonly take: Take;
  readonly put: Put;
}

/** What `compile` offers a node that it makes anew. */
export interface Compiler {
  node(child: Node): Node;
  array(item: Node, plain: HotPaths): HotPaths;
  object(shape: Shape, plain: HotPaths): HotPaths;
}

/**
 * What is behind a codec. `read` defines what it accepts and makes every read error; `take` is only
 * a quicker way to the same value.
 */
export interface Node extends HotPaths {
  /** Reads the value that comes next as tokens. It may return `NESTED`: see `Reading.nest`. */
  readonly read: (reading: Reading) => unknown;
  readonly outline: () => Outline;
  /** Whether `outline` would call the function of a `lazy`, which must wait until first use. */
  readonly isLazy: boolean;
  /** Whether it is known to hold a `custom`, so that there is no point in calling `take`. */
  readonly needsDecoder: boolean;
  /** The same node over compiled children. A node with no children has none. */
  readonly remake: ((compiler: Compiler) => Node) | undefined;
  /** For an object, its fields. */
  readonly shape: Shape | undefined;
  /** For a node whose values are all of type `number`, which ones it takes. */
  readonly rule: NumberRule | undefined;
  /** For a nullable node, the one for its other values. */
  readonly notNull: Node | undefined;
  /** For a literal, its value. */
  readonly constant: unknown;
}

/** Gives all nodes the same properties in the same order, which keeps access to them fast. */
export function makeNode(
  parts: Pick<Node, "read" | "take" | "put" | "outline"> & Partial<Node>,
): Node {
  const {
    read,
    take,
    put,
    outline,
    isLazy = false,
    needsDecoder = false,
    remake,
    shape,
    rule,
    notNull,
    constant,
  } = parts;
  return { read, take, put, outline, isLazy, needsDecoder, remake, shape, rule, notNull, constant };
}

export function fixedOutline(kinds: number, types: number): () => Outline {
  const outline = { kinds, types };
  return () => outline;
}
