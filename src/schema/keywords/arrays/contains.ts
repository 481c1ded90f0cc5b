// `contains`, with `minContains` and `maxContains`.

import {
  arrayLength,
  counted,
  type HeldValue,
  listOf,
  MISS,
  miss,
  type Node,
  type ReadTask,
  type TokenReader,
} from "../../../codec/internal.js";
import { printable } from "../../../core/arguments.js";
import { Entry, entryAfter } from "../../../core/internal.js";
import { Kind, OPENERS } from "../../../core/kind.js";
import { stringify } from "../../../value/stringify.js";
import { checkingNode } from "../../from/conditions/verdicts.js";
import { ANY_OUTPUT } from "../../from/node-plan.js";
import type { Schema } from "../../schema.js";
import { CONSTANTS, type Constants } from "../any/constants.js";
import type { Keyword } from "../keyword.js";
import { readSize } from "../sizes.js";

interface Contains {
  readonly test: Schema;
  readonly least: number;
  readonly most: number;
  /** Whether `unevaluatedItems` spares the elements that pass the test, as it does since draft 2020-12. */
  readonly evaluates: boolean;
}

/** A `Contains` with the node of its test. */
type Count = Contains & { readonly node: Node };

export const CONTAINS: Keyword<Contains> = {
  read(from) {
    const test = from.testChild("contains");
    if (!test) return undefined;
    const least = readSize(from, "minContains") ?? 1;
    const most = readSize(from, "maxContains") ?? Infinity;
    return { test, least, most, evaluates: from.mayBe("draft-2020-12", "openapi-3.0") };
  },
  kinds: ({ least, most }) => (least > 0 || most < Infinity ? Kind.ArrayOpen : 0),
  check(all, plan) {
    const { judge } = plan.nodes;
    plan.tests.push(
      countTest(all.map((it) => ({ ...it, node: judge.valueNode(() => [it.test]) }))),
    );
    plan.needsUniqueNames = all.some(({ test }) => test.kinds & OPENERS);
  },
  spell({ test, least, most }, to) {
    // A loosened test would count too many.
    const hasMost = most < Infinity && to.target === "draft-2020-12" && to.isExact(test);
    if (least === 0 && !hasMost) return {};
    const contains = to.subschema(test);
    if (to.target === "openapi-3.0") return { not: { type: "array", items: { not: contains } } };
    const hasLeast = least !== 1 && to.target === "draft-2020-12";
    return {
      contains,
      ...(hasLeast && { minContains: least }),
      ...(hasMost && { maxContains: most }),
    };
  },
  // The older targets cannot count.
  isLoosened: ({ least, most }, target) =>
    target !== "draft-2020-12" && (least > 1 || most < Infinity),
};

function countTest(counts: Count[]): Node {
  function* read(reader: TokenReader, held: HeldValue): ReadTask {
    const toStart = held.mark();
    const reported = new Set<string>();
    for (const count of counts) {
      toStart();
      reader.calls.rewind();
      const opener = held.decoder.read();
      let found = 0;
      let extra = opener;
      for (
        let first = held.decoder.peek();
        first.kind !== Kind.ArrayClose;
        first = held.decoder.peek()
      ) {
        if ((yield* held.attempt(reader, count.node)) === MISS) reader.skip();
        else if (found++ === count.most) extra = first;
      }
      held.decoder.next();
      if (found >= count.least && found <= count.most) continue;
      const reason = countReason(count, found);
      if (!reported.has(reason)) reader.refuseSize(extra, reason);
      reported.add(reason);
    }
    return undefined;
  }
  return checkingNode({
    compileWith: (compiler) =>
      countTest(counts.map((it) => ({ ...it, node: compiler.node(it.node) }))),
    read: (reader) => reader.defer(read(reader, reader.held as HeldValue)),
    take(from, opener) {
      const length = arrayLength(from, opener);
      for (const { node, least, most } of counts) {
        const enough = most < Infinity ? most + 1 : least;
        let found = 0;
        let entry = opener + Entry.Words;
        for (let index = 0; index < length && found < enough; index++) {
          if (from.attemptAlternative(node, entry) !== MISS) found++;
          entry = entryAfter(from.words, entry);
        }
        if (found < least || found > most) miss();
      }
    },
  });
}

function countReason({ test, least, most }: Contains, found: number): string {
  const limit =
    found > most ? `at most ${counted(most, "element")}` : `at least ${counted(least, "element")}`;
  const [only, ...others] = test.statements;
  const isListed = only?.keyword === CONSTANTS && others.length === 0 && test.kinds !== 0;
  const show = (value: unknown): string => printable(stringify(value, ANY_OUTPUT));
  const sort = isListed
    ? `equal to ${listOf([...(only.value as Constants).values()], show)}`
    : 'matching the schema of "contains"';
  return `expected ${limit} ${sort}, found ${found}`;
}
