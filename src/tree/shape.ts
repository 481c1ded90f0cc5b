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

/** What {@link walk} reports. `key` is the node's name or index, and `undefined` for the root. */
export interface Visitor {
  enter(node: AnyNode, key: string | number | undefined): void;
  leave(container: AnyNode): void;
}

/** Visits a tree in document order, without recursion. */
export function walk(root: AnyNode, visitor: Visitor): void {
  const open: { node: AnyNode; rest: Iterator<readonly [string | number, unknown]> }[] = [];
  const enter = (node: AnyNode, key?: string | number): void => {
    visitor.enter(node, key);
    if (node.type === "object" || node.type === "array") {
      open.push({ node, rest: node.entries()[Symbol.iterator]() });
    }
  };
  enter(root);
  while (open.length > 0) {
    const { node, rest } = open[open.length - 1];
    const next = rest.next();
    if (next.done) {
      open.pop();
      visitor.leave(node);
    } else {
      enter(next.value[1] as AnyNode, next.value[0]);
    }
  }
}
