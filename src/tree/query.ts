import { describe, printable, wrongArgument } from "../core/arguments.js";
import { pointerStep } from "../core/pointer.js";
import { createError } from "../core/trace.js";
import { ANY, DEEP, type Path, parsePath, type Selector, type Step } from "../shared/path.js";
import { type ChildKey, Pattern } from "../shared/pattern.js";
import type { AnyNode, TreeNode } from "./node-types.js";

/** What a query on a node of type `N` can return: that type, or the type of its children. */
type Found<N> =
  N | (N extends { entries(): Iterable<readonly [unknown, infer Child]> } ? Child : never);

/** One step down, or all the steps from the first `DEEP` on, which are followed in one walk. */
type Stage = Selector | typeof ANY | { name: string; pattern: Pattern };

/** The first node that the path matches, or `undefined`. */
export function query<N extends AnyNode>(node: N, path: Path): Found<N> | undefined {
  return first(node, stagesOf(path)) as Found<N> | undefined;
}

/** Every node that the path matches, in document order. */
export function queryAll<N extends AnyNode>(node: N, path: Path): Found<N>[] {
  return [...matches(node, stagesOf(path))] as Found<N>[];
}

/**
 * The first node that the path matches.
 * @throws {RangeError} naming the step that matched nothing.
 */
export function mustQuery<N extends AnyNode>(node: N, path: Path): Found<N> {
  const stages = stagesOf(path);
  const found = first(node, stages);
  if (found === undefined) throw noMatch(node, stages);
  return found as Found<N>;
}

function stagesOf(path: Path): Stage[] {
  const steps = parsePath(path);
  const deep = steps.indexOf(DEEP);
  if (deep < 0) return steps as Stage[];
  const rest = steps.splice(deep);
  const name = `.${rest.map(spell).join(".")}`;
  return [...(steps as Stage[]), { name, pattern: Pattern.of([rest]) }];
}

function spell(step: Step | Stage): string {
  if (step === DEEP) return "";
  return step === ANY ? "*" : step.name;
}

function first(root: AnyNode, stages: readonly Stage[]): AnyNode | undefined {
  for (const node of matches(root, stages)) return node;
  return undefined;
}

/** Searches lazily and depth first, so a caller who wants one match does not pay for the others. */
function* matches(root: AnyNode, stages: readonly Stage[]): Generator<AnyNode> {
  if (typeof root?.type !== "string") throw wrongArgument("node", "a tree node", root);
  const open: Iterator<AnyNode>[] = [[root].values()];
  while (open.length > 0) {
    const depth = open.length - 1;
    const next = open[depth].next();
    if (next.done) open.pop();
    else if (depth === stages.length) yield next.value;
    else open.push(follow(next.value, stages[depth]));
  }
}

/** The nodes below a parent that one stage matches. */
function* follow(parent: AnyNode, stage: Stage): Generator<AnyNode> {
  const node = parent as TreeNode<AnyNode>;
  if (node.type !== "object" && node.type !== "array") return;
  if (stage === ANY) {
    for (const [, child] of node.entries()) yield child;
  } else if ("pattern" in stage) {
    yield* search(node.entries(), stage.pattern);
  } else if (node.type === "object" || stage.index >= 0) {
    const child = node.type === "object" ? node.get(stage.name) : node.index(stage.index);
    if (child !== undefined) yield child;
  }
}

/** The nodes that a pattern matches among some children and all that is inside them. */
function* search(
  children: Iterable<readonly [ChildKey, AnyNode]>,
  pattern: Pattern,
): Generator<AnyNode> {
  const open = [{ rest: children[Symbol.iterator](), pattern }];
  while (open.length > 0) {
    const parent = open[open.length - 1];
    const next = parent.rest.next();
    if (next.done) {
      open.pop();
      continue;
    }
    const node = next.value[1] as TreeNode<AnyNode>;
    const own = parent.pattern.child(next.value[0]);
    if (own.matches.length > 0) yield node;
    if (node.type === "object" || node.type === "array") {
      open.push({ rest: node.entries()[Symbol.iterator](), pattern: own });
    }
  }
}

/** The error for a path that matches nothing, naming the first step that fails. */
function noMatch(root: AnyNode, stages: readonly Stage[]): RangeError {
  let nodes = [root];
  let pointer = "";
  for (let depth = 0; ; depth++) {
    const stage = stages[depth];
    const name = spell(stage);
    const next = nodes.flatMap((node) => [...follow(node, stage)]);
    if (next.length === 0) {
      const place = `the ${nodes[0].type} at ${printable(pointer, 200) || "the root"}`;
      return createError(RangeError, `step ${describe(name)} matches nothing in ${place}`);
    }
    nodes = next;
    pointer += pointerStep(name);
  }
}
