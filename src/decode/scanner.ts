// The grammar of RFC 8259. Every way of reading JSON in this package goes through `scan`.

import type { Opening } from "../input/open.js";
import { Reader } from "../input/reader.js";
import type { LineTally } from "../input/tally.js";
import { CLOSERS, Kind, OPENERS } from "../kind.js";
import { Byte, Word } from "../wire/byte.js";
import { endOfSmallInteger, scanNumber } from "../wire/scan-number.js";
import { Content, type StringScan, scanString, skipPlain } from "../wire/scan-string.js";
import { isDelimiter, isSpace, skipIndent } from "../wire/space.js";
import type { Comment } from "./comments.js";
import { type Key, type Level, NO_KEY, topLevel } from "./level.js";
import type { Settings } from "./options.js";
import { State } from "./state.js";
import { Token } from "./token.js";

export const enum Floor {
  /** Deeper than any container, so that `scan` returns after every token. */
  OneToken = 0x3fff_ffff,
}

/** Accepts tokens from the bytes in sight. Whatever it cannot accept is for its caller to resolve. */
export class Scanner extends Reader implements StringScan, LineTally {
  readonly settings: Settings;
  // Settings that every token needs, as small integers.
  readonly tokenLimit: number;
  private readonly depthLimit: number;
  /** The states in which a container may end. */
  private readonly closable: State;

  state = State.Start;
  level: Level;
  key: Key = NO_KEY;

  /**
   * The names to stop at, one level above the floor. Each sets the bit of its size plus its first
   * byte, modulo 32. Others may share that bit, but most unwanted members pass without a stop.
   */
  sieve = 0;

  lineEnds = 0;
  ascii = true;
  spoilt = false;

  // The token accepted last.
  kind: Kind = Kind.Invalid;
  start = 0;
  stop = 0;
  content = Content.Plain;

  // What is known of the bytes at which `scan` stopped.
  /** If it stopped in a string or a number, how many of its bytes are in order; otherwise 0. */
  checked = 0;
  found = Content.Plain;
  comment: Comment | undefined = undefined;

  constructor(opening: Opening, settings: Settings, level?: Level) {
    super(opening);
    const afterValue = settings.multipleValues ? State.BetweenValues : State.AfterOnlyValue;
    this.settings = settings;
    this.tokenLimit = Math.min(settings.maxTokenBytes, 0x7fff_ffff) | 0;
    this.depthLimit = Math.min(settings.maxDepth, Floor.OneToken) | 0;
    this.closable = settings.allowTrailingCommas ? ~0 : ~(State.ArrayComma | State.ObjectComma);
    this.level = level ?? topLevel(afterValue);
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
   * with `at` on the byte, at the first thing that is not a complete token in its right place.
   */
  scan(floor: number): boolean {
    const { view } = this.window;
    const { end } = this;
    let { at, state, level } = this;
    let reached = false;
    while (at < end) {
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
          this.lineEnds++;
          at = skipIndent(view, at + 1, end);
        } else if (byte === Byte.Space || byte === Byte.Tab) at++;
        else if (byte !== Byte.Return) break;
        else if (++at === end || view.getUint8(at) !== Byte.LineFeed) this.spoilt = true;
        if (at === end) break;
        byte = view.getUint8(at);
      }

      let stop = at + 1;
      let kind: Kind;
      if (byte === Byte.Quote) {
        if (!(state & (State.NameDue | State.ValueDue))) break;
        stop = skipPlain(view, stop, end) + 1;
        if (stop <= end && view.getUint8(stop - 1) === Byte.Quote && stop - at <= this.tokenLimit) {
          this.content = Content.Plain;
        } else {
          stop = this.endOfString(view, at, stop - 1, end);
          if (stop < 0) break;
        }
        kind = state & State.NameDue ? Kind.Name : Kind.String;
      } else if (byte <= Byte.Colon) {
        if (byte < Byte.Zero ? byte !== Byte.Minus : byte === Byte.Colon) {
          if (isSpace(byte) || byte === Byte.Comma || byte === Byte.Colon) continue;
          break;
        }
        if (!(state & State.ValueDue)) break;
        stop = endOfSmallInteger(view, at, end);
        if (stop < 0 || stop - at > this.tokenLimit) stop = this.endOfNumber(view, at, end);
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
        kind = byte === Byte.LowerN ? Kind.Null : Kind.Bool;
      }

      if (kind === Kind.Name) {
        this.key = at;
        state = State.AfterName;
        if (this.sieve !== 0 && level.depth === floor + 1) {
          const bit = 1 << (stop - at + view.getUint8(at + 1));
          if (this.sieve & bit || this.content !== Content.Plain) floor++;
        }
      } else if (kind & CLOSERS) {
        this.key = level.key;
        level = level.parent as Level;
        state = level.afterValue;
      } else {
        if (state & State.ElementDue) (this.key as number)++;
        state = level.afterValue;
        if (kind & OPENERS) {
          const object = kind === Kind.ObjectOpen;
          level = {
            parent: level,
            key: this.key,
            afterValue: object ? State.AfterMember : State.AfterElement,
            depth: level.depth + 1,
            settled: false,
            seen: undefined,
          };
          this.key = NO_KEY;
          state = object ? State.ObjectStart : State.ArrayStart;
        }
      }
      this.kind = kind;
      this.start = at;
      this.stop = stop;
      at = stop;
      reached = level.depth <= floor;
      if (reached) break;
    }
    this.at = at;
    this.state = state;
    // Storing a reference is dear while the garbage collector is marking.
    if (level !== this.level) this.level = level;
    return reached;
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

  // Each of these returns the offset after the token at `at`, or -1 if it cannot be accepted.

  private endOfString(view: DataView, at: number, plainTo: number, end: number): number {
    const close = scanString(view, plainTo, end, this.allowedFlaws(), this);
    if (this.found & Content.Stopped) return this.stopAfter(close - at);
    if (close - at >= this.tokenLimit) return this.stopAfter(close + 1 - at);
    if (this.found & Content.NonAscii) this.ascii = false;
    this.content = this.found;
    return close + 1;
  }

  private endOfNumber(view: DataView, at: number, end: number): number {
    const stop = scanNumber(view, at, end);
    if (stop < 0) return this.stopAfter(-1 - stop - at);
    if (stop - at <= this.tokenLimit && this.isDelimited(view, stop, end)) return stop;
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
