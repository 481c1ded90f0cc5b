import { Byte } from "../core/bytes/byte.js";
import { Length, readSpelling, TOO_LONG_FOR_HOST } from "../core/bytes/read-string.js";
import { Content } from "../core/bytes/scan-string.js";
import { codePointAt, isSurrogate, REPLACEMENT, sequenceLength } from "../core/bytes/utf8.js";
import type { ErrorCode, JsonError } from "../core/error.js";
import type { Input, Position } from "../core/index.js";
import type { Window } from "../core/internal.js";
import {
  allowedFlaws,
  errorIn,
  type Handover,
  open,
  positionIn,
  type ReadRange,
  type Settings,
  stringFlaw,
  WindowChain,
} from "../core/internal.js";
import { type Reason, tooLong } from "../core/reason.js";

/** What {@link Characters.peek} returns at the end of the input. */
export const END = -1;

/** The input as code points. The lexeme being read starts at `at` and has `length` bytes so far. */
export class Characters implements ReadRange, Handover {
  window: Window;
  at = 0;
  end: number;
  final: boolean;
  /** The source of further windows. Input that is given whole has none. */
  readonly chain: WindowChain | undefined;
  length = 0;
  /** The size and the flaws of the character peeked last. */
  size = 0;
  flaws = Content.Plain;
  /** An error that ends all reading. After any other error the lexer can go on. */
  failure: Error | undefined = undefined;

  constructor(
    input: Input,
    readonly settings: Settings,
  ) {
    const { window, feed } = open(input, settings);
    this.window = window;
    this.end = window.end;
    this.final = window.final;
    this.chain = feed && new WindowChain(feed);
  }

  /** The offset in the window after the lexeme so far. */
  get reach(): number {
    return this.at + this.length;
  }

  /** The code point after the lexeme so far. Ill-formed bytes are U+FFFD, with a flaw. */
  peek(): number {
    this.flaws = Content.Plain;
    do {
      const { reach, end, window } = this;
      if (reach === end) continue;
      const byte = window.view.getUint8(reach);
      this.size = 1;
      if (byte < Byte.FirstNonAscii) return byte;
      const length = sequenceLength(window.view, reach, end, window.wtf8);
      if (length === 0 && !this.final) continue;
      this.size = Math.abs(length) || end - reach;
      const code = length > 0 ? codePointAt(window.view, reach, length) : REPLACEMENT;
      if (length <= 0) this.flaws = Content.InvalidUtf8;
      else if (isSurrogate(code)) this.flaws = Content.LoneSurrogate;
      return code;
    } while (this.more());
    this.size = 0;
    return END;
  }

  /** Adds the character peeked last to the lexeme. */
  take(): void {
    this.length += this.size;
  }

  /** Starts the next lexeme after this one. */
  drop(): void {
    this.at += this.length;
    this.length = 0;
  }

  /** Brings more bytes, or the end, into view. Returns false if the end is in view already. */
  more(): boolean {
    this.checkLength();
    const next = this.final ? undefined : this.chain?.more(this, this);
    if (next === undefined) return false;
    this.at -= next.base - this.window.base;
    this.window = next;
    this.end = next.end;
    this.final = next.final;
    return true;
  }

  positionAt(at: number): Position {
    return positionIn(this.window, at);
  }

  /** A lexeme may refer to any window, so none is ever spare. */
  spareBuffer(): undefined {
    return undefined;
  }

  checkLength(): void {
    const limit = this.settings.maxTokenBytes;
    if (this.length <= limit) return;
    throw this.fail(this.error(0, "limit-exceeded", tooLong("a token", limit)));
  }

  /** Those of the flaws that the options do not allow. */
  forbidden(flaws: Content): Content {
    return flaws & ~allowedFlaws(this.settings, this.window);
  }

  /** The `Content` flags with which the string routines can decode any text of this input. */
  content(): Content {
    const allowed = allowedFlaws(this.settings, this.window) & ~Content.InvalidUtf8;
    return Content.Escape | Content.NonAscii | allowed;
  }

  text(): string {
    return this.decode(() => readSpelling(this.window, this.at, this.reach, this.content()));
  }

  /** Makes a string of the lexeme, with an error of ours if that is too long for the host. */
  decode(read: () => string): string {
    try {
      return read();
    } catch (error) {
      if (this.length <= Length.Safe) throw error;
      throw this.fail(this.error(0, "limit-exceeded", TOO_LONG_FOR_HOST));
    }
  }

  /** The error for a flaw of the character `distance` bytes into the lexeme. */
  flawError(distance: number, flaws: Content): JsonError {
    const byte = this.window.bytes[this.at + distance];
    return this.error(distance, ...stringFlaw(flaws, byte, this.settings));
  }

  /** An error `distance` bytes into the lexeme. */
  error(distance: number, code: ErrorCode, reason: Reason): JsonError {
    return errorIn(this.window, this.at + distance, code, reason);
  }

  fail(error: Error): Error {
    this.failure ??= error;
    this.chain?.close(error);
    return error;
  }
}
