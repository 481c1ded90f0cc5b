// Why a value cannot be written, and where it is.
//
// Writers keep no path as they go. They throw a `Refusal`, each container that it passes adds a step,
// and `toError` makes the steps into a pointer.
import { describe, printable } from "../core/arguments.js";
import { pointerStep } from "../core/pointer.js";

/** Why a value cannot be written. It never reaches a caller: see {@link toError}. */
export class Refusal {
  /** @param suspectsCycle Whether the value is too deep, for which a cycle may be the real reason. */
  constructor(
    readonly type: ErrorConstructor,
    readonly reason: string,
    readonly options?: ErrorOptions,
    readonly suspectsCycle: boolean = false,
  ) {}
}

/** A value that was being written when an error was thrown. */
export interface Step {
  readonly value: unknown;
  /** The name or index of the item that the error came from, if it came from an item. */
  readonly key: string | number | undefined;
}

/** What a write error was made from. The steps are innermost first. */
export interface Failure {
  readonly refusal: Refusal;
  readonly steps: readonly Step[];
}

/** A `custom` may call another codec. Its errors are remembered, so that their pointers can be extended. */
const failures = /* @__PURE__ */ new WeakMap<object, Failure>();

/** With more steps than this, a `RangeError` may come from a `custom` that has filled the call stack. */
const MANY_STEPS = 256;

/** The refusal of a value that is not what `expected` says. */
export function mismatch(
  expected: string,
  value: unknown,
  type: ErrorConstructor = TypeError,
): Refusal {
  return new Refusal(type, `expected ${expected}, got ${describe(value)}`);
}

export function refuse(expected: string, value: unknown, type?: ErrorConstructor): never {
  throw mismatch(expected, value, type);
}

export function cycleRefusal(): Refusal {
  return new Refusal(TypeError, "cannot write a cycle", undefined, true);
}

/** The text of whatever a user's function has thrown. */
export function reasonOf(thrown: unknown): string {
  const message = typeof thrown === "string" ? thrown : (thrown as Error | undefined)?.message;
  return typeof message === "string" ? message : describe(thrown);
}

/** The failure that stands for what a user's function has thrown. */
export function failureOf(cause: unknown): Failure {
  const type = cause instanceof RangeError ? RangeError : TypeError;
  const known = failures.get(cause as object);
  return known ?? { refusal: new Refusal(type, reasonOf(cause), { cause }), steps: [] };
}

/** The error for the caller, with a pointer. That of a cycle leads to where the cycle first closes. */
export function toError(failure: Failure): Error {
  const { refusal } = failure;
  const path = [...failure.steps].reverse();
  const mayBeOverflow = refusal.type === RangeError && path.length > MANY_STEPS;
  const repeat = refusal.suspectsCycle || mayBeOverflow ? firstRepeat(path) : -1;
  const { type, reason, options } = repeat < 0 ? refusal : cycleRefusal();
  const keys = (repeat < 0 ? path : path.slice(0, repeat)).flatMap(({ key }) => key ?? []);
  const pointer = printable(keys.map(pointerStep).join(""), 200);
  const error = new type(`${reason} (at ${pointer || "the root"})`, options);
  failures.set(error, failure);
  return error;
}

/** The index of the first step whose value is also that of a container around it, or -1. */
function firstRepeat(path: Step[]): number {
  const depths = new Map<unknown, number>();
  let depth = 0;
  return path.findIndex(({ value, key }) => {
    if ((depths.get(value) ?? depth) < depth) return true;
    if (Object(value) === value) depths.set(value, depth);
    if (key !== undefined) depth++;
    return false;
  });
}
