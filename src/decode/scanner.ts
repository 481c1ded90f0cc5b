// The grammar of RFC 8259. Every way of reading JSON in this package goes through `scan`.
import { CLOSERS, Kind } from "../kind.js";
import { Byte, Word } from "../wire/byte.js";
import { isDigit, scanNumber } from "../wire/scan-number.js";
import { Content, type StringScan, scanString, skipPlain } from "../wire/scan-string.js";
import { isDelimiter, skipIndent } from "../wire/space.js";
import type { Comment } from "./comments.js";
import type { Opening } from "./input/open.js";
import { Reader } from "./input/reader.js";
import { Key, Level } from "./level.js";
import type { Settings } from "./options.js";
import { hasRules, ruleBroken, type Violation } from "./rules.js";
import { State } from "./state.js";
import { Token } from "./token.js";

export const enum Floor {
  /** Deeper than any container, so that `scan` returns after every token. */
  OneToken = 0x3fff_ffff,
}

/** Accepts tokens from the bytes in sight. Whatever it cannot accept is for its caller to resolve. */
export class Scanner extends Reader implements StringScan {
  readonly settings: Settings;
  /** Whether an option forbids something that the grammar allows. */
  strict: boolean;
  state = State.Start;
  level: Level;
  key: number = Key.None;

  // The token accepted last.
  kind: Kind = Kind.Invalid;
  start = 0;
  stop = 0;
  content = Content.Plain;
  /** The container that the last closing bracket ended. */
  closed: Level;

  // What is known of the bytes at which `scan` stopped.
  /** If it stopped in a string or a number, how many of its bytes are in order; otherwise 0. */
  checked = 0;
  found = Content.Plain;
  comment: Comment | undefined = undefined;
  violation: Violation | undefined = undefined;

  constructor(opening: Opening, settings: Settings, level?: Level) {
    super(opening);
    const afterValue = settings.multipleValues ? State.BetweenValues : State.AfterOnlyValue;
    this.settings = settings;
    this.strict = hasRules(settings);
    this.level = level ?? new Level(undefined, Key.None, afterValue, 0);
    this.closed = this.level;
  }

  /** The token accepted last. Valid until the window changes. */
  token(): Token {
    const level = this.kind & CLOSERS ? this.closed : this.level;
    return new Token(this.kind, this.window, this.start, this.stop, this.content, level, this.key);
  }

