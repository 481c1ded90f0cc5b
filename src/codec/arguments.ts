// Checking the arguments of the functions that make codecs.

import { describe, wrongArgument } from "../core/arguments.js";

/** What `list.map(c.array)` and `Array.from(list, c.array)` pass after each codec. */
export type MapArguments = [index: number, list?: readonly unknown[]];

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

/** Checks a call whose second argument is optional, and returns that. For a callback of `map`, it is absent. */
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

export function checkFunction<F>(name: string, value: F): F {
  if (typeof value !== "function") throw wrongArgument(name, "a function", value);
  return value;
}

export function checkString(name: string, value: unknown): string {
  if (typeof value !== "string") throw wrongArgument(name, "a string", value);
  return value;
}
