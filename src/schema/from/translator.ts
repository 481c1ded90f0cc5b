// Turning schemas into nodes.
//
// A node stands for a set of schemas that must all hold, so `allOf` costs nothing in reading. A schema
// can lead to exponentially many such sets. So nodes are made at once only within a budget that is in
// proportion to the schema, and the rest when a value first needs them.

import {
  ANY_VALUE,
  type Constant,
  firstOfNode,
  kindSwitch,
  lazyNode,
  makeNode,
  type Node,
  nodeOf,
  nullableNode,
  type SchemaTrial,
  taggedNode,
  trialNode,
  unknown,
  type Variant,
} from "../../codec/internal.js";
import { Kind, OPENERS, VALUE_START } from "../../core/kind.js";
import { CONSTANTS } from "../keywords/any/constants.js";
import { advisingOnNull, isMeantToAllowNull } from "../keywords/any/nullable.js";
import { statementOf } from "../keywords/keyword.js";
import { KEYWORDS } from "../keywords/list.js";
import { MEMBERS, NO_MEMBER_RULES } from "../keywords/objects/members.js";
import { stringConjunction } from "../keywords/scalars/number-format.js";
import { ANYTHING, type Choice, type Discriminator, NOTHING, Schema } from "../schema.js";
import { uniqueNamesTest } from "./comparing/unique-names.js";
import { conditionNode } from "./conditions/condition-node.js";
import { passingNode } from "./conditions/verdicts.js";
import { Conjunction, commonKinds, eachKind } from "./conjunction.js";
import { LaterMarks } from "./dropping/later-marks.js";
import { differInMarked, Shadows } from "./dropping/marks.js";
import { outlineOf } from "./dropping/outline.js";
import { trialWriter } from "./dropping/trial-writer.js";
import { forwardingNode, type NodeMaker, NodePlan, neverNode } from "./node-plan.js";
import type { Numbers } from "./reading/schema-reader.js";
import { findTag, listedConstants, selectingTags, type Tag } from "./tags.js";

/** Making and compiling nodes recurses, so after this many levels the next node is lazy. */
const MAX_HEIGHT = 24;
/** The budget counts the schemas that are gathered, and the names and constants that are listed. */
const BASE_BUDGET = 20_000;
const BUDGET_PER_USE = 4;
/** Settling choices one after another copies the list of the others each time, so a longer list is halved. */
const MAX_CHAINED_CHOICES = 16;
/** Choices that convert the value cannot be halved, since all of them together decide how it is read. */
const MAX_CONVERTING_CHOICES = 1000;
/** With more choices than this still to settle, there may be too many combinations to keep a node for each. */
const MAX_KEPT_CHOICES = 2;
/** The room that the node of such a combination takes, with the tests of the next choice. */
const ROOM_PER_COMBINATION = 20;

type TrialParts = Omit<SchemaTrial, "noteUnchecked">;

export class Translator implements NodeMaker {
  /** Whether some node leaves a check to reading. One that has not been made yet is assumed to. */
  mayWriteUnchecked = false;
  /** How often a node has written a value without checking all of it. */
  uncheckedWrites = 0;
  readonly anyValue: Node;
  private madeJudge: Translator | undefined = undefined;
  private readonly made = new Map<string, { node: Node; height: number }>();
  private readonly uniqueNames = uniqueNamesTest();
  private readonly shadows = new Shadows(() => this.blankSchema());
  private readonly laterMarks = new LaterMarks(() => this.blankSchema());
  private readonly requirements = new Map<string, Schema>();
  /** The budget for all the schemas so far, with which a translator that helps starts. */
  private granted = BASE_BUDGET;
  private budget: number;
  /** How much more may be kept of what is made for outcomes, counted as the budget is, and in members. */
  private room: number;
  /** How often `valueNode` has been called. */
  private valueNodes = 0;
  /** The schemas that are made up here count down, and those that are read count up. */
  private nextId = NOTHING.id - 1;
  /** The translator of the codecs themselves, which counts the writes and the schemas of those that help it. */
  private readonly root: Translator;
  /** How many nodes are being made, one inside another. */
  private depth = 0;
  /** The greatest depth that the children of the node being made reach. */
  private deepest = 0;

