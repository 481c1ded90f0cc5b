import { withDefaults, wrongArgument } from "../core/arguments.js";
import type { RawNumber } from "./raw-number.js";

/** A value read from JSON. */
export type JsonValue =
  | null
  | boolean
  | string
  | number
  | bigint
  | RawNumber
  | JsonValue[]
  | { [name: string]: JsonValue };

export type JsonObject = { [name: string]: JsonValue };

export type NumberMode = "auto" | "number" | "raw";

/** How whole values are read. */
export interface ValueOptions {
  /**
   * `"auto"` (default): an integer literal outside the safe range is a `bigint`, any other number a
   * `number`, and overflow is an error. `"number"`: as `JSON.parse`. `"raw"`: a `RawNumber`.
   */
  numbers?: NumberMode | undefined;
}

export const VALUE_DEFAULTS: { numbers: NumberMode } = { numbers: "auto" };

export function numberMode(options: ValueOptions | undefined): NumberMode {
  const { numbers } = withDefaults(VALUE_DEFAULTS, options);
  if (numbers === "auto" || numbers === "number" || numbers === "raw") return numbers;
  throw wrongArgument("numbers", '"auto", "number" or "raw"', numbers, RangeError);
}

/** Whether the second argument of `parse` or `stringify` holds options, which the built-in ones lack. */
export function isOptions(argument: unknown): argument is object {
  return typeof argument === "object" && argument !== null && !Array.isArray(argument);
}
