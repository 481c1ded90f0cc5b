// Why a value cannot be written, and where it is.
//
// Writers keep no path as they go. They throw a `Refusal`, each container that it passes adds a step,
// and `toError` makes the steps into a pointer.

import { describe, printable } from "../../core/arguments.js";
import { pointerStep } from "../../core/pointer.js";
import { explain, type Reason } from "../../core/reason.js";
import { createError } from "../../core/trace.js";
import { PatternOverflow } from "../pattern-overflow.js";

/** A member's name or an element's index. */
export type ItemKey = string | number;

/** A value that was being written when a refusal was thrown. */
export interface OpenValue {
  readonly value: unknown;
  /** The item that the refusal came from, if it came from an item. */
  readonly key: ItemKey | undefined;
}

/** Why a value cannot be written. It never reaches a caller, and so needs no stack trace. */
export class Refusal {
  /** The way to the value, innermost first. */
  readonly steps: OpenValue[] = [];
  /** What the message starts with, such as the name of a protobuf field. */
  subject: string | undefined = undefined;

  constructor(
    readonly type: ErrorConstructor,
    readonly reason: Reason,
    public options?: ErrorOptions,
  ) {}
}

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

/** The text of whatever a user's function has thrown. */
export function reasonOf(thrown: unknown): string {
  const message = typeof thrown === "string" ? thrown : (thrown as Error | undefined)?.message;
  return typeof message === "string" ? message : describe(thrown);
}

/** The refusal that stands for what a user's function has thrown. */
export function refusalCausedBy(cause: unknown): Refusal {
  return new Refusal(cause instanceof RangeError ? RangeError : TypeError, reasonOf(cause), {
    cause,
  });
}

const CYCLE = "cannot write a cycle";

/**
 * Notes that `value` is open inside `level` others, which `ancestors` holds from the outermost on.
 * @throws {Refusal} soon after some object is open more than `timesAllowed` times.
 */
export function checkCycle(
  ancestors: unknown[],
  level: number,
  value: unknown,
  timesAllowed: number,
): void {
  ancestors[level] = value;
  // A cycle makes the ancestors periodic, so the last soon equals the middle one (Floyd's method).
  if (level > 0 && ancestors[level >> 1] === value) countRepeats(ancestors, level, timesAllowed);
}

function countRepeats(ancestors: unknown[], level: number, timesAllowed: number): void {
  const value = ancestors[level];
  if (Object(value) !== value) return;
  const times = ancestors.slice(0, level + 1).filter((other) => other === value).length;
  if (times <= timesAllowed) return;
  const refusal = new Refusal(TypeError, CYCLE);
  refusal.steps.push({ value, key: undefined });
  throw refusal;
}

/** Whether a refusal is of a cycle or of a limit, so that no other alternative is tried. */
export function isFinal({ reason, options }: Refusal): boolean {
  if (options?.cause instanceof PatternOverflow) return true;
  return typeof reason === "string" ? reason === CYCLE : reason.option === "maxDepth";
}

/** The error for the caller, whose message ends with the pointer of the value. */
export function toError(refusal: Refusal): Error {
  const path = [...refusal.steps].reverse();
  const option = typeof refusal.reason === "string" ? undefined : refusal.reason.option;
  // A cycle is noticed late, or as too much depth. The pointer leads to where it first closes.
  const repeat = isFinal(refusal) ? firstRepeat(path) : -1;
  const keys = (repeat < 0 ? path : path.slice(0, repeat)).flatMap(({ key }) => key ?? []);
  const pointer = printable(keys.map(pointerStep).join(""), 200);
  const subject = refusal.subject === undefined ? "" : `${refusal.subject}: `;
  // A subject already says what the root is.
  const place = pointer || !subject ? ` (at ${pointer || "the root"})` : "";
  if (repeat >= 0) return createError(TypeError, subject + CYCLE + place);
  const error = createError(
    refusal.type,
    subject + explain(refusal.reason) + place,
    refusal.options,
  );
  return option === undefined ? error : Object.assign(error, { option });
}

/** The index of the first step whose value is also that of a container around it, or -1. */
function firstRepeat(path: OpenValue[]): number {
  const depths = new Map<unknown, number>();
  let depth = 0;
  return path.findIndex(({ value, key }) => {
    if ((depths.get(value) ?? depth) < depth) return true;
    if (Object(value) === value) depths.set(value, depth);
    if (key !== undefined) depth++;
    return false;
  });
}
