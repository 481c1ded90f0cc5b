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
import { tapeAt } from "../kernel/tape.js";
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

// `nameAt`, `stringAt` and `floatAt` take a token's fields, since an engine may have to allocate a token
// that is passed to a function. An error needs the whole token, so they give up wherever reading could
// fail: on more than `Length.Piece` bytes, which may be too long for the host, and on a string whose
// bytes were not kept. `nameOf`, `stringOf` and `floatOf` take the token, and handle those cases too.

export function nameAt(
  window: Window,
  start: number,
  stop: number,
  content: Content,
): string | undefined {
  const tape = tapeAt(window, start);
  if (tape) return entryName(tape, tape.current);
  return stop - start > Length.Piece ? undefined : readName(window, start, stop, content);
}

export function stringAt(
  window: Window,
  start: number,
  stop: number,
  content: Content,
): string | undefined {
  const tape = tapeAt(window, start);
  if (tape) return entryText(tape, tape.current);
  if (stop - start > Length.Piece || content & Content.Dropped) return undefined;
  return content === Content.Plain
    ? readAscii(window, start + 1, stop - 1)
    : readQuoted(window, start, stop, content);
}

/** The nearest double. NaN means that the token is too long to read here, or is the word `NaN`. */
export function floatAt(window: Window, start: number, stop: number): number {
  const tape = tapeAt(window, start);
  if (tape) {
    const value = tape.doubles[(tape.current + Entry.Value) >> 1];
    if (!Number.isNaN(value)) return value;
  }
  return stop - start > Length.Piece ? Number.NaN : readFloat64(window, start, stop);
}

export function nameOf(token: TokenFields): string {
  const { window, start, stop, content } = token;
  return nameAt(window, start, stop, content) ?? fromBytes(token, readName);
}

export function stringOf(token: TokenFields): string {
  const { window, start, stop, content } = token;
  return stringAt(window, start, stop, content) ?? fromBytes(token, readQuoted);
}

/** The nearest double, which is infinite on overflow. */
export function floatOf(token: TokenFields): number {
  const value = floatAt(token.window, token.start, token.stop);
  return Number.isNaN(value) ? fromBytes(token, readFloat64) : value;
}

function readQuoted(window: Window, start: number, stop: number, content: Content): string {
  return readString(window, start + 1, stop - 1, content);
}

/** The number as a safe integer, or NaN. */
export function safeIntegerOf(token: TokenFields): number {
  const { window, start, stop } = token;
  const tape = tapeAt(window, start);
  if (tape && tape.words[tape.current + Entry.Head] & Head.Integer) {
    const value = tape.doubles[(tape.current + Entry.Value) >> 1];
    // Adding zero turns -0 into 0.
    return Math.abs(value) <= Number.MAX_SAFE_INTEGER ? value + 0 : Number.NaN;
  }
  return stop - start > Length.Piece
    ? fromBytes(token, readSafeInteger)
    : readSafeInteger(window, start, stop);
}
