// The node that tries other nodes on a value before it reads it. It serves `anyOf` and `oneOf` where no
// tag decides, and the few checks that need a reading of their own.

import { fixedDomain, makeNode, type Node, ValueType } from "../node.js";
import { type HeldValue, whileHeld } from "../reading/held-value.js";
import { giveUp, MISS, miss, type TapeReader } from "../reading/tape-reader.js";
import { Miss, type ReadTask, type TokenReader, taskOf } from "../reading/token-reader.js";

export interface Candidate {
  /** Accepts the values that this candidate is for. */
  readonly test: Node;
  /** Reads such a value. If it is `test` itself, the value is not read again. */
  readonly reader: Node;
  /** Each makes errors, if no test passes and this candidate was meant. The first must make one. */
  readonly explainers: readonly Node[];
}

export interface Trial {
  readonly kind: number;
  readonly candidates: readonly Candidate[];
  /** Whether it is an error for two tests to pass. */
  readonly isExclusive: boolean;
  /** The index of the candidate that was meant. Without it, that is the one that got furthest. */
  readonly meant?: number | undefined;
  /** Writes every valid value. It need not refuse all others. */
  readonly writer: Node;
  /** Says that what is being written has yet to be checked. */
  readonly noteUnchecked: () => void;
}

/** Trials on the tape call each other, and a schema may nest any number of them on one value. */
const MAX_OPEN_TAKES = 100;
let openTakes = 0;

export function trialNode(trial: Trial): Node {
  const { kind, candidates, writer, noteUnchecked } = trial;
  const node: Node = makeNode({
    definition: { kind: "schema" },
    domain: fixedDomain(kind, ValueType.Opaque),
    compileWith: (compiler) =>
      trialNode({
        ...trial,
        writer: compiler.node(writer),
        candidates: candidates.map(({ test, reader, explainers }) => ({
          test: compiler.node(test),
          reader: compiler.node(reader),
          explainers: explainers.map(compiler.node),
        })),
      }),
    read: (reader) =>
      reader.peek(kind) && whileHeld(reader, (held) => readTrial(reader, held, node, trial)),
    take(from, entry) {
      if (openTakes >= MAX_OPEN_TAKES) giveUp();
      openTakes++;
      try {
        return takeTrial(from, entry, trial);
      } finally {
        openTakes--;
      }
    },
    put(out, at, value, depth, key) {
      noteUnchecked();
      return writer.put(out, at, value, depth, key);
    },
  });
  return node;
}

function takeTrial(from: TapeReader, entry: number, { candidates, isExclusive }: Trial): unknown {
  from.checkHeld(entry);
  let chosen: Candidate | undefined;
  let value: unknown = MISS;
  for (const candidate of candidates) {
    const result = from.attemptAlternative(candidate.test, entry);
    if (result === MISS) continue;
    if (chosen) miss();
    chosen = candidate;
    value = result;
    if (!isExclusive) break;
  }
  if (chosen && chosen.reader !== chosen.test)
    value = from.attemptAlternative(chosen.reader, entry);
  return value === MISS ? miss() : value;
}

function* readTrial(reader: TokenReader, held: HeldValue, node: Node, trial: Trial): ReadTask {
  const { candidates, isExclusive, meant } = trial;
  const toStart = held.mark();
  function rewind(): void {
    toStart();
    reader.calls.rewind();
  }
  held.decoder.next();
  const first = held.decoder.last();
  const taken = reader.takeContainer(node);
  if (taken !== MISS) return taken;

  let chosen: Candidate | undefined;
  let best = candidates[0];
  let furthest = new Miss(-1);
  for (const candidate of candidates) {
    rewind();
    const result = yield* held.attempt(reader, candidate.test);
    if (result instanceof Miss) {
      if (result.reached > furthest.reached) [best, furthest] = [candidate, result];
    } else if (chosen) {
      return reader.refuse(first, 'more than one schema of a "oneOf" accepts the value');
    } else {
      chosen = candidate;
      if (!isExclusive) break;
    }
  }
  if (chosen) {
    rewind();
    return yield* held.remember(reader, chosen.reader);
  }
  if (reader.isTrying) throw furthest;
  for (const explainer of (meant === undefined ? best : candidates[meant]).explainers) {
    rewind();
    yield* taskOf(reader, explainer.read);
  }
  return undefined;
}
