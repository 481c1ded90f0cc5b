// Turning schemas into nodes.
//
// A node stands for a set of schemas that must all hold, so `allOf` costs nothing in reading. A schema
// can lead to exponentially many such sets. So nodes are made at once only within a budget that is in
// proportion to the schema, and the rest when a value first needs them.

import {
  ANY_VALUE,
  type Candidate,
  type Constant,
  firstOfNode,
  kindSwitch,
  lazyNode,
  type Node,
  nullableNode,
  taggedNode,
  trialNode,
  type Variant,
} from "../../codec/internal.js";
import { Kind, OPENERS, VALUE_START } from "../../core/kind.js";
import { type Choice, Schema } from "../schema.js";
import { Conjunction, commonKinds, eachKind } from "./conjunction.js";
import { type ChildNodes, hasPlainItems, neverNode, plainNode } from "./kind-nodes.js";
import { findTag, listedConstants, type Tag } from "./tags.js";
import { constantsCheck, uniqueItemsCheck, uniqueNamesCheck } from "./text-checks.js";

/** Making and compiling nodes recurses, so a lazy node stands at least at every so many levels. */
const MAX_HEIGHT = 24;
/** The budget counts the schemas that are gathered, and the names and constants that are listed. */
const BASE_BUDGET = 20_000;
const BUDGET_PER_USE = 4;

export class Translator implements ChildNodes {
  /** How often a node has written a value without checking all of it. */
  uncheckedWrites = 0;
  private readonly made = new Map<string, { node: Node; height: number }>();
  private readonly uniqueNames = uniqueNamesCheck();
  private budget: number;
  private nextId: number;
  /** How many nodes are being made, one inside another. */
  private depth = 0;
  /** The greatest depth that the children of the node being made reach. */
  private deepest = 0;

  constructor(schemas: readonly Schema[]) {
    this.budget = schemas.reduce((sum, it) => sum + BUDGET_PER_USE * it.users.length, BASE_BUDGET);
    this.nextId = schemas.length;
  }

  valueNode(schemas: () => readonly Schema[]): Node {
    const make = (): Node => this.switchOnKind(schemas());
    return this.budget > 0 && this.depth < MAX_HEIGHT ? make() : lazyNode(make);
  }

  private switchOnKind(schemas: readonly Schema[]): Node {
    const kinds = commonKinds(schemas);
    if (kinds === 0) return neverNode();
    const each = eachKind(kinds).map((kind) => Conjunction.of(kind, schemas));
    for (const { size } of each) this.budget -= size;
    const isFree = each.every(({ parts, choices }) => parts.length + choices.length === 0);
    if (isFree && kinds === VALUE_START) return ANY_VALUE;
    if (each.length === 1) return this.kindNode(each[0]);
    const [first, second] = each;
    if (each.length === 2 && first.kind === Kind.Null && first.choices.length === 0) {
      // `kinds` has null only if every `enum` allows it, and no other keyword can refuse it.
      return nullableNode(this.kindNode(second));
    }
    const formatKinds = schemas.reduce((mask, it) => mask | it.formatKinds, 0);
    return kindSwitch(new Map(each.map((all) => [all.kind, this.kindNode(all)])), formatKinds);
  }

  kindNode(all: Conjunction): Node {
    const key = all.key();
    const known = this.made.get(key);
    if (known) {
      if (this.depth + known.height > 2 * MAX_HEIGHT) return lazyNode(() => known.node);
      this.deepest = Math.max(this.deepest, this.depth + known.height);
      return known.node;
    }
    if (all.choices.length > 0) {
      const node = lazyNode(() => this.choiceNode(all));
      this.made.set(key, { node, height: 0 });
      return node;
    }
    // A schema that contains itself meets this stand-in.
    this.made.set(key, { node: lazyNode(() => node), height: 0 });
    const { depth, deepest } = this;
    this.deepest = ++this.depth;
    const node: Node = this.checkedNode(all);
    this.made.set(key, { node, height: this.deepest - depth });
    this.depth = depth;
    this.deepest = Math.max(this.deepest, deepest);
    return node;
  }

  private later(make: () => Conjunction): Node {
    return lazyNode(() => this.kindNode(make()));
  }

