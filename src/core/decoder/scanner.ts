// The grammar of RFC 8259. `scan` defines what is accepted. The kernel accepts a part of that ahead of
// the scanner, and everything else, every fault included, is left to `scan`.

import { Byte, Word } from "../bytes/byte.js";
import { scanNonFinite } from "../bytes/non-finite.js";
import { scanNumber } from "../bytes/scan-number.js";
import { Content, type StringScan, scanString, skipPlain } from "../bytes/scan-string.js";
import { isDelimiter, isSpace, skipIndent } from "../bytes/space.js";
import { advance, positionIn } from "../input/position.js";
import type { LineTally } from "../input/tally.js";
import type { Window } from "../input/window.js";
import type { ReadRange } from "../input/window-chain.js";
import { Head } from "../kernel/memory-map.js";
import { CLOSERS, Kind, OPENERS } from "../kind.js";
import { detach, innerLevel, type LazyKey, type Level, NO_KEY } from "./level.js";
import { allowedFlaws, type Settings } from "./options.js";
import { State } from "./state.js";
import { Token } from "./token.js";
import { findTrivia } from "./trivia.js";
import { BETWEEN_TOKENS, extendToken, type Unfinished } from "./unfinished.js";

export const enum Floor {
  /** Deeper than any container, so that `scan` returns after every token. */
  OneToken = 0x3fff_ffff,
  /** Below the top level, so that `scan` goes on for as long as it can. */
  None = -1,
}

const stringScan: StringScan = { found: Content.Plain };

/**
 * Accepts tokens from the bytes in view. Whatever it cannot accept is for its caller to resolve.
 * Other code reads its fields, and moves it only through its methods. The fields are flat because
 * every token touches most of them.
 *
 * ```text
 * 0       start     stop    at           at + unfinished.validBytes end     window.end
 * |  ...  |  token  | , \n  |  "a string that is cut sh             |  ...  |
 *         the one   passed  in order so far, but not accepted       not seen yet
 *         accepted last
 * ```
 */
export class Scanner implements ReadRange {
  readonly settings: Settings;
  // Settings that every token needs, as small integers.
  readonly tokenLimit: number;
  readonly depthLimit: number;
  /** The states in which a container may end. */
  private readonly closable: State;

  window: Window;
  at: number;
  end: number;
  final: boolean;

  state = State.Start;
  level: Level;
  key: LazyKey = NO_KEY;

  // The token accepted last. Its kind is `Invalid` before the first. Leaving its window spoils it.
  kind: Kind = Kind.Invalid;
  start: number;
  stop: number;
  content = Content.Plain;

  /** The offset in the input at which the last top-level value began, or -1. */
  valueStart = -1;
  /** The line of that offset, once its window has been left. */
  private valueLine = 0;

  unfinished: Unfinished = BETWEEN_TOKENS;
  /** Only input in chunks needs one. */
  readonly tally: LineTally | undefined;

  constructor(range: ReadRange, settings: Settings, level: Level, tally?: LineTally) {
    this.settings = settings;
    this.tokenLimit = Math.min(settings.maxTokenBytes, 0x7fff_ffff) | 0;
    this.depthLimit = Math.min(settings.maxDepth, Floor.OneToken) | 0;
    this.closable = settings.allowTrailingCommas ? ~0 : ~(State.ArrayComma | State.ObjectComma);
    this.window = range.window;
    this.at = range.at;
    this.end = range.end;
    this.final = range.final;
    this.level = level;
    this.start = range.at;
    this.stop = range.at;
    this.tally = tally;
  }

  clone(): Scanner {
    const copy = new Scanner(this, this.settings, this.level, this.tally?.clone());
    copy.state = this.state;
    copy.key = this.key;
    copy.kind = this.kind;
    copy.start = this.start;
    copy.stop = this.stop;
    copy.content = this.content;
    copy.valueStart = this.valueStart;
    copy.valueLine = this.valueLine;
    copy.unfinished = this.unfinished;
    return copy;
  }

