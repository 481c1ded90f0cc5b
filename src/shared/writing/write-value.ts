// Plain values to an encoder, with errors that say where in the value they are.
import { printable } from "../../core/arguments.js";
import type { Encoder } from "../../core/index.js";
import { pointerStep } from "../../core/pointer.js";
import { hasOwnJson, isAbsent, Refusal, resolve, writeOwnJson } from "./json-form.js";
import { type Frame, ValueWriter } from "./value-writer.js";

/**
 * Writes a value. With `index`, it is that element of an array which the caller has opened.
 * After an error, the caller must discard the encoder or restore it.
 */
export function writeWhole(
  encoder: Encoder,
  value: unknown,
  index?: number,
  writer: ValueWriter = new ValueWriter(encoder),
): void {
  try {
    const resolved = resolve(value, index ?? "");
    if (index === undefined) requirePresent(resolved);
    writeResolved(encoder, writer, resolved);
  } catch (error) {
    throw withPlace(error, encoder, writer.frames, index === undefined ? "" : pointerStep(index));
  }
}

/** Refuses a top-level value that has no JSON form. */
export function requirePresent(value: unknown): void {
  if (!isAbsent(value)) return;
  const what = value === undefined ? "undefined" : `a ${typeof value}`;
  throw new Refusal(`cannot write ${what}`, TypeError);
}

/** Writes a value to which `toJSON` has been applied. */
export function writeResolved(encoder: Encoder, writer: ValueWriter, value: unknown): void {
  const isInstance = typeof value === "object" && value !== null && value.constructor !== Object;
  if (isInstance && hasOwnJson(value)) {
    writeOwnJson(encoder, value);
    return;
  }
  const { layout } = encoder;
  const { length } = layout;
  const stop = writer.put(layout.beginValue(0), value);
  if (layout.length !== length) throw new TypeError("a getter or toJSON wrote to the encoder");
  layout.endValue(stop);
}

/** An open container, and the item in it that was being written. */
export type Place = Pick<Frame, "container" | "names" | "index">;

/** Gives one of this package's own errors a pointer. One from a getter or `toJSON` passes unchanged. */
export function withPlace(
  error: unknown,
  encoder: Encoder,
  frames: Place[],
  root: string,
): unknown {
  const isOurs = error instanceof Refusal || error === encoder.layout.refusal;
  return isOurs && error ? locate(error as Error, frames, root) : error;
}

function locate(error: Error, frames: Place[], root: string): Error {
  const seen = new Set<object>();
  let pointer = root;
  for (const { container, names, index } of frames) {
    // A cycle is noticed late, or as too much depth. Name the place where it first closes.
    if (seen.has(container)) return placed(TypeError, "cannot write a cycle", pointer);
    seen.add(container);
    if (index >= 0) pointer += pointerStep(names ? names[index] : index);
  }
  if (error instanceof Refusal) return placed(error.type, error.message, pointer);
  // This keeps the option that the encoder's error advises.
  return Object.assign(placed(RangeError, error.message, pointer), error);
}

function placed(type: ErrorConstructor, reason: string, pointer: string): Error {
  return new type(`${reason} (at ${printable(pointer, 200) || "the root"})`);
}
