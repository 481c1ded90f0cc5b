import { describe, printable, wrongArgument } from "../arguments.js";
import { ANY, type Path, parsePath, type Step } from "../path.js";
import { pointerStep } from "../wire/pointer.js";
import type { AnyNode, TreeNode } from "./shape.js";

/** What a query on a node of type `N` can return: that type, or the type of its children. */
type Found<N> =
  N | (N extends { entries(): Iterable<readonly [unknown, infer Child]> } ? Child : never);

/** The first node that the path matches, or `undefined`. */
export function query<N extends AnyNode>(node: N, path: Path): Found<N> | undefined {
  return first(node, parsePath(path)) as Found<N> | undefined;
}

/** Every node that the path matches, in document order. */
export function queryAll<N extends AnyNode>(node: N, path: Path): Found<N>[] {
  return [...matches(node, parsePath(path))] as Found<N>[];
}

/**
 * The first node that the path matches.
 * @throws {RangeError} naming the step that matched nothing.
 */
export function mustQuery<N extends AnyNode>(node: N, path: Path): Found<N> {
  const steps = parsePath(path);
  const found = first(node, steps);
  if (found === undefined) throw noMatch(node, steps);
  return found as Found<N>;
}

function first(root: AnyNode, steps: readonly Step[]): AnyNode | undefined {
  for (const node of matches(root, steps)) return node;
  return undefined;
}

/** Searches depth first, so that the first match costs nothing for those after it. */
function* matches(root: AnyNode, steps: readonly Step[]): Generator<AnyNode> {
  if (typeof root?.type !== "string") throw wrongArgument("node", "a tree node", root);
  const open: Iterator<AnyNode>[] = [[root].values()];
  while (open.length > 0) {
    const depth = open.length - 1;
    const next = open[depth].next();
    if (next.done) open.pop();
    else if (depth === steps.length) yield next.value;
    else open.push(follow(next.value, steps[depth]));
  }
}

/** The children of a node that one step matches. */
function* follow(parent: AnyNode, step: Step): Generator<AnyNode> {
  const node = parent as TreeNode<AnyNode>;
  if (node.type !== "object" && node.type !== "array") return;
  if (step === ANY) {
    for (const [, child] of node.entries()) yield child;
  } else if (node.type === "object" || step.index >= 0) {
    const child = node.type === "object" ? node.get(step.name) : node.index(step.index);
    if (child !== undefined) yield child;
  }
}

/** The error for a path that matches nothing, naming the first step that fails. */
function noMatch(root: AnyNode, steps: readonly Step[]): RangeError {
  let nodes = [root];
  let pointer = "";
  for (let depth = 0; ; depth++) {
    const step = steps[depth];
    const name = step === ANY ? "*" : step.name;
    const next = nodes.flatMap((node) => [...follow(node, step)]);
    if (next.length === 0) {
      const place = `the ${nodes[0].type} at ${printable(pointer, 200) || "the root"}`;
      return new RangeError(`step ${describe(name)} matches nothing in ${place}`);
    }
    nodes = next;
    pointer += pointerStep(name);
  }
}