  /** The node of a conjunction with no choices. */
  private checkedNode(all: Conjunction): Node {
    const { kind, parts } = all;
    const constants = all.constants();
    if (constants?.size === 0) return neverNode();
    for (const { own } of parts) {
      this.budget -= (own.required?.length ?? 0) + (own.constants?.size ?? 0);
    }
    const formats = all.every("format").flatMap((it) => (it.kinds & kind ? it.node : []));
    const [format] = formats;
    const isAlone = parts.every(({ own }) => Object.keys(own).every((it) => it === "format"));
    if (isAlone && formats.length === 1 && format.domain().kinds === kind) return format;

    const [node, ...checks] = [...new Set(formats), plainNode(all, this)];
    if (constants && kind & OPENERS) checks.push(constantsCheck(constants));
    const isUnique = kind === Kind.ArrayOpen && all.every("uniqueItems").length > 0;
    if (isUnique && !hasPlainItems(all)) checks.push(uniqueItemsCheck());
    return checks.reduce((inner, check) => this.after(check, inner, kind), node);
  }

  /** The same node, for only the values that pass a check. */
  private after(check: Node, node: Node, kind: number, explainers: Node[] = [check, node]): Node {
    const candidates = [{ test: check, reader: node, explainers }];
    return this.trial(kind, candidates, false, node);
  }

  private trial(
    kind: number,
    candidates: Candidate[],
    isExclusive: boolean,
    writer: Node,
    meant?: number,
  ): Node {
    const noteUnchecked = (): void => void this.uncheckedWrites++;
    return trialNode({ kind, candidates, isExclusive, writer, meant, noteUnchecked });
  }

  /** Settles the first choice of a conjunction, and leaves the others to the nodes that follow. */
  private choiceNode(all: Conjunction): Node {
    const [choice, ...others] = all.choices;
    const rest = all.withChoices(others);
    const listed = listedConstants(all.kind, choice);
    if (listed) {
      const schema = new Schema(this.nextId++, true);
      schema.own.constants = listed;
      return this.kindNode(rest.and([schema]));
    }
    if (all.kind !== Kind.ObjectOpen) return this.tryEach(rest, choice)();
    const tag = findTag(rest, choice);
    if (tag) return this.switchOnTag(rest, choice, tag);

    const { discriminator, alternatives } = choice;
    const nodeFor = this.tryEach(rest, choice);
    const general = nodeFor();
    if (!discriminator) return general;
    const indexes = new Map(alternatives.map((alternative, index) => [alternative, index]));
    const variants = Array.from(discriminator.meant, ([name, alternative]) => ({
      tags: [name],
      node: lazyNode(() => nodeFor(indexes.get(alternative))),
    }));
    return taggedNode(discriminator.tag, variants, general, general);
  }

  private switchOnTag(rest: Conjunction, choice: Choice, { name, left, isRequired }: Tag): Node {
    const variants = new Map<string, Variant & { tags: Constant[] }>();
    for (const [value, indexes] of left) {
      const make = (): Conjunction => {
        const alternatives = indexes.map((index) => choice.alternatives[index]);
        if (alternatives.length === 1) return rest.and(alternatives);
        return rest.withChoices([{ ...choice, alternatives }, ...rest.choices]);
      };
      const variant = variants.get(`${indexes}`) ?? { tags: [], node: this.later(make) };
      variants.set(`${indexes}`, variant);
      variant.tags.push(value);
    }
    const untagged = isRequired ? undefined : lazyNode(() => this.tryEach(rest, choice)());
    return taggedNode(name, [...variants.values()], undefined, untagged);
  }

  /**
   * Makes nodes that try each alternative by itself, and then read the value with the `rest`. Choices
   * thus add up, and do not multiply. The argument of the result says which alternative was meant.
   */
  private tryEach(rest: Conjunction, choice: Choice): (meant?: number) => Node {
    const { kind } = rest;
    const { alternatives, keyword } = choice;
    const isAlone = rest.parts.length + rest.choices.length === 0;
    const shared = alternatives.some((it) => it.converts) ? undefined : this.later(() => rest);
    const candidates = alternatives.map((alternative) => {
      const test = this.later(() => Conjunction.of(kind, [alternative]));
      if (isAlone) return { test, reader: test, explainers: [test] };
      const explainer = this.later(() => rest.withChoices([]).and([alternative]));
      const reader = shared ?? this.later(() => rest.and([alternative]));
      return { test, reader, explainers: [explainer] };
    });
    // Only a format makes it matter which alternative writes a value.
    const matters = (it: Choice): boolean => it.alternatives.some((one) => one.hasFormats);
    const writer = matters(choice)
      ? firstOfNode(candidates.map(({ reader }) => reader))
      : this.later(() => rest.withChoices(rest.choices.filter(matters)));
    const isExclusive = keyword === "oneOf";
    return (meant) => {
      const node = this.trial(kind, candidates, isExclusive, writer, meant);
      const { uniqueNames } = this;
      return isExclusive && kind & OPENERS
        ? this.after(uniqueNames, node, kind, [uniqueNames])
        : node;
    };
  }
}