  /**
   * @param parent For a translator that helps another. If both judge or neither does, it uses that one's nodes.
   * @param isJudge Whether its nodes give only verdicts, and their values are dropped.
   */
  constructor(
    readonly numbers: Numbers,
    private readonly parent?: Translator,
    private readonly isJudge: boolean = false,
  ) {
    this.root = parent?.root ?? this;
    this.budget = this.root.granted;
    this.room = this.budget;
    if (isJudge) this.anyValue = passingNode();
    else this.anyValue = numbers === "raw" ? nodeOf(unknown({ numbers }), "codec") : ANY_VALUE;
  }

  /** Makes room for the nodes of schemas that have just been read. */
  expect(schemas: readonly Schema[]): void {
    const more = schemas.reduce((sum, it) => sum + BUDGET_PER_USE * it.uses.length, 0);
    this.granted += more;
    this.budget = Math.max(this.budget, 0) + more;
    this.room = Math.max(this.room, 0) + more;
    this.madeJudge?.expect(schemas);
  }

  get judge(): Translator {
    const { root } = this;
    root.madeJudge ??= new Translator("raw", root, true);
    return root.madeJudge;
  }

  valueNode(schemas: () => readonly Schema[]): Node {
    const make = (): Node => this.nodeFor(schemas());
    this.valueNodes++;
    return this.budget > 0 && this.depth < MAX_HEIGHT ? make() : this.deferred(make);
  }

  private nodeFor(schemas: readonly Schema[]): Node {
    const kinds = commonKinds(schemas);
    if (kinds === 0) return neverNode();
    const node = this.switchOnKind(schemas, kinds);
    const ignoresNullable = !(kinds & Kind.Null) && schemas.every(isMeantToAllowNull);
    return ignoresNullable ? advisingOnNull(node, kinds) : node;
  }

  private switchOnKind(schemas: readonly Schema[], kinds: number): Node {
    const each = eachKind(kinds).map((kind) =>
      kind === Kind.String ? stringConjunction(schemas) : Conjunction.of(kind, schemas),
    );
    for (const { size } of each) this.budget -= size;
    const isFree = each.every((all) => all.isBlank);
    if (isFree && kinds === VALUE_START) return this.anyValue;
    if (each.length === 1) return this.kindNode(each[0]);
    const [first, second] = each;
    if (each.length === 2 && first.kind === Kind.Null && first.hasOnly(CONSTANTS)) {
      // `kinds` has null only if every `enum` allows it.
      return nullableNode(this.kindNode(second));
    }
    const formatKinds = schemas.reduce((mask, it) => mask | it.formatKinds, 0);
    return kindSwitch(new Map(each.map((all) => [all.kind, this.kindNode(all)])), formatKinds);
  }

  kindNode(all: Conjunction): Node {
    const key = all.key();
    const known = this.madeFor(key);
    if (known) {
      if (this.depth + known.height > 2 * MAX_HEIGHT) return lazyNode(() => known.node);
      this.deepest = Math.max(this.deepest, this.depth + known.height);
      return known.node;
    }
    if (!all.isSettled) {
      if (all.choices.filter(converts).length > MAX_CONVERTING_CHOICES) {
        const count = `more than ${MAX_CONVERTING_CHOICES} of "anyOf" and "oneOf"`;
        throw new TypeError(`${count} that convert formats or drop members apply to one value`);
      }
      this.budget -= all.conditions.length;
      const node = this.deferred(() =>
        all.choices.length > 0 ? this.choiceNode(all) : conditionNode(all, this),
      );
      this.made.set(key, { node, height: 0 });
      return node;
    }
    const { made, depth, deepest } = this;
    const { size } = made;
    this.deepest = ++this.depth;
    try {
      // A schema that contains itself meets this stand-in.
      made.set(key, { node: lazyNode(() => node), height: 0 });
      const node: Node = this.plannedNode(all);
      made.set(key, { node, height: this.deepest - depth });
      return node;
    } catch (error) {
      // What has been made since may lead to the stand-in, and no other codec must get that.
      for (const since of [...made.keys()].slice(size)) made.delete(since);
      throw error;
    } finally {
      this.depth = depth;
      this.deepest = Math.max(this.deepest, deepest);
    }
  }

