// Passing one whole value: to drop it, or to keep its bytes.

import { windowAt } from "../input/lines.js";
import { Span } from "../input/span.js";
import type { Window } from "../input/window.js";
import { Kind, OPENERS, VALUE_START } from "../kind.js";
import { concatBytes } from "../wire/byte.js";
import { Cursor, type Watcher } from "./cursor.js";
import { tooLong } from "./faults.js";
import { type Level, settle, topLevel } from "./level.js";
import { State } from "./state.js";
import type { Token } from "./token.js";

/** The token just read is a whole value. */
const NOTHING_LEFT = -1;

/**
 * Reads the next token, which must be of a kind in `mask`: at least those that start a value.
 * Returns false if input has run dry.
 */
export function beginValue(cursor: Cursor, mask: number): boolean {
  // Only a value can follow a name, so there is no need to look.
  if (!cursor.isAfterName()) {
    if (!cursor.peek()) return false;
    if (!(cursor.kind & mask)) throw noValue(cursor);
  }
  return cursor.next();
}

/** The floor at which the value or member just begun will end, or {@link NOTHING_LEFT}. */
function floorOf({ kind, level }: Cursor): number {
  if (kind & OPENERS) return level.depth - 1;
  return kind === Kind.Name ? level.depth : NOTHING_LEFT;
}

/** Begins a `skip` and returns its floor, or `undefined` if input has run dry. */
export function beginSkip(cursor: Cursor): number | undefined {
  return cursor.isAfterName() || beginValue(cursor, VALUE_START | Kind.Name)
    ? floorOf(cursor)
    : undefined;
}

/** Reads the rest of the value, up to its floor. */
export function finishValue(cursor: Cursor, floor: number): boolean {
  return floor === NOTHING_LEFT || cursor.advance(floor);
}

function noValue(cursor: Cursor): Error {
  const token = cursor.token();
  if (token.kind !== Kind.EOF) return token.mismatch(VALUE_START);
  const cause = cursor.state === State.Start ? ": the input is empty" : "";
  return token.error("unexpected-eof", `unexpected end of input, expected a value${cause}`);
}

/** Keeps the bytes of the value that starts with the token just read. */
export class Capture implements Watcher {
  /** Most values lie in one window and need no span. */
  private span: Span | undefined = undefined;
  private readonly first: Token;
  private readonly floor: number;

  constructor(private readonly cursor: Cursor) {
    this.first = cursor.token();
    this.floor = floorOf(cursor);
    if (this.floor !== NOTHING_LEFT) cursor.watcher = this;
  }

  /** Reads on to the end of the value. */
  finish(): boolean {
    const { cursor } = this;
    if (!finishValue(cursor, this.floor)) return false;
    cursor.watcher = undefined;
    if (cursor.feed) this.beforeRefill();
    return true;
  }

  beforeRefill(): void {
    const { window, at, checked, settings } = this.cursor;
    if (window.base + at + checked - this.first.pos > settings.maxTokenBytes) {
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
  bytes(): Uint8Array {
    return concatBytes(this.gather(this.cursor.window, this.cursor.stop).parts);
  }

  /** A cursor that reads the finished container again, and nothing after it. */
  reader(): Cursor {
    const { cursor, first } = this;
    const { level, window, start } = first;
    const root = topLevel(State.AfterOnlyValue, level.parent, level.key);
    if (window === cursor.window) return readerOf(cursor, root, window, start, cursor.stop);
    const joined = windowAt(window, start, this.bytes());
    joined.wtf8 = cursor.window.wtf8;
    settle(window, root, root.key);
    return readerOf(cursor, root, joined, 0, joined.end);
  }
}

/** A cursor that reads the scalar just read again, and nothing after it. */
export function scalarReader(cursor: Cursor): Cursor {
  const root = topLevel(State.AfterOnlyValue, cursor.level, cursor.key);
  return readerOf(cursor, root, cursor.window, cursor.start, cursor.stop);
}

/** `root` hangs where the value does, so that pointers still lead from the real root. */
function readerOf(
  cursor: Cursor,
  root: Level,
  window: Window,
  start: number,
  stop: number,
): Cursor {
  const reader = new Cursor(
    { window, feed: undefined, size: window.base + stop },
    cursor.settings,
    root,
  );
  reader.at = start;
  reader.start = start;
  reader.stop = start;
  reader.end = stop;
  reader.final = true;
  return reader;
}
