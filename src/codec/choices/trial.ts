// Reading a value by trial: tests are tried on it, and their outcome says which node reads it. This is
// the one loop behind `firstOf` and the choices and conditions of a schema.

import type { Token } from "../../core/index.js";
import type { Node } from "../node.js";
import { HeldValue, sharedValueOf } from "../reading/held-value.js";
import { Survey } from "../reading/survey.js";
import { MISS, miss, type TapeReader } from "../reading/tape-reader.js";
import type { ReadTask, TokenReader } from "../reading/token-reader.js";

export interface Candidate {
  /** Accepts the values that this candidate is for. */
  readonly test: Node;
  /** Reads such a value, and its errors are the trial's. If it is `test` itself, the value is read once. */
  readonly reader: Node;
  /** Each makes errors, if no test passes and this candidate was meant. If none does, the test makes its own. */
  readonly explainers?: readonly Node[] | undefined;
}

/**
 * The first candidate whose test passes reads the value. With no candidates, a trial only holds the
 * value for its `otherwise`, which may then read it more than once.
 */
export interface Trial {
  readonly candidates: readonly Candidate[];
  /** Reads a value that passes no test. Without it, such a value is refused. */
  readonly otherwise?: Node | undefined;
  /** Whether it is an error for two tests to pass. */
  readonly isExclusive?: boolean | undefined;
  /** The index of the candidate that was meant. Without it, that is the one that comes closest. */
  readonly meant?: number | undefined;
  /** For each candidate, a test that refuses no number as unfit. They are tried once some node has done that. */
  readonly exactTests?: readonly Node[] | undefined;
}

/** The parts of a node that read. */
export type Reading = Pick<Node, "read" | "take" | "needsDecoder">;

export function readingByTrial(trial: Trial): Reading {
  const nodes = trial.candidates.flatMap(({ test, reader }) => [test, reader]);
  const reading: Reading = {
    needsDecoder: [...nodes, trial.otherwise].some((node) => node?.needsDecoder),
    read: (reader) => whileHeld(reader, (held) => readTrial(reader, held, reading, trial)),
    take: (from, entry) => takeTrial(from, entry, trial),
  };
  return reading;
}

/**
 * Runs a task on the value that comes next, which it may read more than once. The outermost call
 * checks the syntax of the whole value, and of chunked input holds at most `maxTokenBytes`.
 */
export function whileHeld(reader: TokenReader, makeTask: (held: HeldValue) => ReadTask): unknown {
  let held = reader.held ?? sharedValueOf(reader.decoder);
  if (!held) {
    const start = reader.decoder.offset;
    held = new HeldValue(reader.decoder.extract());
    reader.calls.begin(start, reader.decoder.offset);
  }
  const place = { decoder: held.decoder, held, name: reader.name };
  return reader.defer(reader.readFrom(place, () => makeTask(place.held)));
}

function takeTrial(from: TapeReader, entry: number, trial: Trial): unknown {
  from.checkHeld(entry);
  let chosen: Candidate | undefined;
  let value: unknown = MISS;
  for (const candidate of trial.candidates) {
    const result = from.attemptAlternative(candidate.test, entry);
    if (result === MISS) continue;
    if (chosen) miss();
    chosen = candidate;
    value = result;
    if (!trial.isExclusive) break;
  }
  const next = chosen?.reader ?? trial.otherwise;
  if (next && next !== chosen?.test) value = from.attemptAlternative(next, entry);
  return value === MISS ? miss() : value;
}

function* readTrial(reader: TokenReader, held: HeldValue, whole: Reading, trial: Trial): ReadTask {
  const { candidates, isExclusive } = trial;
  const toStart = held.mark();
  function rewind(): void {
    toStart();
    reader.calls.rewind();
  }
  const first = held.decoder.read();
  const taken = reader.takeContainer(whole);
  if (taken !== MISS) return taken;
  toStart();

  let chosen: Candidate | undefined;
  let matches = 0;
  for (const candidate of candidates) {
    const result = yield* held.attempt(reader, candidate.test);
    if (result === MISS) continue;
    if (!isExclusive && candidate.reader === candidate.test && !reader.survey) return result;
    chosen ??= candidate;
    rewind();
    if (++matches > 1 || !isExclusive) break;
  }
  let meant = candidates.length === 1 ? 0 : trial.meant;
  if (reader.hasRefusedUnfit && trial.exactTests) {
    matches = 0;
    for (const [index, test] of trial.exactTests.entries()) {
      if ((yield* held.attempt(reader, test)) === MISS) continue;
      if (matches++ === 0) meant = index;
      rewind();
    }
  }
  // Reading goes on after an overlap, since what stands beside the choice may have errors of its own.
  if (isExclusive && matches > 1) refuseOverlap(reader, first);
  const next = chosen?.reader ?? trial.otherwise;
  if (next) return yield* held.remember(reader, next);
  if (reader.isTrying) miss();

  // Reading once more makes the errors of the candidate that was meant.
  if (meant === undefined) {
    const surveys: Survey[] = [];
    for (const { test } of candidates) {
      surveys.push((yield* held.survey(reader, test)).survey);
      rewind();
    }
    meant = Survey.closest(surveys);
  }
  const { test, explainers = [] } = candidates[meant];
  const { errorCount } = reader;
  for (const explainer of explainers) {
    rewind();
    yield* held.remember(reader, explainer);
  }
  // An explainer may know of an excuse that the test lacks. The value must not be lost without an error.
  if (reader.errorCount === errorCount) {
    rewind();
    yield* held.remember(reader, test);
  }
  return undefined;
}

/** Reports that two tests of an exclusive trial have passed. Several trials of one value say it once. */
function refuseOverlap(reader: TokenReader, first: Token): void {
  if (reader.makesErrors) {
    if (reader.overlapAt === first.pos) return;
    reader.overlapAt = first.pos;
  }
  reader.refuse(first, 'more than one schema of a "oneOf" accepts the value');
}
