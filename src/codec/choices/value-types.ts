// Telling values apart by their type, as `union` and `firstOf` do in writing.

import { isBytes } from "../../core/arguments.js";
import { Kind } from "../../core/kind.js";
import { hasOwnJson, tagOf } from "../../shared/writing/json-form.js";
import { refuse } from "../../shared/writing/write-errors.js";
import { RawNumber } from "../../value/raw-number.js";
import { ValueType } from "../node.js";

/** The names of the types, in the order of their bits. */
const TYPE_NAMES = [
  "the values of a transform",
  "null",
  "a boolean",
  "a number",
  "a bigint",
  "a string",
  "an array",
  "an object",
  "a Date",
  "a Uint8Array",
  "a RawNumber",
  "a Map",
  "a Set",
];

export function typeNames(types: number): string {
  return TYPE_NAMES.filter((_, place) => types & (1 << place)).join(" or ");
}

export function refuseType(types: number, value: unknown): never {
  return refuse(typeNames(types), value);
}

/** Unlike `instanceof`, this also knows a date from another realm. */
export function isDate(value: unknown): value is Date {
  return value instanceof Date || tagOf(value) === "Date";
}

const BOXES = ["Number", "String", "Boolean", "BigInt", "Symbol"];

/** Whether an object stands for other JSON than its properties, as `new Number(5)` and raw JSON do. */
export function isWrapper(value: object): boolean {
  return value.constructor !== Object && (hasOwnJson(value) || BOXES.includes(tagOf(value)));
}

/** The type of a value. A `Map` or a `Set` is just an object unless its own type is among `types`. */
export function typeOf(value: unknown, types: number): ValueType {
  if (typeof value === "string") return ValueType.String;
  if (typeof value === "number") return ValueType.Number;
  if (typeof value === "boolean") return ValueType.Boolean;
  if (typeof value === "bigint") return ValueType.BigInt;
  if (typeof value !== "object") return ValueType.Opaque;
  if (value === null) return ValueType.Null;
  if (Array.isArray(value)) return ValueType.Array;
  if (value.constructor === Object) return ValueType.Object;
  if (value instanceof RawNumber) return ValueType.RawNumber;
  if (isBytes(value)) return ValueType.Bytes;
  if (isDate(value)) return ValueType.Date;
  if (types & ValueType.Map && tagOf(value) === "Map") return ValueType.Map;
  if (types & ValueType.Set && tagOf(value) === "Set") return ValueType.Set;
  return isWrapper(value) ? ValueType.Opaque : ValueType.Object;
}

/** The kind of token that a JSON value starts with. */
export function kindOf(value: unknown): number {
  if (typeof value === "string") return Kind.String;
  if (typeof value === "number" || typeof value === "bigint") return Kind.Number;
  if (typeof value === "boolean") return Kind.Bool;
  if (value === null) return Kind.Null;
  if (Array.isArray(value)) return Kind.ArrayOpen;
  return value instanceof RawNumber ? Kind.Number : Kind.ObjectOpen;
}
