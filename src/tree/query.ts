import { describe, printable, wrongArgument } from "../arguments.js";
import { ANY, type Path, parsePath, type Step } from "../path.js";
import { pointerStep } from "../wire/pointer.js";
import type { AnyNode, TreeNode } from "./shape.js";

/** What a query on a node of type `N` can return: that type, or the type of its children. */
type Found<N> =
  N | (N extends { entries(): Iterable<readonly [unknown, infer Child]> } ? Child : never);

/** The first node that the path matches, or `undefined`. */
export function query<N extends AnyNode>(node: N, path: Path): Found<N> | undefined {
  return queryAll(node, path)[0];
}

/** Every node that the path matches, in document order. */
export function queryAll<N extends AnyNode>(node: N, path: Path): Found<N>[] {
  return parsePath(path).reduce(follow<N>, start(node)) as Found<N>[];
}

/**
 * The first node that the path matches.
 * @throws {RangeError} naming the step that matched nothing.
 */
export function mustQuery<N extends AnyNode>(node: N, path: Path): Found<N> {
  let nodes = start(node);
  let pointer = "";
  for (const step of parsePath(path)) {
    const name = step === ANY ? "*" : step.name;
    const next = follow(nodes, step);
    if (next.length === 0) {
      const place = `the ${nodes[0].type} at ${printable(pointer, 200) || "the root"}`;
      throw new RangeError(`step ${describe(name)} matches nothing in ${place}`);
    }
    nodes = next;
    pointer += pointerStep(name);
  }
  return nodes[0] as Found<N>;
}

function start<N extends AnyNode>(node: N): N[] {
  if (typeof node?.type !== "string") throw wrongArgument("node", "a tree node", node);
  return [node];
}

function follow<N extends AnyNode>(nodes: N[], step: Step): N[] {
  const found: N[] = [];
  for (const node of nodes as TreeNode<N>[]) {
    if (node.type !== "object" && node.type !== "array") continue;
    if (step === ANY) {
      for (const [, child] of node.entries()) found.push(child);
    } else if (node.type === "object" || step.index >= 0) {
      const child = node.type === "object" ? node.get(step.name) : node.index(step.index);
      if (child !== undefined) found.push(child);
    }
  }
  return found;
}
