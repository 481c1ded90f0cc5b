// Passing one whole value: to drop it, or to keep its bytes.

import { concatBytes, type OwnBytes } from "../bytes/byte.js";
import { Length } from "../bytes/read-string.js";
import { windowAt } from "../input/position.js";
import { Span } from "../input/span.js";
import type { Window } from "../input/window.js";
import { Kind, kindMismatch, OPENERS, VALUE_START } from "../kind.js";
import { tooLong } from "../reason.js";
import type { Watcher } from "./chunks.js";
import type { Cursor } from "./cursor.js";
import { detach, topLevel } from "./level.js";
import type { Scanner } from "./scanner.js";
import { State } from "./state.js";
import type { Token } from "./token.js";
import { errorAt } from "./token-values.js";

/** The token just read is a whole value. */
const NOTHING_LEFT = -1;

/**
 * Peeks at the next token, which must be of a kind in `mask`: at least those that start a value. It
 * does not gather a long string to do so. Returns false if input has run dry.
 */
export function peekValue(cursor: Cursor, mask: number = VALUE_START): boolean {
  // Only a value can follow a name, so there is no need to look.
  if (cursor.isAfterName()) return true;
  const kind = cursor.peekKind(Length.Held);
  if (kind === undefined) return false;
  if (!(kind & mask)) throw noValue(cursor.scanner);
  return true;
}

/** Reads the first token of a value. Returns false if input has run dry. */
export function beginValue(cursor: Cursor): boolean {
  return peekValue(cursor) && cursor.next();
}

/** The floor at which the value or member just begun will end, or {@link NOTHING_LEFT}. */
function floorOf({ kind, level }: Scanner): number {
  if (kind & OPENERS) return level.depth - 1;
  return kind === Kind.Name ? level.depth : NOTHING_LEFT;
}

/** Begins a `skip` and returns its floor, or `undefined` if input has run dry. */
export function beginSkip(cursor: Cursor): number | undefined {
  const { scanner } = cursor;
  if (cursor.isAfterName()) return floorOf(scanner);
  if (!peekValue(cursor, VALUE_START | Kind.Name)) return undefined;
  if (cursor.isAtLongString()) return scanner.level.depth;
  cursor.next();
  return floorOf(scanner);
}

/** Reads the rest of the value, up to its floor. */
export function finishValue(cursor: Cursor, floor: number): boolean {
  return floor === NOTHING_LEFT || cursor.advance(floor);
}

/** The error for a token where a value must come. */
function noValue(scanner: Scanner): Error {
  if (scanner.kind !== Kind.EOF) return mismatch(scanner, VALUE_START);
  const reason = `unexpected end of input, expected a value${emptiness(scanner)}`;
  return errorAt(scanner, "unexpected-eof", reason);
}

/** The error for a token that is of none of the kinds in `mask`. */
export function mismatch(scanner: Scanner, mask: number): Error {
  return errorAt(scanner, "unexpected-kind", kindMismatch(mask, scanner.kind) + emptiness(scanner));
}

function emptiness({ kind, state, valueStart }: Scanner): string {
  return kind === Kind.EOF && state === State.Start && valueStart < 0 ? ": the input is empty" : "";
}

/** Keeps the bytes of the value that starts with the token just read. */
export class Capture implements Watcher {
  /** Most values lie in one window and need no span. */
  private span: Span | undefined = undefined;
  private readonly first: Token;
  private readonly floor: number;

  constructor(private readonly cursor: Cursor) {
    this.first = cursor.scanner.token();
    this.floor = floorOf(cursor.scanner);
    if (this.floor !== NOTHING_LEFT) cursor.chunks?.watch(this);
  }

  /** Reads on to the end of the value. */
  finish(): boolean {
    const { cursor } = this;
    if (!finishValue(cursor, this.floor)) return false;
    cursor.chunks?.watch(undefined);
    if (cursor.chunks) this.beforeRefill();
    return true;
  }

  beforeRefill(): void {
    const { window, at, unfinished, settings } = this.cursor.scanner;
    if (window.base + at + unfinished.validBytes - this.first.pos > settings.maxTokenBytes) {
      const reason = tooLong("a value", settings.maxTokenBytes);
      throw this.cursor.fail(this.first.error("limit-exceeded", reason));
    }
  }

  gather(window: Window, stop: number): Span {
    this.span ??= new Span(this.first.pos);
    this.span.add(window, stop);
    return this.span;
  }

  /** A copy of the finished value. */
  bytes(): OwnBytes {
    const { window, stop } = this.cursor.scanner;
    return concatBytes(this.gather(window, stop).parts);
  }

  /** A cursor that reads the finished container again, and nothing after it. */
  reader(): Cursor {
    const { cursor, first } = this;
    const { scanner } = cursor;
    const { level, window, start } = first;
    const root = topLevel(State.AfterOnlyValue, level.parent, level.key);
    if (window === scanner.window) return cursor.excerpt(root, window, start, scanner.stop);
    const joined = windowAt(window, start, this.bytes());
    joined.wtf8 = scanner.window.wtf8;
    detach(window, root, root.key);
    return cursor.excerpt(root, joined, 0, joined.end);
  }
}

/** A cursor that reads the scalar just read again, and nothing after it. */
export function scalarReader(cursor: Cursor): Cursor {
  const { level, key, window, start, stop } = cursor.scanner;
  return cursor.excerpt(topLevel(State.AfterOnlyValue, level, key), window, start, stop);
}
