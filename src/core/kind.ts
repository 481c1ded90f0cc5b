import { wrongArgument } from "./arguments.js";

/** The kinds of token. Each is one bit, so kinds combine into masks with `|`. */
export const Kind = /* @__PURE__ */ Object.freeze({
  Invalid: 0,
  EOF: 1,
  Null: 2,
  Bool: 4,
  Number: 8,
  String: 16,
  Name: 32,
  ObjectOpen: 64,
  ObjectClose: 128,
  ArrayOpen: 256,
  ArrayClose: 512,
} as const);

/** One kind of token. */
export type Kind = (typeof Kind)[keyof typeof Kind];

/** Each kind is a type too, as the member of an enum would be. */
export declare namespace Kind {
  type Invalid = typeof Kind.Invalid;
  type EOF = typeof Kind.EOF;
  type Null = typeof Kind.Null;
  type Bool = typeof Kind.Bool;
  type Number = typeof Kind.Number;
  type String = typeof Kind.String;
  type Name = typeof Kind.Name;
  type ObjectOpen = typeof Kind.ObjectOpen;
  type ObjectClose = typeof Kind.ObjectClose;
  type ArrayOpen = typeof Kind.ArrayOpen;
  type ArrayClose = typeof Kind.ArrayClose;
}

/** The mask `Null | Bool | Number | String`. */
export const SCALAR: number = 0b00_0001_1110;

/** The mask of every kind that can start a value: `SCALAR | ObjectOpen | ArrayOpen`. */
export const VALUE_START: number = 0b01_0101_1110;

/** The mask `ObjectOpen | ArrayOpen`. */
export const OPENERS: number = 0b01_0100_0000;

/** The mask `ObjectClose | ArrayClose`. */
export const CLOSERS: number = 0b10_1000_0000;

const NAMES = ["eof", "null", "bool", "number", "string", "name", "{", "}", "[", "]"];

/**
 * Names a kind, or each kind in a mask.
 *
 * @example kindName(Kind.Number | Kind.String) // "number or string"
 */
export function kindName(mask: number): string {
  return isMask(mask) ? NAMES.filter((_, bit) => mask & (1 << bit)).join(" or ") : "<invalid>";
}

/** Throws a `RangeError` unless a caller's `mask` is made of kinds. */
export function checkMask(mask: number): void {
  if (!isMask(mask)) throw wrongArgument("mask", "one or more kinds", mask, RangeError);
}

/** Whether the value holds at least one kind and nothing else. */
function isMask(mask: number): boolean {
  return mask !== 0 && (mask & 0b11_1111_1111) === mask;
}

/** The reason given by every "unexpected-kind" error. */
export function kindMismatch(mask: number, found: Kind): string {
  return `expected ${mask === VALUE_START ? "a value" : kindName(mask)}, found ${kindName(found)}`;
}