  /** The token accepted last. Valid until the window changes. */
  token(): Token {
    return new Token(
      this.kind,
      this.window,
      this.start,
      this.stop,
      this.content,
      this.level,
      this.key,
    );
  }

  /**
   * Accepts tokens until one leaves the depth at `floor` or less, and returns true. Returns false,
   * with `at` on the byte, at the first thing that is not a complete token in its right place, and
   * once it has come to `pause`.
   */
  scan(floor: number, pause: number): boolean {
    const { view } = this.window;
    const { end } = this;
    let { at, state, level } = this;
    let reached = false;
    while (at < pause) {
      let byte = view.getUint8(at);

      // Separators and white space fall through to the token after them, which saves a turn.
      if (byte === Byte.Comma || byte === Byte.Colon) {
        if (byte === Byte.Colon) {
          if (state !== State.AfterName) break;
          state = State.Colon;
        } else if (state === State.AfterMember) state = State.ObjectComma;
        else if (state === State.AfterElement) state = State.ArrayComma;
        else if (!this.settings.allowTrailingTopLevelComma) break;
        else if (state === State.AfterOnlyValue) state = State.Finished;
        else if (state === State.BetweenValues) state = State.Start;
        else break;
        if (++at === end) break;
        byte = view.getUint8(at);
      }
      if (byte <= Byte.Space) {
        if (byte === Byte.LineFeed) {
          this.tally?.countLineFeed();
          at = skipIndent(view, at + 1, end);
        } else if (byte === Byte.Space || byte === Byte.Tab) at++;
        else if (byte !== Byte.Return) break;
        else if (++at === end || view.getUint8(at) !== Byte.LineFeed) this.tally?.giveUp();
        if (at === end) break;
        byte = view.getUint8(at);
      }

      let stop = at + 1;
      let kind: Kind;
      let content = Content.Plain;
      if (byte === Byte.Quote) {
        if (!(state & (State.NameDue | State.ValueDue))) break;
        stop = skipPlain(view, stop, end) + 1;
        if (stop > end || view.getUint8(stop - 1) !== Byte.Quote || stop - at > this.tokenLimit) {
          stop = this.endOfString(view, at, stop - 1, end);
          if (stop < 0) break;
          content = stringScan.found;
        }
        kind = state & State.NameDue ? Kind.Name : Kind.String;
      } else if (byte <= Byte.Colon) {
        if (byte < Byte.Zero ? byte !== Byte.Minus : byte === Byte.Colon) {
          if (isSpace(byte) || byte === Byte.Comma || byte === Byte.Colon) continue;
          break;
        }
        if (!(state & State.ValueDue)) break;
        stop = this.endOfNumber(view, at, end, state);
        if (stop < 0) break;
        kind = Kind.Number;
      } else if (byte === Byte.CloseBrace) {
        if (!(state & State.BetweenMembers & this.closable)) break;
        kind = Kind.ObjectClose;
      } else if (byte === Byte.CloseBracket) {
        if (!(state & State.BetweenElements & this.closable)) break;
        kind = Kind.ArrayClose;
      } else if (!(state & State.ValueDue)) {
        break;
      } else if (byte === Byte.OpenBrace || byte === Byte.OpenBracket) {
        if (level.depth >= this.depthLimit) break;
        kind = byte === Byte.OpenBrace ? Kind.ObjectOpen : Kind.ArrayOpen;
      } else {
        stop = this.endOfLiteral(view, at, end);
        if (stop < 0) break;
        // `NaN` and `Infinity` start with a capital.
        kind = byte === Byte.LowerN ? Kind.Null : byte & Byte.CaseBit ? Kind.Bool : Kind.Number;
      }

      if (kind === Kind.Name) {
        this.key = at;
        state = State.AfterName;
      } else if (kind & CLOSERS) {
        this.key = level.key;
        level = level.parent as Level;
        state = level.afterValue;
      } else {
        if (state & State.ElementDue) (this.key as number)++;
        else if (state & State.TopLevel) this.valueStart = this.window.base + at;
        state = level.afterValue;
        if (kind & OPENERS) {
          const object = kind === Kind.ObjectOpen;
          level = innerLevel(level, this.key, object ? State.AfterMember : State.AfterElement);
          this.key = NO_KEY;
          state = object ? State.ObjectStart : State.ArrayStart;
        }
      }
      this.kind = kind;
      this.start = at;
      this.stop = stop;
      this.content = content;
      at = stop;
      reached = level.depth <= floor;
      if (reached) break;
    }
    this.at = at;
    this.state = state;
    // Storing a reference is expensive while the garbage collector is marking.
    if (level !== this.level) this.level = level;
    return reached;
  }

