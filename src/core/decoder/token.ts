import { printable, wrongArgument } from "../arguments.js";
import { Byte, copyBytes, type OwnBytes } from "../bytes/byte.js";
import { decodeUtf8, encodeUtf8 } from "../bytes/host.js";
import { isNonFinite } from "../bytes/non-finite.js";
import { parseText } from "../bytes/parse-text.js";
import { readFloat32 } from "../bytes/read-float.js";
import { isIntegerLiteral, MaxDigits, readBigInteger } from "../bytes/read-integer.js";
import { readSpelling } from "../bytes/read-string.js";
import { isNumber } from "../bytes/scan-number.js";
import { Content } from "../bytes/scan-string.js";
import { readTimestamp, type Timestamp } from "../bytes/timestamp.js";
import type { ErrorCode, JsonError } from "../error.js";
import { errorIn } from "../input/locate.js";
import { type Position, positionIn, windowAt } from "../input/position.js";
import type { Window } from "../input/window.js";
import { Kind, kindMismatch, kindName } from "../kind.js";
import { toPointer, type ValuePath } from "../pointer.js";
import type { Reason } from "../reason.js";
import { INSPECT } from "../summarized.js";
import { detach, type LazyKey, type Level } from "./level.js";
import {
  errorAt,
  floatAt,
  floatOf,
  fromBytes,
  nameAt,
  nameOf,
  pathOf,
  requireBytes,
  safeIntegerOf,
  stringAt,
  stringOf,
} from "./token-values.js";

/**
 * One token of a document. It never changes and never expires, and its value is decoded only when
 * asked for. The number accessors return `undefined` if the kind is wrong or the value does not fit.
 */
export class Token {
  /** What the token is. */
  readonly kind: Kind;
  /** @internal */
  readonly window: Window;
  /** @internal */
  readonly start: number;
  /** @internal */
  readonly stop: number;
  /** @internal Plain for anything but a string or a name. */
  readonly content: Content;
  /** @internal The innermost container open after the token. */
  readonly level: Level;
  /** @internal */
  readonly key: LazyKey;

  /** @internal */
  constructor(
    kind: Kind,
    window: Window,
    start: number,
    stop: number,
    content: Content,
    level: Level,
    key: LazyKey,
  ) {
    this.kind = kind;
    this.window = window;
    this.start = start;
    this.stop = stop;
    this.content = content;
    this.level = level;
    this.key = key;
  }

  /** The offset of the first byte; for a name, of its opening quote. */
  get pos(): number {
    return this.window.base + this.start;
  }

  /** The offset after the last byte. A name does not include its colon. */
  get end(): number {
    return this.window.base + this.stop;
  }

  /** The line and column of `pos`. */
  position(): Position {
    return positionIn(this.window, this.start);
  }

  /** The token as written, with quotes and escapes; "" for EOF. */
  rawString(): string {
    return fromBytes(this, readSpelling);
  }

  /** A copy of the token's bytes. */
  rawBytes(): OwnBytes {
    return fromBytes(this, ({ bytes }, start, stop) => copyBytes(bytes, start, stop));
  }

  /**
   * The unescaped text of a name.
   * @throws {JsonError} "unexpected-kind" on any other kind.
   */
  name(): string {
    if (this.kind !== Kind.Name) throw this.mismatch(Kind.Name);
    // Passing `this` only when `nameAt` gives up lets an engine avoid allocating the token.
    return nameAt(this.window, this.start, this.stop, this.content) ?? nameOf(this);
  }

  /**
   * The unescaped text of a string.
   * @throws {JsonError} "unexpected-kind" on any other kind.
   */
  parsedString(): string {
    if (this.kind !== Kind.String) throw this.mismatch(Kind.String);
    return stringAt(this.window, this.start, this.stop, this.content) ?? stringOf(this);
  }

  /**
   * The value of `true` or `false`.
   * @throws {JsonError} "unexpected-kind" on any other kind.
   */
  bool(): boolean {
    if (this.kind !== Kind.Bool) throw this.mismatch(Kind.Bool);
    return this.window.view.getUint8(this.start) === Byte.LowerT;
  }

  /** A signed integer of that width, or any safe one. Judged by value: `1e2` and `1.0` count. */
  int(bits?: 8 | 16 | 32): number | undefined;
  /** A signed 64-bit integer, exactly. */
  int(bits: 64): bigint | undefined;
  /** For a width that is known only at run time. */
  int(bits?: 8 | 16 | 32 | 64): number | bigint | undefined;
  int(bits?: number): number | bigint | undefined {
    if (bits === 64) {
      const value = this.bigInteger(MaxDigits.Uint64);
      return value !== undefined && BigInt.asIntN(64, value) === value ? value : undefined;
    }
    const value = this.safeInteger(bits);
    if (bits === undefined) return Number.isNaN(value) ? undefined : value;
    return (value << (32 - bits)) >> (32 - bits) === value ? value : undefined;
  }

  /** An unsigned integer of that width, or any safe one. `-0` is 0. */
  uint(bits?: 8 | 16 | 32): number | undefined;
  /** An unsigned 64-bit integer, exactly. */
  uint(bits: 64): bigint | undefined;
  /** For a width that is known only at run time. */
  uint(bits?: 8 | 16 | 32 | 64): number | bigint | undefined;
  uint(bits?: number): number | bigint | undefined {
    if (bits === 64) {
      const value = this.bigInteger(MaxDigits.Uint64);
      return value !== undefined && BigInt.asUintN(64, value) === value ? value : undefined;
    }
    const value = this.safeInteger(bits);
    if (bits === undefined) return value >= 0 ? value : undefined;
    return (value << (32 - bits)) >>> (32 - bits) === value ? value : undefined;
  }

