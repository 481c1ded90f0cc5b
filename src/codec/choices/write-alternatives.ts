// Writing a value with the first of several codecs that accepts it.
//
// An alternative is tried by writing with it. One that fails late has written values that the next
// will come to again. So what each inner `firstOf` chose is remembered, and the next alternative leaves
// a gap for such a value. If it then succeeds, it is written once more, with every choice known.

import { type DeepItem, putDeep } from "../../shared/writing/deep-values.js";
import type { DirectWriter } from "../../shared/writing/direct-writer.js";
import { type ItemKey, isFinal, Refusal } from "../../shared/writing/write-errors.js";
import type { Node } from "../node.js";
import { Memo } from "../reading/memo.js";
import { standIn } from "../wrappers/transform.js";
import { closestRefusal, type Refused } from "./closest-writer.js";
import { countRemembered, RewriteCount } from "./rewrite-limit.js";

/** What one writer knows of the alternatives that it has tried. */
interface Trials {
  /** How many are being tried, one inside another. */
  open: number;
  /** How many gaps have been left. */
  gaps: number;
  /** By the list of alternatives and the value. */
  readonly verdicts: Memo<Verdict>;
}

interface Verdict {
  /** The alternative that fits, or why none does. */
  readonly outcome: Node | Refusal;
  /** How many choices the value needs, for the limit on rewriting. */
  readonly size: number;
}

const trialsOf = /* @__PURE__ */ new WeakMap<DirectWriter, Trials>();

/** How many gaps a writer has left. If this grows while a value is written, its JSON is not yet whole. */
export function gapsLeft(out: DirectWriter): number {
  return trialsOf.get(out)?.gaps ?? 0;
}

export function putAlternatives(
  out: DirectWriter,
  start: number,
  value: unknown,
  depth: number,
  key: ItemKey,
  alternatives: readonly Node[],
): number {
  const trials = trialsOf.get(out) ?? { open: 0, gaps: 0, verdicts: new Memo() };
  trialsOf.set(out, trials);
  const items = attempts(trials, alternatives, value, key);
  if (depth >= out.recursionLimit) return putDeep(out, start, value, depth, undefined, items);
  let stop = start;
  for (const { put, onRefusal } of items) {
    try {
      stop = put(out, start, value, depth, key);
    } catch (thrown) {
      const refusal = out.asRefusal(thrown);
      if (!onRefusal || !(refusal instanceof Refusal) || isFinal(refusal)) throw refusal;
      onRefusal(refusal);
    }
  }
  return stop;
}

/** Yields one way to write a value after another, until one succeeds. Each overwrites the one before. */
function* attempts(
  trials: Trials,
  alternatives: readonly Node[],
  value: unknown,
  key: ItemKey,
): Generator<DeepItem> {
  const known = trials.verdicts.get(alternatives, value);
  const isNested = trials.open > 0;
  if (known) {
    const { outcome, size } = known;
    if (isNested) countRemembered(size);
    if (outcome instanceof Refusal) throw copyOf(outcome);
    if (isNested) trials.gaps++;
    else yield standIn(outcome.put, value, key);
    return;
  }
  const refused: Refused[] = [];
  const count = new RewriteCount();
  for (const node of alternatives) {
    const { gaps } = trials;
    const refusals: Refusal[] = [];
    trials.open++;
    yield { ...standIn(node.put, value, key), onRefusal: (refusal) => refusals.push(refusal) };
    trials.open--;
    count.endAttempt();
    if (refusals.length === 0) {
      if (!isNested && trials.gaps > gaps) {
        yield standIn(node.put, value, key);
        count.endAttempt();
      }
      const size = count.endChoice(value);
      // The choice for a primitive is not remembered. Making it again is cheaper than leaving a gap,
      // for which the whole outer value would have to be written twice.
      if (isNested && Object(value) === value) {
        trials.verdicts.set(alternatives, value, { outcome: node, size });
      }
      return;
    }
    refused.push({ node, refusal: refusals[0] });
  }
  const size = count.endChoice(value);
  const refusal = closestRefusal(refused, value);
  if (isNested) trials.verdicts.set(alternatives, value, { outcome: copyOf(refusal), size });
  throw refusal;
}

/** A refusal gathers steps on its way out, so a remembered one must be a copy. */
function copyOf({ type, reason, options, steps }: Refusal): Refusal {
  const copy = new Refusal(type, reason, options);
  for (const step of steps) copy.steps.push(step);
  return copy;
}
