// Checking the arguments of the functions that make codecs.

import { describe, wrongArgument } from "../core/arguments.js";

/** What `list.map(c.array)` and `Array.from(list, c.array)` pass after each codec. */
export type MapArguments = [index: number, list?: readonly unknown[]];

/**
 * The arguments of a function that takes `count` of them, and needs `required`. Any more are an error,
 * since they would have no effect, unless they are what `map` or `Array.from` passes to its callback.
 */
export function argumentsOf(name: string, args: unknown[], count: number, required = 1): unknown[] {
  const own = required === 1 && isCallback(args) ? args.slice(0, Math.min(count, 1)) : args;
  const extra = own.slice(count).find((argument) => argument !== undefined);
  if (extra === undefined) return own;
  const takes = ["no arguments", "one argument", "two arguments", "three arguments"][count];
  throw new TypeError(`${name} takes ${takes}, got ${count ? "also " : ""}${describe(extra)}`);
}

/**
 * Refuses a call with more than `count` arguments, since the others would have no effect. A function
 * of one argument or none may still be the callback of `map` or `Array.from`.
 *
 * @param args The function's `arguments`, so that its signature need not mention the surplus.
 */
export function checkArguments(name: string, args: IArguments | unknown[], count: number): void {
  if (args.length <= count || (count <= 1 && isCallback(args))) return;
  const extra = [...args].slice(count).find((argument) => argument !== undefined);
  if (extra === undefined) return;
  const takes = ["no arguments", "one argument", "two arguments", "three arguments"][count];
  throw new TypeError(`${name} takes ${takes}, got ${count ? "also " : ""}${describe(extra)}`);
}

/** Checks a call whose second argument is optional, and returns that. The index that `map` passes is none. */
export function secondArgument(name: string, args: IArguments | unknown[]): unknown {
  if (isCallback(args)) return undefined;
  checkArguments(name, args, 2);
  return args[1];
}

/** Whether these are an item and its index, with or without their collection. */
function isCallback(args: IArguments | unknown[]): boolean {
  const [item, index, list] = args;
  if (args.length === 2) return Number.isInteger(index) && (index as number) >= 0;
  const isKey = typeof index === "number" || typeof index === "string";
  return isKey && Object(list) === list && Object(list)[index] === item;
}

export function checkFunction(name: string, value: unknown): (...args: unknown[]) => unknown {
  if (typeof value !== "function") throw wrongArgument(name, "a function", value);
  return value as (...args: unknown[]) => unknown;
}

export function checkString(name: string, value: unknown): string {
  if (typeof value !== "string") throw wrongArgument(name, "a string", value);
  return value;
}