  /** Any integer of up to 10,000 digits. */
  bigint(): bigint | undefined {
    return this.bigInteger(MaxDigits.BigInt);
  }

  /**
   * The nearest float of that width, rounded once. Overflow is `undefined`; underflow is zero. Only the
   * words that `allowNonFinite` accepts give NaN or an infinity.
   */
  float(bits: 32 | 64 = 64): number | undefined {
    const isDouble = bits === 64 && this.kind === Kind.Number;
    const value = isDouble ? floatAt(this.window, this.start, this.stop) : Number.NaN;
    return Number.isFinite(value) ? value : this.otherFloat(bits);
  }

  /** For a string or name that holds exactly one JSON number, that number as a token. */
  quotedNumber(): Token | undefined {
    if (!(this.kind & (Kind.String | Kind.Name))) return undefined;
    requireBytes(this);
    if (this.content > Content.Escape) return undefined;
    let { window, key } = this;
    let start = this.start + 1;
    let stop = this.stop - 1;
    if (this.content === Content.Escape) {
      const bytes = encodeUtf8(stringOf(this));
      window = windowAt(window, start, bytes);
      key = detach(this.window, this.level, key);
      start = 0;
      stop = bytes.length;
    }
    if (!isNumber(window.view, start, stop)) return undefined;
    return new Token(Kind.Number, window, start, stop, Content.Plain, this.level, key);
  }

  /** For a string that holds an RFC 3339 date and time, that instant, to the nanosecond. */
  timestamp(): Timestamp | undefined {
    return this.kind === Kind.String ? parseText(this.parsedString(), readTimestamp) : undefined;
  }

  /** Whether this is a number written with no fraction and no exponent. */
  isIntegerLiteral(): boolean {
    return this.kind === Kind.Number && isIntegerLiteral(this.window.view, this.start, this.stop);
  }

  /** @internal Whether this is `NaN`, `Infinity` or `-Infinity`. */
  isNonFinite(): boolean {
    return this.kind === Kind.Number && isNonFinite(this.window.view, this.stop);
  }

  /** @internal */
  pointer(): string {
    return toPointer(pathOf(this));
  }

  /** @internal */
  path(): ValuePath {
    return pathOf(this);
  }

  /** @internal */
  error(code: ErrorCode, reason: Reason): JsonError {
    return errorAt(this, code, reason);
  }

  /**
   * @internal The error for a missing member, placed at this token, which is a bracket of its object.
   * `member` is its name, or its whole path if it is missing from an object further in.
   */
  missing(member: string | ValuePath, reason: Reason): JsonError {
    const path = pathOf(this);
    const missing = typeof member === "string" ? [...path, member] : member;
    return errorIn(this.window, this.start, "invalid-value", reason, path, missing);
  }

  /** @internal */
  mismatch(mask: number): JsonError {
    return this.error("unexpected-kind", kindMismatch(mask, this.kind));
  }

  /** @internal */
  toJSON(): object {
    const { kind, window, start, stop } = this;
    const raw = printable(decodeUtf8(window.bytes, start, Math.min(stop, start + 256)));
    return { kind, pos: this.pos, end: this.end, raw };
  }

  /** @internal This class does not extend `Summarized`, since calling `super` slows every read. */
  [INSPECT](): object {
    return { ...this.toJSON(), kind: kindName(this.kind) };
  }

  /** Handles every case of `float`, which itself answers only for a finite double of ordinary length. */
  private otherFloat(bits: number): number | undefined {
    if (bits !== 64 && bits !== 32) throw wrongArgument("bits", "32 or 64", bits, RangeError);
    if (this.kind !== Kind.Number) return undefined;
    const value = bits === 64 ? floatOf(this) : fromBytes(this, readFloat32);
    return Number.isFinite(value) || this.isNonFinite() ? value : undefined;
  }

  private safeInteger(bits: number | undefined): number {
    if (bits !== undefined && bits !== 32 && bits !== 16 && bits !== 8) {
      throw wrongArgument("bits", "8, 16, 32 or 64", bits, RangeError);
    }
    if (this.kind !== Kind.Number) return Number.NaN;
    return safeIntegerOf(this);
  }

  private bigInteger(maxDigits: number): bigint | undefined {
    if (this.kind !== Kind.Number) return undefined;
    return fromBytes(this, (window, start, stop) => readBigInteger(window, start, stop, maxDigits));
  }
}

export function checkToken(token: Token): Token {
  if (!(token instanceof Token)) throw wrongArgument("token", "a Token", token);
  return token;
}

/** Whether two tokens have the same kind, position and bytes. */
export function tokenEquals(x: Token, y: Token): boolean {
  if (checkToken(x).kind !== checkToken(y).kind || x.pos !== y.pos || x.end !== y.end) return false;
  if ((x.content | y.content) & Content.Dropped) return x.window === y.window;
  for (let at = 0; at < x.stop - x.start; at++) {
    if (x.window.bytes[x.start + at] !== y.window.bytes[y.start + at]) return false;
  }
  return true;
}