  private madeFor(key: string): { node: Node; height: number } | undefined {
    const { made, parent, isJudge } = this;
    return made.get(key) ?? (parent?.isJudge === isJudge ? parent.madeFor(key) : undefined);
  }

  /** A new schema that says nothing yet, with an id that no other has. */
  private blankSchema(): Schema {
    return new Schema(this.root.nextId--, true);
  }

  requiring(name: string): Schema {
    const known = this.root.requirements.get(name);
    if (known) return known;
    const schema = this.blankSchema();
    schema.statements.push(statementOf(MEMBERS, { ...NO_MEMBER_RULES, required: [name] }));
    this.root.requirements.set(name, schema);
    return schema;
  }

  byOutcome(make: (passed: number[], nodes: NodeMaker) => Node): (passed: number[]) => Node {
    this.mayWriteUnchecked = true;
    const kept = new Map<string, Node>();
    return (passed) => {
      const key = passed.join();
      const known = kept.get(key);
      if (known) return known;
      // Inputs must not fill the memory with ever new outcomes. So a node now serves one value, uncompiled.
      if (this.room <= 0)
        return makeNode({ ...make(passed, this.temporary()), compileWith: undefined });
      const { valueNodes, budget } = this;
      const node = make(passed, this);
      this.room -= 1 + passed.length + (this.valueNodes - valueNodes) + (budget - this.budget);
      kept.set(key, node);
      return node;
    };
  }

  /** A translator that makes only what is needed, and is dropped with its nodes. */
  private temporary(): Translator {
    const translator = new Translator(this.numbers, this, this.isJudge);
    translator.budget = 0;
    return translator;
  }

  /** A node that is made when a value first needs it. */
  private deferred(make: () => Node): Node {
    this.mayWriteUnchecked = true;
    return lazyNode(make);
  }

  later(make: () => Conjunction): Node {
    return this.deferred(() => this.kindNode(make()));
  }

  /** `later`, for the `rest` together with an alternative that has been chosen. */
  private onceChosen(rest: Conjunction, make: () => Conjunction): Node {
    if (rest.choices.length <= MAX_KEPT_CHOICES) return this.later(make);
    const nodeFor = this.byOutcome((_, nodes) => {
      this.room -= ROOM_PER_COMBINATION;
      return nodes.kindNode(make());
    });
    return forwardingNode(rest.kind, () => nodeFor([]));
  }

  /** The node of a conjunction with no choices or conditions. */
  private plannedNode(all: Conjunction): Node {
    for (const { required } of all.every(MEMBERS)) this.budget -= required.length;
    for (const { size } of all.every(CONSTANTS)) this.budget -= size;
    const plan = new NodePlan(all, this);
    for (const keyword of KEYWORDS) {
      const values = all.every(keyword);
      if (values.length > 0 && !plan.isImpossible) keyword.check(values, plan);
    }
    return plan.build();
  }

  tested(node: Node, test: Node, kind: number, explainers: Node[]): Node {
    return this.trial({ kind, candidates: [{ test, reader: node, explainers }], writer: node });
  }

  withUniqueNames(reader: Node, writer: Node, kind: number): Node {
    // Whoever asks a judge has seen to the names.
    if (this.isJudge || !(kind & OPENERS))
      return this.trial({ kind, candidates: [], otherwise: reader, writer });
    return this.trial({ kind, candidates: [{ test: this.root.uniqueNames, reader }], writer });
  }

  readingBack(reader: Node, writer: Node): Node {
    this.mayWriteUnchecked = true;
    return makeNode({
      ...reader,
      definition: { kind: "schema", reader },
      compileWith: (compiler) => this.readingBack(compiler.node(reader), compiler.node(writer)),
      put: (out, at, value, depth, key) => {
        this.root.uncheckedWrites++;
        return writer.put(out, at, value, depth, key);
      },
    });
  }

  private trial(parts: TrialParts): Node {
    this.mayWriteUnchecked = true;
    return trialNode({ ...parts, noteUnchecked: () => this.root.uncheckedWrites++ });
  }

