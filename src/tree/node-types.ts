import type { RawNumber } from "../value/raw-number.js";

/**
 * What queries and writing need of a node whose children are of type `N`. The standard nodes have
 * this shape; nodes of your own can too.
 */
export type TreeNode<N> =
  | {
      readonly type: "object";
      get(name: string): N | undefined;
      entries(): Iterable<readonly [string, N]>;
    }
  | {
      readonly type: "array";
      index(index: number): N | undefined;
      entries(): Iterable<readonly [number, N]>;
    }
  | { readonly type: "number"; readonly text: string }
  | { readonly type: "number"; readonly value: number | bigint | RawNumber }
  | { readonly type: "string"; readonly value: string }
  | { readonly type: "boolean"; readonly value: boolean }
  | { readonly type: "null" };

/** A node whose children are nodes too. */
export type AnyNode = TreeNode<unknown>;

/**
 * The fields of a standard node, declared here so that the modules which the node classes
 * import need not import those classes in turn.
 */
export type StandardNode = AnyNode &
  (
    | { readonly type: "object"; readonly size: number; readonly children: StandardChildren }
    | { readonly type: "array"; readonly length: number; readonly children: StandardChildren }
    | { readonly type: "number"; readonly text: string }
    | { readonly type: "string"; readonly value: string }
    | { readonly type: "boolean" | "null"; readonly value: boolean | null }
  );

/** The children of a standard container, in order. */
export interface StandardChildren {
  readonly length: number;
  at(index: number): StandardNode & { readonly memberName: string };
}
