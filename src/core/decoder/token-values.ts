// The values of tokens. Each comes from the tape if the token is the one taken from it last, which
// is the usual case, and otherwise from the token's own bytes.

import { readName } from "../bytes/name-cache.js";
import { readFloat64 } from "../bytes/read-float.js";
import { readSafeInteger } from "../bytes/read-integer.js";
import { Length, readAscii, readString, TOO_LONG_FOR_HOST } from "../bytes/read-string.js";
import { Content } from "../bytes/scan-string.js";
import type { ErrorCode, JsonError } from "../error.js";
import { errorIn } from "../input/locate.js";
import type { Window } from "../input/window.js";
import { entryName, entryText } from "../kernel/entries.js";
import { Entry, Head } from "../kernel/memory-map.js";
import { runningTape, type Tape } from "../kernel/tape.js";
import { type Kind, OPENERS } from "../kind.js";
import type { ValuePath } from "../pointer.js";
import type { Reason } from "../reason.js";
import { type LazyKey, type Level, pathTo } from "./level.js";

/** A token, or a scanner, which has the same fields for the token that it accepted last. */
export interface TokenFields {
  readonly kind: Kind;
  readonly window: Window;
  readonly start: number;
  readonly stop: number;
  readonly content: Content;
  readonly level: Level;
  readonly key: LazyKey;
}

export function pathOf({ kind, window, level, key }: TokenFields): ValuePath {
  return pathTo(window, level, kind & OPENERS ? undefined : key);
}

export function errorAt(token: TokenFields, code: ErrorCode, reason: Reason): JsonError {
  return errorIn(token.window, token.start, code, reason, pathOf(token));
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

/** The tape, if its current entry is the token at `start`. */
function tapeOf(window: Window, start: number): Tape | undefined {
  const tape = runningTape();
  if (tape === undefined) return undefined;
  return tape.currentStart === start && tape.source === window.identity ? tape : undefined;
}

// Up to `Length.Piece` bytes, a token cannot be too long for the host, so these spare it `fromBytes`.

export function nameOf(token: TokenFields): string {
  const { window, start, stop } = token;
  const tape = tapeOf(window, start);
  if (tape) return entryName(tape, tape.current);
  return stop - start > Length.Piece
    ? fromBytes(token, readName)
    : readName(window, start, stop, token.content);
}

export function stringOf(token: TokenFields): string {
  const { window, start, stop } = token;
  const tape = tapeOf(window, start);
  if (tape) return entryText(tape, tape.current);
  return token.content === Content.Plain && stop - start <= Length.Piece
    ? readAscii(window, start + 1, stop - 1)
    : fromBytes(token, readQuoted);
}

function readQuoted(window: Window, start: number, stop: number, content: Content): string {
  return readString(window, start + 1, stop - 1, content);
}

/** The nearest double, which is infinite on overflow. */
export function floatOf(token: TokenFields): number {
  const { window, start, stop } = token;
  const tape = tapeOf(window, start);
  if (tape) {
    const value = tape.doubles[(tape.current + Entry.Value) >> 1];
    if (!Number.isNaN(value)) return value;
  }
  return stop - start > Length.Piece
    ? fromBytes(token, readFloat64)
    : readFloat64(window, start, stop);
}

/** The number as a safe integer, or NaN. */
export function safeIntegerOf(token: TokenFields): number {
  const { window, start, stop } = token;
  const tape = tapeOf(window, start);
  if (tape && tape.words[tape.current + Entry.Head] & Head.Integer) {
    const value = tape.doubles[(tape.current + Entry.Value) >> 1];
    // Adding zero turns -0 into 0.
    return Math.abs(value) <= Number.MAX_SAFE_INTEGER ? value + 0 : Number.NaN;
  }
  return stop - start > Length.Piece
    ? fromBytes(token, readSafeInteger)
    : readSafeInteger(window, start, stop);
}
