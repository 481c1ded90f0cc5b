// The two ways in which `encodeStream` writes one of its values.
import { wrongArgument, wrongCall } from "../../core/arguments.js";
import type { Encoder } from "../../core/index.js";
import { DirectWriter } from "../../shared/writing/direct-writer.js";
import { PLAIN_RULES, resolve } from "../../shared/writing/json-form.js";
import { putResolved, putValue } from "../../shared/writing/plain-values.js";
import { type OpenValue, Refusal } from "../../shared/writing/write-errors.js";
import { ignore, isSequence } from "../async/source-reader.js";
import { type InnerSources, isThenable } from "./inner-sources.js";
import { refuseBody, refuseByteChunk, ValueWalk } from "./value-walk.js";

/** Writes a value that must be waited for. It is called again after each promise that it returns. */
export type WaitingWrite = () => Promise<void> | undefined;

/**
 * Writes a value, which has an index unless the values are written as JSON Lines. If that would take
 * waiting, it writes nothing yet, and returns the function that does.
 */
export type WriteOne = (value: unknown, index: number | undefined) => WaitingWrite | undefined;

const MUST_WAIT = "a value must be waited for";

function checkObject(value: object): void {
  refuseBody(value);
  if (!isThenable(value) && !isSequence(value)) return;
  const refusal = new Refusal(TypeError, MUST_WAIT);
  refusal.steps.push({ value, key: undefined });
  throw refusal;
}

/**
 * Follows the rules of `stringifyStream`. Values go to the writer of `stringify`, which is faster, until
 * one turns out to hold a promise or a stream. That one is started again by a walk that can wait. The
 * walk also gets all later values, so that no getter in those is called twice.
 */
export function byStringifyRules(encoder: Encoder, sources: InnerSources, all: unknown): WriteOne {
  const writer = new DirectWriter(encoder, { ...PLAIN_RULES, check: checkObject });
  let hasWaited = false;

  function walk(value: unknown, index: number | undefined, reached: OpenValue[]): WaitingWrite {
    // The walk starts only when the earlier output has been taken, which may be much later.
    sources.lookAhead([value, ...reached.map((step) => step.value)]);
    const valueWalk = new ValueWalk(encoder, sources, value, { index, reached });
    return () => valueWalk.run(Infinity);
  }

  function writeAny(value: unknown, index: number | undefined): WaitingWrite | undefined {
    if (hasWaited) return walk(value, index, []);
    try {
      refuseByteChunk(value);
      if (index === undefined) writer.writeOrRefuse(putValue, value, "");
      else writer.writeOrRefuse(putResolved, resolve(value, index), index);
      return undefined;
    } catch (error) {
      if (!(error instanceof Refusal && error.reason === MUST_WAIT)) {
        throw writer.errorFor(writer.noteStep(error, undefined, index));
      }
      hasWaited = true;
      if (Array.isArray(all)) sources.lookAhead(all);
      return walk(value, index, error.steps.reverse());
    }
  }

  return (value, index) => {
    if (!Number.isFinite(value)) return writeAny(value, index);
    // For a bare number, starting the writer would cost as much as the digits.
    encoder.writeFloat(value as number);
    return undefined;
  };
}

/** Gives each value, once awaited, to the caller's function, which must write whole values at once. */
export function byFunction(
  encoder: Encoder,
  write: (encoder: Encoder, value: never) => unknown,
): WriteOne {
  if (typeof write !== "function") throw wrongArgument("write", "a function", write);
  const { layout } = encoder;

  function writeNow(value: unknown, index: number | undefined): undefined {
    encoder.atomically(() => {
      const result = write(encoder, value as never);
      if (isThenable(result)) {
        Promise.resolve(result).catch(ignore);
        throw wrongCall("write must not be asynchronous");
      }
      if (index === undefined ? !layout.isComplete() : layout.depth !== 1) {
        throw wrongCall("write must end what it starts, and nothing else");
      }
    });
  }

  function writeLater(promise: Promise<unknown>, index: number | undefined): WaitingWrite {
    let arrived: { value: unknown } | undefined;
    const arrival = promise.then((value) => {
      arrived = { value };
    });
    // It may be rejected before the earlier output has been taken.
    arrival.catch(ignore);
    return () => (arrived ? writeNow(arrived.value, index) : arrival);
  }

  return (value, index) =>
    isThenable(value) ? writeLater(Promise.resolve(value), index) : writeNow(value, index);
}
