// Strings, booleans and constants, and what all codecs of one token share.

import { describe, wrongArgument } from "../../core/arguments.js";
import { type ParseBytes, parseText } from "../../core/bytes/parse-text.js";
import { putLiteral } from "../../core/bytes/write-literal.js";
import { Room } from "../../core/bytes/write-number.js";
import type { ErrorCode } from "../../core/error.js";
import type { Token } from "../../core/index.js";
import {
  entryNumber,
  entryText,
  Head,
  headAt,
  isTrue,
  startOf,
  stopOf,
} from "../../core/internal.js";
import { Kind } from "../../core/kind.js";
import { advice } from "../../core/reason.js";
import { PatternOverflow } from "../../shared/pattern-overflow.js";
import type { DirectWriter } from "../../shared/writing/direct-writer.js";
import { putResolved } from "../../shared/writing/plain-values.js";
import { putString, room } from "../../shared/writing/put-tokens.js";
import { Refusal, refusalCausedBy, refuse } from "../../shared/writing/write-errors.js";
import { checkArguments } from "../arguments.js";
import { type BoundsCheck, type StringBounds, stringCheck, toStringBounds } from "../bounds.js";
import { type Codec, toCodec } from "../codec.js";
import type { Constant, Definition } from "../node.js";
import {
  type Domain,
  fixedDomain,
  type HotPaths,
  makeNode,
  type Node,
  type PutShort,
  ValueType,
} from "../node.js";
import { miss, type TapeReader } from "../reading/tape-reader.js";
import { concealed, didYouMean, listOf } from "../wording.js";
import type { NumberRule } from "./number-rule.js";

/** A kind of value that is one token. */
export interface Scalar extends Domain, HotPaths {
  readonly definition: Definition;
  /** The value of a token of the right kind, or `undefined` if it has none. */
  readonly fromToken: (token: Token) => unknown;
  /** What the error for a token with no value says was expected. */
  readonly expected: string;
  /** The code of that error. The default is "invalid-value". */
  readonly code?: (token: Token) => ErrorCode;
  /** The option of the codec that would accept that token, if there is one. */
  readonly option?: (token: Token) => string | undefined;
  /** What the error for a token with no value ends with. It is asked only for an error that is shown. */
  readonly hint?: (token: Token) => string;
  /** Checks a value that has been read. {@link boundedBy} also applies it to `take` and `put`. */
  readonly check?: (value: unknown, token: Token) => string | undefined;
  /** The code of an error from `check`. The default is "out-of-range". */
  readonly checkCode?: ErrorCode;
  /** Whether a value that `check` has refused has the wrong size. */
  readonly isWrongSize?: (value: unknown) => boolean;
  /** Whether a message gives only the length of a string, which may be a secret. */
  readonly hidesText?: boolean;
  /** These two are as in a `Node`. */
  readonly putShort?: PutShort;
  readonly numberRule?: NumberRule | undefined;
}

export function scalarNode(scalar: Scalar): Node {
  const { kinds, types, fromToken, expected, code, option, check } = scalar;
  const isConstant = scalar.definition.kind === "constants";
  return makeNode({
    ...scalar,
    domain: fixedDomain(kinds, types),
    read(reader) {
      const token = reader.read(kinds);
      if (!token) return undefined;
      const value = fromToken(token);
      if (isConstant) reader.survey?.noteConstant(reader.name ?? token, value !== undefined);
      let wanted: string | undefined;
      try {
        wanted = value === undefined ? expected : check?.(value, token);
      } catch (error) {
        throw error instanceof PatternOverflow ? reader.limitError(token, error.message) : error;
      }
      if (wanted === undefined) return value;
      // A name is no secret, as the error's pointer shows it.
      const found =
        scalar.hidesText && !reader.name ? concealed(token.parsedString()) : describeToken(token);
      const fact = `expected ${wanted}, found ${found}`;
      if (value !== undefined && reader.makesErrors && scalar.isWrongSize?.(value))
        return reader.refuseSize(token, fact);
      if (value !== undefined)
        return reader.refuse(token, fact, scalar.checkCode ?? "out-of-range");
      const remedy = option?.(token);
      const hint = (reader.makesErrors && scalar.hint?.(token)) || "";
      return reader.refuse(token, remedy ? advice(fact, remedy) : fact + hint, code?.(token));
    },
  });
}

/** The same scalar, for only those values that keep its bounds. A `numberRule` must hold them already. */
export function boundedBy<T>(scalar: Scalar, bounds: BoundsCheck<T> | undefined): Scalar {
  if (!bounds) return scalar;
  const check = bounds as BoundsCheck<unknown>;
  const { take, put, putShort } = scalar;
  /** The value has been written, so it is of the right type. */
  function checkWritten(value: unknown, stop: number): number {
    let wanted: string | undefined;
    try {
      wanted = check(value);
    } catch (error) {
      throw error instanceof PatternOverflow ? refusalCausedBy(error) : error;
    }
    if (wanted === undefined) return stop;
    const got = scalar.hidesText ? concealed(value as string) : describe(value);
    throw new Refusal(RangeError, `expected ${wanted}, got ${got}`);
  }
  function takeChecked(from: TapeReader, entry: number): unknown {
    const value = take(from, entry);
    return check(value) === undefined ? value : miss();
  }
  return {
    ...scalar,
    check,
    take: scalar.numberRule ? take : takeChecked,
    put: (out, at, value, depth, key) => checkWritten(value, put(out, at, value, depth, key)),
    putShort:
      putShort && ((view, at, value, out) => checkWritten(value, putShort(view, at, value, out))),
  };
}