  /** Takes the next token from the kernel, which has checked it. `head` is that of its entry. */
  accept(head: number, start: number): void {
    const { level } = this;
    if (head & Head.Name) {
      this.key = start;
      this.state = State.AfterName;
    } else if (head & Head.Closers) {
      this.key = level.key;
      this.level = level.parent as Level;
      this.state = this.level.afterValue;
    } else {
      const { afterValue } = level;
      if (afterValue === State.AfterElement) (this.key as number)++;
      else if (afterValue & State.TopLevel) this.valueStart = this.window.base + start;
      this.state = afterValue;
      if (head & Head.Openers) {
        const object = head & Head.ObjectOpen;
        this.level = innerLevel(level, this.key, object ? State.AfterMember : State.AfterElement);
        this.key = NO_KEY;
        this.state = object ? State.ObjectStart : State.ArrayStart;
      }
    }
    this.setToken(head, start);
  }

  /** Takes the place in the grammar that the kernel has come to. {@link setToken} must follow. */
  jump(state: State, level: Level, key: LazyKey, valueStart: number): void {
    this.valueStart = valueStart;
    this.state = state;
    this.level = level;
    this.key = key;
  }

  /** Makes this the token accepted last, and moves to its end. */
  setToken(head: number, start: number): void {
    const stop = start + (head >> Head.LengthShift);
    this.kind = (head & Head.Kind) as Kind;
    this.start = start;
    this.stop = stop;
    this.content = (head & Head.Content) >> Head.ContentShift;
    this.at = stop;
  }

  /** In a sequence, the line on which the top-level container that is open began. */
  lineOfValue(): number {
    const begun = this.valueStart - this.window.base;
    return begun < 0 ? this.valueLine : positionIn(this.window, begun).line;
  }

  /** If the input has ended where it may, makes EOF the token accepted last. Returns whether it has. */
  acceptEnd(): boolean {
    const mayEnd = this.state & State.TopLevel && !this.unfinished.comment;
    if (!this.final || this.at !== this.end || !mayEnd) return false;
    this.setToken(Kind.EOF, this.end);
    return true;
  }

  /** Passes a comment or a byte-order mark as far as it is in view. Returns whether it has ended. */
  passTrivia(): boolean {
    const trivia = findTrivia(this, this.unfinished.comment, this.settings);
    if (trivia === undefined) return false;
    const { comment } = trivia;
    this.tally?.giveUp();
    this.at = trivia.stop;
    this.unfinished = comment ? { ...BETWEEN_TOKENS, comment } : BETWEEN_TOKENS;
    return !comment;
  }

  /** Whether there is a point in scanning again: nothing unfinished runs on to `end`. */
  resume(): boolean {
    if (this.unfinished.validBytes > 0)
      this.unfinished = extendToken(this, this.unfinished, this.settings);
    return this.unfinished === BETWEEN_TOKENS;
  }

  /** Whether it has stopped inside a string value, after more than this many valid bytes. */
  isStoppedInString(bytes: number): boolean {
    const isValue = (this.state & State.ValueDue) !== 0;
    return (
      isValue && this.unfinished.validBytes > bytes && this.window.bytes[this.at] === Byte.Quote
    );
  }

