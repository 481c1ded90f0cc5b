// The node of a conjunction with conditions: `if`, `not` and the dependencies that are schemas.
//
// Every test is tried first. The branches that they choose are then merged with the rest of the
// conjunction, and that node reads the value. So the work for many conditions adds up, formats in a branch
// convert, and each error is made once, at its place.

import {
  type HeldValue,
  MISS,
  makeNode,
  type Node,
  type ReadTask,
  type TokenReader,
} from "../../../codec/internal.js";
import type { Condition, Schema } from "../../schema.js";
import type { Conjunction } from "../conjunction.js";
import { outlineOf } from "../dropping/outline.js";
import { sketched } from "../dropping/sketch.js";
import type { NodeMaker } from "../node-plan.js";
import { forbiddingNode } from "./forbidden.js";
import { checkingNode, passingNode } from "./verdicts.js";

/** A condition whose test is a schema. */
type Tested = Omit<Condition, "test"> & { readonly test: Schema };

/** @param all Has no choices left. */
export function conditionNode(all: Conjunction, maker: NodeMaker): Node {
  const conditions = all.conditions.flatMap((it) => testedForms(it, all, maker));
  const rest = all.withoutConditions();
  const readerFor = maker.byOutcome((passed, nodes) =>
    branchReader(rest, conditions, passed, nodes),
  );
  const tests = testsOf(conditions, all, maker);
  const shaping = conditions.filter(({ ifMet, ifNot }) => ifMet?.converts || ifNot?.converts);
  const writer = shaping.length > 0 ? branchWriter(rest, shaping, maker) : maker.later(() => rest);
  return maker.withUniqueNames(afterTests(tests, readerFor), writer, all.kind);
}

function testedForms(condition: Condition, all: Conjunction, maker: NodeMaker): Tested[] {
  const { test, ifMet, ifNot } = condition;
  if (typeof test === "string") return [{ ...condition, test: maker.requiring(test) }];
  if (ifMet?.kinds !== 0 || ifNot) return [{ ...condition, test }];
  // To forbid an `anyOf` is to forbid each alternative, and the error can then say which one is at fault.
  const inner = all.blank().and([test]);
  const [choice, ...others] = inner.choices;
  const isOnlyAnyOf =
    choice?.keyword === "anyOf" && others.length === 0 && inner.withChoices([]).isBlank;
  return (isOnlyAnyOf ? choice.alternatives : [test]).map((it) => ({ ...condition, test: it }));
}

function testsOf(conditions: Tested[], all: Conjunction, { judge }: NodeMaker): Node[] {
  return conditions.map(({ test }) => judge.later(() => all.blank().and([test])));
}

/** The branch of each condition, given the indexes of those whose tests have passed. */
function branchesOf(conditions: Tested[], passed: number[]): (Schema | undefined)[] {
  const met = new Set(passed);
  return conditions.map(({ test, ifMet, ifNot }, index) => {
    if (met.has(index)) return ifMet;
    // If nothing else is allowed, the test's own errors say what is wrong.
    return ifNot?.kinds === 0 ? test : ifNot;
  });
}

function branchReader(
  rest: Conjunction,
  conditions: Tested[],
  passed: number[],
  nodes: NodeMaker,
): Node {
  const branches = branchesOf(conditions, passed);
  const possible = branches.filter((it): it is Schema => it !== undefined && it.kinds !== 0);
  const ofOtherKind = possible.find(({ kinds }) => !(kinds & rest.kind));
  if (ofOtherKind) return nodes.valueNode(() => [ofOtherKind]);
  const reader = nodes.kindNode(rest.and(possible));
  const forbidden = conditions.filter((_, index) => branches[index]?.kinds === 0);
  if (forbidden.length === 0) return reader;
  const refusal = forbiddingNode(forbidden.map(({ test }) => rest.blank().and([test])));
  return nodes.tested(reader, refusal, rest.kind, [refusal, reader]);
}

/** Tries every test, and reads the value with the node for their outcome. Only a trial may use it. */
function afterTests(tests: Node[], readerFor: (passed: number[]) => Node): Node {
  function* read(reader: TokenReader, held: HeldValue): ReadTask {
    const toStart = held.mark();
    const passed: number[] = [];
    for (const [index, test] of tests.entries()) {
      if ((yield* held.attempt(reader, test)) === MISS) continue;
      passed.push(index);
      toStart();
      reader.calls.rewind();
    }
    return yield* held.remember(reader, readerFor(passed));
  }
  return checkingNode({
    compileWith: (compiler) =>
      afterTests(tests.map(compiler.node), (passed) => compiler.node(readerFor(passed))),
    read: (reader) => reader.defer(read(reader, reader.held as HeldValue)),
    take(from, entry) {
      const passed: number[] = [];
      for (let index = 0; index < tests.length; index++)
        if (from.attemptAlternative(tests[index], entry) !== MISS) passed.push(index);
      return readerFor(passed).take(from, entry);
    },
  });
}

/**
 * Writes a value whose branches have formats or drop members. The tests need JSON, which only the right
 * branches can write, so they judge a sketch of the value. Reading back has the last word.
 */
function branchWriter(rest: Conjunction, conditions: Tested[], maker: NodeMaker): Node {
  const schemas = conditions.flatMap((it) => [it.test, it.ifMet ?? [], it.ifNot ?? []].flat());
  const outline = outlineOf([...rest.parts, ...schemas]);
  const tests = testsOf(conditions, rest, maker);
  const writerFor = maker.byOutcome((passed, nodes) => {
    const branches = branchesOf(conditions, passed);
    return nodes.kindNode(
      rest.and(branches.flatMap((it) => (it && it.kinds & rest.kind ? it : []))),
    );
  });
  return makeNode({
    ...passingNode(),
    put(out, at, value, depth, key) {
      const { passes } = sketched(out, value, outline);
      const passed = tests.flatMap((test, index) => (passes(test) ? index : []));
      return writerFor(passed).put(out, at, value, depth, key);
    },
  });
}
