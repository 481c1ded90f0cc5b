// Checking the arguments of the functions that make codecs.

import { describe, wrongArgument } from "../core/arguments.js";

/** What `list.map(c.array)` passes after each codec. */
export type MapArguments = [index: number, list: readonly unknown[]];

/**
 * The arguments of a function that takes `count` of them. Any more are an error, since they would
 * have no effect, unless they are the index and the list that `map` passes to its callback.
 */
export function argumentsOf(name: string, args: unknown[], count: number): unknown[] {
  const [first, index, list] = args;
  const isIndex = typeof index === "number" || typeof index === "string";
  const isFromMap = isIndex && Object(list)[index] === first && Object(list) === list;
  const own = isFromMap ? [first] : args;
  if (own.length <= count) return own;
  const extra = own.slice(count).find((argument) => argument !== undefined);
  if (extra === undefined) return own;
  const takes = ["no arguments", "one argument", "two arguments", "three arguments"][count];
  throw new TypeError(`${name} takes ${takes}, got ${count ? "also " : ""}${describe(extra)}`);
}

export function checkFunction(name: string, value: unknown): (...args: unknown[]) => unknown {
  if (typeof value !== "function") throw wrongArgument(name, "a function", value);
  return value as (...args: unknown[]) => unknown;
}

export function checkString(name: string, value: unknown): string {
  if (typeof value !== "string") throw wrongArgument(name, "a string", value);
  return value;
}