/** A token's value for a message, cut short if it is long. */
export function describeToken(token: Token): string {
  if (token.kind === Kind.String) return describe(token.parsedString());
  return describe(token.rawString()).slice(1, -1);
}

/** The text of a string, or of a name that the codec of a key is given. */
function takeString(from: TapeReader, entry: number): string {
  return headAt(from.words, entry) & (Head.String | Head.Name)
    ? entryText(from.tape, entry)
    : miss();
}

/** The same text as `parse` reads it from its unescaped bytes. */
export function takeParsed<T>(from: TapeReader, entry: number, parse: ParseBytes<T>): T {
  const isPlain = (headAt(from.words, entry) & (Head.String | Head.Content)) === Head.String;
  const value = isPlain
    ? parse(from.tape, startOf(from.words, entry) + 1, stopOf(from.words, entry) - 1)
    : parseText(takeString(from, entry), parse);
  return value ?? miss();
}

function putAnyString(out: DirectWriter, at: number, value: unknown): number {
  return typeof value === "string" ? putString(out, at, value) : refuse("a string", value);
}

/** A string, which may be given a `minLength`, a `maxLength` and a `pattern`. */
export function string(bounds?: StringBounds): Codec<string> {
  checkArguments("string", arguments, 1);
  return toCodec(stringNode(toStringBounds(bounds)));
}

export function stringNode(bounds: StringBounds): Node {
  const scalar: Scalar = {
    definition: { kind: "string", bounds },
    kinds: Kind.String,
    types: ValueType.String,
    expected: "a string",
    checkCode: "invalid-value",
    isWrongSize: (text) =>
      stringCheck({ ...bounds, pattern: undefined })?.(text as string) !== undefined,
    hidesText: true,
    fromToken: (token) => token.parsedString(),
    take: takeString,
    put: putAnyString,
  };
  return scalarNode(boundedBy(scalar, stringCheck(bounds)));
}

function takeBoolean(from: TapeReader, entry: number): boolean {
  const head = headAt(from.words, entry);
  return head & Head.Bool ? isTrue(head) : miss();
}

function putAnyBoolean(view: DataView, at: number, value: unknown): number {
  return typeof value === "boolean" ? putLiteral(view, at, value) : refuse("a boolean", value);
}

/** `true` or `false`. */
export function boolean(): Codec<boolean> {
  checkArguments("boolean", arguments, 0);
  return toCodec(
    scalarNode({
      definition: { kind: "boolean" },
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

/** The value of any scalar on the tape, with a number as the nearest double. */
export function takeConstant(from: TapeReader, entry: number): Constant {
  const head = headAt(from.words, entry);
  if (head & (Head.String | Head.Name)) return entryText(from.tape, entry);
  if (head & Head.Number) return entryNumber(from.tape, entry);
  return head & Head.Null ? null : takeBoolean(from, entry);
}

/** The same for a token. A number that overflows has none. */
export function constantOf(token: Token): Constant | undefined {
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

export function constantsDomain(values: readonly unknown[]): Domain {
  let kinds = 0;
  let types = 0;
  for (const value of values) {
    const domain = domainOf(value);
    if (!domain)
      throw wrongArgument("a literal", "a string, a finite number, a boolean or null", value);
    kinds |= domain.kinds;
    types |= domain.types;
  }
  return { kinds, types };
}

export function constantsNode(values: readonly Constant[]): Node {
  const domain = constantsDomain(values);
  // Results are the declared values, so equal strings share their memory, and -0 is read as 0.
  const declared = new Map<unknown, Constant>(values.map((value) => [value, value]));
  const expected = listOf(values);
  return scalarNode({
    ...domain,
    definition: { kind: "constants", values },
    expected,
    fromToken: (token) => declared.get(constantOf(token)),
    hint: (token) => didYouMean(constantOf(token), values),
    take(from, entry) {
      const value = declared.get(takeConstant(from, entry));
      return value === undefined ? miss() : value;
    },
    put(out, at, value, depth) {
      if (declared.has(value)) return putResolved(out, at, value, depth);
      const reason = `expected ${expected}, got ${describe(value)}`;
      throw new Refusal(TypeError, reason + didYouMean(value, values));
    },
  });
}

/** Exactly this string, number, boolean or null. */
export function literal<const T extends Constant>(value: T): Codec<T> {
  checkArguments("literal", arguments, 1);
  return toCodec(constantsNode([value]));
}

/** One of these strings, numbers, booleans or null. */
export function oneOf<const T extends Constant>(values: readonly T[]): Codec<T> {
  checkArguments("oneOf", arguments, 1);
  if (!Array.isArray(values) || values.length === 0) {
    throw wrongArgument("values", "an array of at least one literal", values);
  }
  return toCodec(constantsNode([...values]));
}
