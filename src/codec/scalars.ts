// Strings, booleans and constants, and what all codecs of one token share.

import { describe, wrongArgument } from "../core/arguments.js";
import { putLiteral } from "../core/bytes/write-literal.js";
import { Room } from "../core/bytes/write-number.js";
import type { ErrorCode } from "../core/error.js";
import type { Token } from "../core/index.js";
import { entryNumber, entryText, Head } from "../core/internal.js";
import { Kind } from "../core/kind.js";
import type { DirectWriter } from "../shared/writing/direct-writer.js";
import { putResolved } from "../shared/writing/plain-values.js";
import { putString, room } from "../shared/writing/put-tokens.js";
import { refuse } from "../shared/writing/write-errors.js";
import { type Codec, toCodec } from "./codec.js";
import {
  type Domain,
  fixedDomain,
  type HotPaths,
  makeNode,
  type Node,
  type PutShort,
  ValueType,
} from "./node.js";
import type { NumberRule } from "./number-rule.js";
import { headAt, miss, type TapeReader } from "./reading/tape-reader.js";

/** A kind of value that is one token. */
export interface Scalar extends Domain, HotPaths {
  /** The value of a token of the right kind, or `undefined` if it has none. */
  readonly fromToken: (token: Token) => unknown;
  /** What the error for a token with no value says was expected. */
  readonly expected: string;
  /** The code of that error. The default is "invalid-value". */
  readonly code?: (token: Token) => ErrorCode;
  /** These two are as in a `Node`. */
  readonly putShort?: PutShort;
  readonly numberRule?: NumberRule;
}

export function scalarNode(scalar: Scalar): Node {
  const { kinds, types, fromToken, expected, code } = scalar;
  return makeNode({
    ...scalar,
    domain: fixedDomain(kinds, types),
    read(reader) {
      const token = reader.read(kinds);
      const value = fromToken(token);
      if (value !== undefined) return value;
      throw reader.decoder.error(
        `expected ${expected}, found ${describeToken(token)}`,
        token,
        code?.(token),
      );
    },
  });
}

/** A token's value for a message, cut short if it is long. */
export function describeToken(token: Token): string {
  if (token.kind === Kind.String) return describe(token.parsedString());
  return describe(token.rawString()).slice(1, -1);
}

/** Names the values that may stand somewhere, or the first few of them. */
export function listOf(values: readonly unknown[]): string {
  const shown = values.slice(0, 8).map(describe);
  const last =
    values.length > shown.length ? `${values.length - shown.length} others` : shown.pop();
  return shown.length === 0 ? `${last}` : `${shown.join(", ")} or ${last}`;
}

export function takeString(from: TapeReader, entry: number): string {
  return headAt(from, entry) & Head.String ? entryText(from.tape, entry) : miss();
}

function putAnyString(out: DirectWriter, at: number, value: unknown): number {
  return typeof value === "string" ? putString(out, at, value) : refuse("a string", value);
}

/** A string. */
export function string(): Codec<string> {
  return toCodec(
    scalarNode({
      kinds: Kind.String,
      types: ValueType.String,
      expected: "a string",
      fromToken: (token) => token.parsedString(),
      take: takeString,
      put: putAnyString,
    }),
  );
}

function takeBoolean(from: TapeReader, entry: number): boolean {
  const head = headAt(from, entry);
  return head & Head.Bool ? head >> Head.LengthShift === "true".length : miss();
}

function putAnyBoolean(view: DataView, at: number, value: unknown): number {
  return typeof value === "boolean" ? putLiteral(view, at, value) : refuse("a boolean", value);
}

/** `true` or `false`. */
export function boolean(): Codec<boolean> {
  return toCodec(
    scalarNode({
      kinds: Kind.Bool,
      types: ValueType.Boolean,
      expected: "a boolean",
      fromToken: (token) => token.bool(),
      take: takeBoolean,
      put: (out, at, value) => putAnyBoolean(room(out, at, Room.Number), at, value),
      putShort: putAnyBoolean,
    }),
  );
}

/** A value that `literal` and `oneOf` take. */
export type Constant = string | number | boolean | null;

/** The value of any scalar on the tape, with a number as the nearest double. */
export function takeConstant(from: TapeReader, entry: number): Constant {
  const head = headAt(from, entry);
  if (head & Head.String) return entryText(from.tape, entry);
  if (head & Head.Number) return entryNumber(from.tape, entry);
  return head & Head.Null ? null : takeBoolean(from, entry);
}

function constantOf(token: Token): Constant | undefined {
  if (token.kind === Kind.String) return token.parsedString();
  if (token.kind === Kind.Number) return token.float();
  return token.kind === Kind.Null ? null : token.bool();
}

function domainOf(value: unknown): Domain | undefined {
  if (typeof value === "string") return { kinds: Kind.String, types: ValueType.String };
  if (typeof value === "boolean") return { kinds: Kind.Bool, types: ValueType.Boolean };
  if (Number.isFinite(value)) return { kinds: Kind.Number, types: ValueType.Number };
  return value === null ? { kinds: Kind.Null, types: ValueType.Null } : undefined;
}

function constantsNode(values: readonly Constant[]): Node {
  let kinds = 0;
  let types = 0;
  for (const value of values) {
    const domain = domainOf(value);
    if (!domain)
      throw wrongArgument("a literal", "a string, a finite number, a boolean or null", value);
    kinds |= domain.kinds;
    types |= domain.types;
  }
  // Results are the declared values, so equal strings share their memory, and -0 is read as 0.
  const declared = new Map<unknown, Constant>(values.map((value) => [value, value]));
  const expected = listOf(values);
  return scalarNode({
    kinds,
    types,
    expected,
    fromToken: (token) => declared.get(constantOf(token)),
    take(from, entry) {
      const value = declared.get(takeConstant(from, entry));
      return value === undefined ? miss() : value;
    },
    put(out, at, value, depth) {
      if (declared.has(value)) return putResolved(out, at, value, depth);
      return refuse(expected, value);
    },
  });
}

/** Exactly this string, number, boolean or null. */
export function literal<const T extends Constant>(value: T): Codec<T> {
  return toCodec(makeNode({ ...constantsNode([value]), constant: value }));
}

/** One of these strings, numbers, booleans or null. */
export function oneOf<const T extends Constant>(values: readonly T[]): Codec<T> {
  if (!Array.isArray(values) || values.length === 0) {
    throw wrongArgument("values", "an array of at least one literal", values);
  }
  return toCodec(constantsNode(values));
}
