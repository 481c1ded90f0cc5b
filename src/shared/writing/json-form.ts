// What a plain value stands for in JSON, by the rules of `JSON.stringify`.

import type { Encoder } from "../../core/index.js";
import type { ValueRules } from "./direct-writer.js";
import { type SelfWriting, WRITE_SELF } from "./self-writing.js";
import { type ItemKey, Refusal } from "./write-errors.js";

/** The rules of `stringify` with no replacer. */
export const PLAIN_RULES: ValueRules = {
  refuse: cannotWrite,
  replace: undefined,
  names: undefined,
  check: undefined,
};

function cannotWrite(value: unknown): Refusal {
  if (typeof value === "number") return new Refusal(RangeError, `cannot write ${value}`);
  if (value === undefined) return new Refusal(TypeError, "cannot write undefined");
  const what = typeof value === "object" ? tagOf(value) : typeof value;
  return new Refusal(TypeError, `cannot write a ${what}`);
}

/** Unlike `instanceof`, the tag also knows objects from another realm. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

/** Applies `toJSON`. */
export function resolve(value: unknown, key: ItemKey): unknown {
  if ((typeof value !== "object" && typeof value !== "function") || value === null) return value;
  const { toJSON } = value as { toJSON?: unknown };
  return typeof toJSON !== "function" || WRITE_SELF in value
    ? value
    : toJSON.call(value, String(key));
}

/** Whether a member with this value is left out. An element with it is written as `null`. */
export function isAbsent(value: unknown): boolean {
  return value === undefined || typeof value === "function" || typeof value === "symbol";
}

/** Whether an object brings its own JSON: one of this package's, or a result of `JSON.rawJSON`. */
export function hasOwnJson(value: object): boolean {
  const { isRawJSON } = JSON as { isRawJSON?(value: unknown): boolean };
  return WRITE_SELF in value || isRawJSON?.(value) === true;
}

export function writeOwnJson(encoder: Encoder, value: object): void {
  if (WRITE_SELF in value) (value as SelfWriting)[WRITE_SELF](encoder);
  else encoder.writeRaw((value as { rawJSON: string }).rawJSON);
}

/**
 * The primitive in a wrapper such as `new Number(1)`, and any other object as it is.
 * @throws {Refusal} for a `Map` or a `Set`, whose contents would be lost.
 */
export function unwrap(value: object, rules: ValueRules): unknown {
  const tag = tagOf(value);
  if (tag === "Map" || tag === "Set") throw rules.refuse(value);
  if (tag !== "Number" && tag !== "String" && tag !== "Boolean" && tag !== "BigInt") return value;
  let primitive: unknown;
  try {
    primitive = (globalThis[tag].prototype.valueOf as () => unknown).call(value);
  } catch {
    // It only has the tag of a wrapper.
    return value;
  }
  // As in `JSON.stringify`, these two may have a `valueOf` or a `toString` of their own.
  if (tag === "Number") return Number(value);
  return tag === "String" ? String(value) : primitive;
}