  /** Settles one choice of a conjunction, and leaves the others to the nodes that follow. */
  private choiceNode(all: Conjunction): Node {
    const plain = all.choices.filter((it) => !converts(it));
    if (plain.length > MAX_CHAINED_CHOICES) return this.halve(all, plain);
    // The marks of an alternative excuse members only from the choices that are settled after its own.
    const choice = all.choices.find(hasMarks) ?? all.choices[0];
    const rest = all.withChoices(all.choices.filter((it) => it !== choice));
    if (all.kind === Kind.ObjectOpen && choice.discriminator?.selectsIn !== undefined)
      return this.selectByTag(rest, choice, choice.discriminator);
    const listed = listedConstants(all.kind, choice);
    if (listed) {
      const schema = this.blankSchema();
      schema.statements.push(statementOf(CONSTANTS, listed));
      return this.kindNode(rest.and([schema]));
    }
    if (all.kind !== Kind.ObjectOpen) return this.tryEach(rest, choice);
    const tag = findTag(rest, choice);
    if (tag) return this.switchOnTag(rest, choice, tag);

    const { discriminator, alternatives } = choice;
    const trial = this.trialOf(rest, choice);
    const general = this.choiceTrial(trial);
    if (!discriminator) return general;
    const indexes = new Map(alternatives.map((alternative, index) => [alternative, index]));
    const variants = Array.from(discriminator.meant, ([name, alternative]) => ({
      tags: [name],
      node: lazyNode(() => this.choiceTrial({ ...trial, meant: indexes.get(alternative) })),
    }));
    return taggedNode(discriminator.tag, variants, general, general);
  }

  /** A tag that the discriminator knows selects its alternative. With any other, the choice is as usual. */
  private selectByTag(rest: Conjunction, choice: Choice, discriminator: Discriminator): Node {
    const hasTag = this.requiring(discriminator.tag);
    const variants = Array.from(selectingTags(choice), ([alternative, tags]) => ({
      tags,
      node: this.onceChosen(rest, () => rest.and([alternative, hasTag])),
    }));
    const plain = { ...choice, discriminator: { ...discriminator, selectsIn: undefined } };
    const usual = this.later(() => rest.withChoices([plain, ...rest.choices]));
    return taggedNode(discriminator.tag, variants, usual, usual);
  }

  /** Makes a separate test of half of the `plain` choices, which convert nothing. */
  private halve(all: Conjunction, plain: Choice[]): Node {
    const half = new Set(plain.slice(0, Math.floor(plain.length / 2)));
    const test = this.later(() => this.root.shadows.of(all).withChoices([...half]));
    const rest = this.later(() => all.withChoices(all.choices.filter((it) => !half.has(it))));
    return this.tested(rest, test, all.kind, [test]);
  }

  private switchOnTag(rest: Conjunction, choice: Choice, { name, left, isRequired }: Tag): Node {
    const variants = new Map<string, Variant & { tags: Constant[] }>();
    // A variant is chosen by its tag, so it must write one, even if a getter gives none the second time.
    const hasTag = isRequired ? ANYTHING : this.requiring(name);
    for (const [value, indexes] of left) {
      const make = (): Conjunction => {
        const alternatives = indexes.map((index) => choice.alternatives[index]);
        if (alternatives.length === 1) return rest.and([...alternatives, hasTag]);
        return rest.withChoices([{ ...choice, alternatives }, ...rest.choices]);
      };
      const variant = variants.get(`${indexes}`) ?? { tags: [], node: this.onceChosen(rest, make) };
      variants.set(`${indexes}`, variant);
      variant.tags.push(value);
    }
    const untagged = isRequired ? undefined : lazyNode(() => this.tryEach(rest, choice));
    return taggedNode(name, [...variants.values()], undefined, untagged);
  }

  private tryEach(rest: Conjunction, choice: Choice): Node {
    return this.choiceTrial(this.trialOf(rest, choice));
  }

  private choiceTrial(trial: TrialParts): Node {
    const node = this.trial(trial);
    if (!trial.isExclusive || !(trial.kind & OPENERS)) return node;
    return this.withUniqueNames(node, node, trial.kind);
  }

