// The values of tokens. Each comes from the tape if the token is the one taken from it last, which
// is the usual case, and otherwise from the token's own bytes.
import type { ErrorCode, JsonError } from "../error.js";
import { errorIn } from "../input/locate.js";
import type { Window } from "../input/window.js";
import { type Kind, OPENERS } from "../kind.js";
import type { Reason } from "../reason.js";
import { entryName, entryText } from "../tape/entries.js";
import { Field, Head } from "../tape/layout.js";
import { runningTape, type Tape } from "../tape/tape.js";
import { readName } from "../wire/name-cache.js";
import { readFloat64 } from "../wire/read-float.js";
import { readSafeInteger } from "../wire/read-integer.js";
import { Length, readAscii, readString, TOO_LONG_FOR_HOST } from "../wire/read-string.js";
import { Content } from "../wire/scan-string.js";
import { type Key, type Level, pointerTo } from "./level.js";

/** A token, or a scanner, which has the same fields for the token that it accepted last. */
export interface TokenFields {
  readonly kind: Kind;
  readonly window: Window;
  readonly start: number;
  readonly stop: number;
  readonly content: Content;
  readonly level: Level;
  readonly key: Key;
}

export function pointerOf({ kind, window, level, key }: TokenFields): string {
  return pointerTo(window, level, kind & OPENERS ? undefined : key);
}

export function errorAt(token: TokenFields, code: ErrorCode, reason: Reason): JsonError {
  return errorIn(token.window, token.start, code, reason, pointerOf(token));
}

export function requireBytes(token: TokenFields): void {
  if (token.content & Content.Dropped) {
    throw errorAt(token, "limit-exceeded", "this string was passed in pieces, and not kept");
  }
}

/** Applies `read` to a token's bytes, with an error of ours if they are gone or the host refuses. */
export function fromBytes<T>(
  token: TokenFields,
  read: (window: Window, start: number, stop: number, content: Content) => T,
): T {
  const { window, start, stop, content } = token;
  requireBytes(token);
  try {
    return read(window, start, stop, content);
  } catch (error) {
    throw stop - start > Length.Safe ? errorAt(token, "limit-exceeded", TOO_LONG_FOR_HOST) : error;
  }
}

/** Whether {@link fromBytes} cannot fail, so that a hot path may do without it. */
function isOrdinary({ start, stop }: TokenFields): boolean {
  return stop - start <= Length.Piece;
}

/** The tape, if its current entry is this token. */
function tapeOf(token: TokenFields): Tape | undefined {
  const tape = runningTape();
  return tape?.currentStart === token.start && token.window.run === tape.run ? tape : undefined;
}

export function nameOf(token: TokenFields): string {
  const tape = tapeOf(token);
  if (tape) return entryName(tape, tape.current);
  if (!isOrdinary(token)) return fromBytes(token, readName);
  return readName(token.window, token.start, token.stop, token.content);
}

export function stringOf(token: TokenFields): string {
  if (token.content === Content.Plain && isOrdinary(token)) {
    return readAscii(token.window, token.start + 1, token.stop - 1);
  }
  const tape = tapeOf(token);
  return tape ? entryText(tape, tape.current) : fromBytes(token, readQuoted);
}

function readQuoted(window: Window, start: number, stop: number, content: Content): string {
  return readString(window, start + 1, stop - 1, content);
}

/** The nearest double, which is infinite on overflow. */
export function floatOf(token: TokenFields): number {
  const tape = tapeOf(token);
  const value = tape ? tape.doubles[(tape.current + Field.Value) >> 1] : Number.NaN;
  return Number.isNaN(value) ? convertFloat(token) : value;
}

function convertFloat(token: TokenFields): number {
  if (!isOrdinary(token)) return fromBytes(token, readFloat64);
  return readFloat64(token.window, token.start, token.stop);
}

/** The number as a safe integer, or NaN. */
export function safeIntegerOf(token: TokenFields): number {
  const tape = tapeOf(token);
  if (tape && tape.words[tape.current + Field.Head] & Head.Integer) {
    const value = tape.doubles[(tape.current + Field.Value) >> 1];
    // Adding zero turns -0 into 0.
    return Math.abs(value) <= Number.MAX_SAFE_INTEGER ? value + 0 : Number.NaN;
  }
  if (!isOrdinary(token)) return fromBytes(token, readSafeInteger);
  return readSafeInteger(token.window, token.start, token.stop);
}