  /**
   * Accepts tokens until one leaves the depth at `floor` or less, and returns true. Returns false,
   * with `at` on the byte, at the first thing that is not a complete token in its right place.
   */
  scan(floor: number): boolean {
    const { view } = this.window;
    const { end } = this;
    let { at, state, level } = this;
    while (at < end) {
      const byte = view.getUint8(at);
      let stop = at + 1;
      if (byte <= Byte.Space) {
        if (byte === Byte.Space) at = stop;
        else if (byte === Byte.LineFeed) at = skipIndent(view, stop, end);
        else if (byte === Byte.Tab || byte === Byte.Return) at = stop;
        else break;
        continue;
      }
      if (byte === Byte.Comma) {
        if (state === State.AfterMember) state = State.ObjectComma;
        else if (state === State.AfterElement) state = State.ArrayComma;
        else if (!this.settings.allowTrailingTopLevelComma) break;
        else if (state === State.AfterOnlyValue) state = State.Finished;
        else if (state === State.BetweenValues) state = State.Start;
        else break;
        at = stop;
        continue;
      }
      if (byte === Byte.Colon) {
        if (state !== State.AfterName) break;
        state = State.Colon;
        at = stop;
        continue;
      }

      let kind: Kind;
      if (byte === Byte.Quote) {
        if (!(state & (State.NameDue | State.ValueDue))) break;
        stop = this.endOfString(view, at, end);
        if (stop < 0) break;
        kind = state & State.NameDue ? Kind.Name : Kind.String;
      } else if (byte === Byte.CloseBrace) {
        if (!this.mayClose(state, State.ObjectStart | State.AfterMember, State.ObjectComma)) break;
        kind = Kind.ObjectClose;
      } else if (byte === Byte.CloseBracket) {
        if (!this.mayClose(state, State.ArrayStart | State.AfterElement, State.ArrayComma)) break;
        kind = Kind.ArrayClose;
      } else if (!(state & State.ValueDue)) {
        break;
      } else if (isDigit(byte) || byte === Byte.Minus) {
        stop = this.endOfNumber(view, at, end);
        if (stop < 0) break;
        kind = Kind.Number;
      } else if (byte === Byte.OpenBrace || byte === Byte.OpenBracket) {
        if (level.depth >= this.settings.maxDepth) break;
        kind = byte === Byte.OpenBrace ? Kind.ObjectOpen : Kind.ArrayOpen;
      } else {
        stop = this.endOfLiteral(view, at, end);
        if (stop < 0) break;
        kind = byte === Byte.LowerN ? Kind.Null : Kind.Bool;
      }
      if (this.strict && ruleBroken(this, kind, at, stop)) break;

      if (state & State.ElementDue && kind !== Kind.ArrayClose) this.key++;
      if (kind === Kind.Name) {
        this.key = at;
        state = State.AfterName;
      } else if (kind < Kind.Name) {
        state = level.afterValue;
      } else if (kind & CLOSERS) {
        this.closed = level;
        this.key = level.key;
        level = level.parent as Level;
        this.level = level;
        state = level.afterValue;
      } else {
        const object = kind === Kind.ObjectOpen;
        const afterValue = object ? State.AfterMember : State.AfterElement;
        level = new Level(level, this.key, afterValue, level.depth + 1);
        this.level = level;
        this.key = Key.None;
        state = object ? State.ObjectStart : State.ArrayStart;
      }
      this.kind = kind;
      this.start = at;
      this.stop = stop;
      at = stop;
      if (level.depth <= floor) {
        this.at = at;
        this.state = state;
        return true;
      }
    }
    this.at = at;
    this.state = state;
    return false;
  }

  /** The flaws that a string may have. */
  allowedFlaws(): Content {
    const { allowInvalidUtf8, allowLoneSurrogates } = this.settings;
    return (
      (allowInvalidUtf8 ? Content.InvalidUtf8 : 0) |
      (allowLoneSurrogates ? Content.LoneSurrogate : 0) |
      (this.window.wtf8 ? Content.RawSurrogate : 0)
    );
  }

  private mayClose(state: State, regular: State, afterComma: State): boolean {
    return (state & regular) !== 0 || (state === afterComma && this.settings.allowTrailingCommas);
  }

  // Each of these returns the offset after the token at `at`, or -1 if it cannot be accepted.

  private endOfString(view: DataView, at: number, end: number): number {
    let close = skipPlain(view, at + 1, end);
    let content = Content.Plain;
    if (close === end || view.getUint8(close) !== Byte.Quote) {
      close = scanString(view, close, end, this.allowedFlaws(), this);
      content = this.found;
      if (content & Content.Stopped) return this.stopAfter(close - at);
    }
    if (close - at >= this.settings.maxTokenBytes) return this.stopAfter(close + 1 - at);
    this.content = content;
    return close + 1;
  }

  private endOfNumber(view: DataView, at: number, end: number): number {
    const stop = scanNumber(view, at, end);
    if (stop < 0) return this.stopAfter(-1 - stop - at);
    if (stop - at <= this.settings.maxTokenBytes && this.isDelimited(view, stop, end)) return stop;
    return this.stopAfter(stop - at);
  }

  private endOfLiteral(view: DataView, at: number, end: number): number {
    const word = at + 4 <= end ? view.getInt32(at, true) : 0;
    let stop = at + 4;
    if (word === Word.Fals && stop < end && view.getUint8(stop) === Byte.LowerE) stop++;
    else if (word !== Word.True && word !== Word.Null) return -1;
    return this.isDelimited(view, stop, end) ? stop : -1;
  }

  private isDelimited(view: DataView, stop: number, end: number): boolean {
    return stop < end ? isDelimiter(view.getUint8(stop)) : this.final;
  }

  private stopAfter(checked: number): number {
    this.checked = checked;
    return -1;
  }
}