  /**
   * The trial that tests each alternative by itself, and then reads the value with the `rest`. So the work
   * for several choices adds up, and does not multiply.
   */
  private trialOf(rest: Conjunction, choice: Choice): TrialParts {
    const shared = converts(choice) ? undefined : this.later(() => rest);
    const isNarrowed = this.numbers === "declared" && converts(choice);
    // An integer that is too large for its declared type still passes the test of that type. The exception is
    // an `anyOf` for the number itself, in which a later alternative may be able to hold it.
    const triesNext = isNarrowed && rest.kind === Kind.Number && choice.keyword === "anyOf";
    const tests = isNarrowed && !triesNext ? this.judge : this;
    const testOf = (alternative: Schema, nodes: NodeMaker): Node =>
      nodes.later(() => this.root.shadows.of(rest).and([alternative]));
    // An explainer keeps the other choices, so that each is explained in turn. Their outcomes multiply.
    const explainerFor = this.byOutcome(([index], nodes) =>
      nodes.kindNode(rest.and([choice.alternatives[index]])),
    );
    const isExclusive = choice.keyword === "oneOf" && !differInMarked(rest, choice);
    const heedsLater = choice.dropsMarked && !isExclusive && !this.isJudge && rest.kind & OPENERS;
    const marked = heedsLater ? choice.alternatives.map((it) => it.hasMarks) : [];
    const lastMarked = marked.lastIndexOf(true);
    const candidates = choice.alternatives.map((alternative, index) => {
      const test = testOf(alternative, tests);
      const isAlone = index >= lastMarked;
      if (rest.isBlank && tests === this && isAlone)
        return { test, reader: test, explainers: [test] };
      const explainer = forwardingNode(rest.kind, () => explainerFor([index]));
      const chosen = (): Conjunction =>
        isAlone ? rest.and([alternative]) : this.withLaterMarks(rest, choice, index);
      const reader = shared ?? this.onceChosen(rest, chosen);
      return { test, reader, explainers: [explainer] };
    });
    return {
      kind: rest.kind,
      candidates,
      isExclusive,
      // A test that refuses a number only because it does not fit would hide that two alternatives match,
      // or for which of them the number is valid.
      exactTests:
        triesNext || (isExclusive && !tests.isJudge)
          ? choice.alternatives.map((it) => testOf(it, this.judge))
          : undefined,
      writer: this.writerOf(rest, choice, candidates),
    };
  }

  /** The `rest` with an alternative, and with the marks of those after it that fit too. */
  private withLaterMarks(rest: Conjunction, { alternatives }: Choice, index: number): Conjunction {
    const chosen = [alternatives[index], ...rest.schemas()];
    const excusing = this.root.shadows.of(rest).parts;
    const later = alternatives.slice(index + 1).filter((it) => it.hasMarks);
    const dropping = later.map((it) => this.root.laterMarks.ifFitting(it, excusing, chosen));
    return rest.and([alternatives[index], ...dropping]);
  }

  /** It matters which alternative writes a value only if they drop members, or have a caller's formats. */
  private writerOf(rest: Conjunction, choice: Choice, candidates: TrialParts["candidates"]): Node {
    const matters = (it: Choice): boolean => hasFormats(it) || drops(rest.kind, it);
    if (!matters(choice)) return this.later(() => rest.withChoices(rest.choices.filter(matters)));
    const first = firstOfNode(candidates.map(({ reader }) => reader));
    if (!drops(rest.kind, choice)) return first;
    // A sketch may have used the format of the wrong alternative. Trying all must not multiply, though.
    const otherwise = hasFormats(choice) && !rest.choices.some(matters) ? first : undefined;
    return trialWriter(candidates, otherwise, () =>
      outlineOf([...choice.alternatives, ...rest.schemas()]),
    );
  }
}

function converts({ alternatives }: Choice): boolean {
  return alternatives.some((it) => it.converts);
}

function hasMarks({ alternatives }: Choice): boolean {
  return alternatives.some((it) => it.hasMarks);
}

function hasFormats({ alternatives }: Choice): boolean {
  return alternatives.some((it) => it.hasFormats);
}

function drops(kind: number, { alternatives }: Choice): boolean {
  return (kind & OPENERS) !== 0 && alternatives.some((it) => it.drops);
}
