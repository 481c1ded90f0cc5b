// Passing one whole value: to drop it, or to keep its bytes.
import { Kind, OPENERS, VALUE_START } from "../kind.js";
import { concatBytes } from "../wire/byte.js";
import { Cursor, type Watcher } from "./cursor.js";
import { tooLong } from "./faults.js";
import { windowAt } from "./input/lines.js";
import { Span } from "./input/span.js";
import type { Window } from "./input/window.js";
import { settle, topLevel } from "./level.js";
import { State } from "./state.js";
import type { Token } from "./token.js";

/** The peeked token is a whole value. */
const NOTHING_LEFT = -1;

/**
 * Reads the peeked token, which must be of a kind in `mask`. Returns the floor at which the value
 * or member that it starts will end, or {@link NOTHING_LEFT}.
 */
function beginValue(cursor: Cursor, mask: number): number {
  const { kind, level } = cursor;
  if (!(kind & mask)) throw noValue(cursor);
  cursor.next();
  if (kind & OPENERS) return level.depth - 1;
  return kind === Kind.Name ? level.depth : NOTHING_LEFT;
}

/** As {@link beginValue} for `skip`, peeking first. Returns `undefined` if input has run dry. */
export function beginSkip(cursor: Cursor): number | undefined {
  // Only a value can follow a name, so there is no need to look.
  if (cursor.isAfterName()) return cursor.level.depth;
  return cursor.peek() ? beginValue(cursor, VALUE_START | Kind.Name) : undefined;
}

/** Reads the rest of what {@link beginValue} began. */
export function finishValue(cursor: Cursor, floor: number): boolean {
  return floor === NOTHING_LEFT || cursor.advance(floor);
}

function noValue(cursor: Cursor): Error {
  const token = cursor.token();
  if (token.kind !== Kind.EOF) return token.mismatch(VALUE_START);
  const cause = cursor.state === State.Start ? ": the input is empty" : "";
  return token.error("unexpected-eof", `unexpected end of input, expected a value${cause}`);
}

/** Keeps the bytes of the value that starts with the peeked token. */
export class Capture implements Watcher {
  /** Most values lie in one window and need no span. */
  private span: Span | undefined = undefined;
  private readonly first: Token;
  private readonly floor: number;

  constructor(private readonly cursor: Cursor) {
    this.first = cursor.token();
    this.floor = beginValue(cursor, VALUE_START);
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

  /** A cursor that reads the finished value again, and nothing after it. */
  reader(): Cursor {
    const { cursor, first } = this;
    // The new top level hangs where the value does, so pointers still lead from the real root.
    const { level } = first;
    const opens = (first.kind & OPENERS) !== 0;
    const key = opens ? level.key : first.key;
    const root = topLevel(State.AfterOnlyValue, opens ? level.parent : level, key);

    let { window, start } = first;
    let { stop } = cursor;
    if (window !== cursor.window) {
      const bytes = this.bytes();
      window = windowAt(window, start, bytes);
      window.wtf8 = cursor.window.wtf8;
      settle(first.window, root, key);
      start = 0;
      stop = bytes.length;
    }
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
}