  /** Goes back to the start of the string value just accepted, which `leaveString` will count again. */
  takeBackString(): void {
    this.at = this.start;
    if (this.level.afterValue === State.AfterElement) (this.key as number)--;
  }

  /** Passes the opening quote of the string value at `at`, and returns the offset of that quote. */
  enterString(): number {
    this.unfinished = BETWEEN_TOKENS;
    return this.at++;
  }

  /** Inside a string, passes up to so many bytes, stops before its closing quote, and says what it found. */
  passString(bytes: number): Content {
    const { window, at } = this;
    const allowed = allowedFlaws(this.settings, window);
    this.at = scanString(window.view, at, Math.min(this.end, at + bytes), allowed, stringScan);
    this.tally?.noteString(stringScan.found);
    return stringScan.found;
  }

  /** Passes the closing quote. The string counts as accepted, though its bytes are gone. */
  leaveString(): void {
    this.accept(Head.String | (1 << Head.LengthShift), this.at);
    this.content = Content.Dropped;
  }

  /** Brings all of a window into view. It is the present one, or holds what that has from `at` on. */
  enter(next: Window): void {
    const { window } = this;
    if (next !== window) {
      this.key = detach(window, this.level, this.key);
      const begun = this.valueStart - window.base;
      if (begun >= 0 && this.settings.multipleValues && this.level.depth > 0) {
        // Counting back from the next window passes only this value, and not all those before it.
        const from = { at: begun, line: 0, column: 0 };
        this.valueLine = next.line - advance(window, from, next.base - window.base).line;
      }
      this.at -= next.base - window.base;
      this.start = 0;
      this.stop = 0;
      this.window = next;
      this.tally?.restart(next, this.at);
    }
    this.end = next.end;
    this.final = next.final;
  }

  // Each of these returns the offset after the token at `at`, or -1 if it cannot be accepted.

  private endOfString(view: DataView, at: number, plainTo: number, end: number): number {
    const allowed = allowedFlaws(this.settings, this.window);
    const close = scanString(view, plainTo, end, allowed, stringScan);
    const { found } = stringScan;
    if (found & Content.Stopped) return this.stopAfter(close - at, found);
    if (close - at >= this.tokenLimit) return this.stopAfter(close + 1 - at);
    this.tally?.noteString(found);
    return close + 1;
  }

  private endOfNumber(view: DataView, at: number, end: number, state: State): number {
    const stop = scanNumber(view, at, end);
    if (stop < 0) {
      this.stopAfter(-1 - stop - at);
      return this.endOfNonFinite(view, at, end);
    }
    // In a container, a number that runs into the end of the input may have lost digits.
    const isCut = stop === end && !(state & State.TopLevel);
    if (stop - at <= this.tokenLimit && !isCut && this.isDelimited(view, stop, end)) return stop;
    return this.stopAfter(stop - at);
  }

  private endOfLiteral(view: DataView, at: number, end: number): number {
    const word = at + 4 <= end ? view.getInt32(at, true) : 0;
    let stop = at + 4;
    if (word === Word.Fals && stop < end && view.getUint8(stop) === Byte.LowerE) stop++;
    else if (word !== Word.True && word !== Word.Null) return this.endOfNonFinite(view, at, end);
    return this.isDelimited(view, stop, end) ? stop : -1;
  }

  private endOfNonFinite(view: DataView, at: number, end: number): number {
    const stop = this.settings.allowNonFinite ? scanNonFinite(view, at, end) : -1;
    if (stop < 0 || !this.isDelimited(view, stop, end)) return -1;
    if (stop - at > this.tokenLimit) return this.stopAfter(stop - at);
    this.unfinished = BETWEEN_TOKENS;
    return stop;
  }

  private isDelimited(view: DataView, stop: number, end: number): boolean {
    return stop < end ? isDelimiter(view.getUint8(stop)) : this.final;
  }

  private stopAfter(validBytes: number, found: Content = Content.Plain): number {
    this.unfinished = { validBytes, found, comment: undefined };
    return -1;
  }
}
