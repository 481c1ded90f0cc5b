// A string value that is passed a piece at a time, and so is never held whole.

import { copyBytes } from "../bytes/byte.js";
import { Length } from "../bytes/read-string.js";
import { Content } from "../bytes/scan-string.js";
import { windowAt } from "../input/position.js";
import type { Window } from "../input/window.js";
import { Kind } from "../kind.js";
import { tooLong } from "../reason.js";
import { fault, stringFault } from "./faults.js";
import { detach } from "./level.js";
import type { Scanner } from "./scanner.js";
import { Token } from "./token.js";

/** A stretch of a string's contents, checked, that lies in the scanner's window. */
export interface Piece {
  readonly start: number;
  readonly stop: number;
  readonly content: Content;
  /** Whether the closing quote follows. */
  readonly last: boolean;
}

/** How much of the string is kept, for an error to show. */
const BEGINNING = 160;

/**
 * A string that the scanner is inside of.
 *
 * Invariant: the scanner's `at` is between two characters of the string, which it has yet to count
 * as a value. Nothing here changes, so clones share it.
 */
export class OpenString {
  /** A copy of the first bytes, which stands at the string's place. */
  private readonly beginning: Window;

  /** @param dropped Whether the string is being skipped, rather than read by someone. */
  constructor(
    scanner: Scanner,
    readonly dropped: boolean,
  ) {
    const at = scanner.enterString();
    const { window, end } = scanner;
    this.beginning = windowAt(
      window,
      at,
      copyBytes(window.bytes, at, Math.min(end, at + BEGINNING)),
    );
  }

  /** Checks the next piece, which is empty if that takes more input; or returns what is wrong. */
  pass(scanner: Scanner): Piece | Error {
    const { at: start, settings } = scanner;
    const skipLimit = settings.maxSkippedBytes ?? settings.maxTokenBytes;
    const content = scanner.passString(Length.Piece);
    const last = !(content & Content.Stopped);
    const { at } = scanner;
    if (this.dropped && this.lengthSoFar(scanner) + +last > skipLimit) {
      const reason = tooLong("a token", skipLimit);
      return fault(scanner, 0, "limit-exceeded", reason, this.beginning);
    }
    const goesOn = last || (content & Content.Cut && at > start);
    const error = goesOn ? undefined : stringFault(scanner, at, content);
    return error ?? { start, stop: at, content: content & ~(Content.Stopped | Content.Cut), last };
  }

  /** Passes the closing quote, and returns the string as a token that has lost its bytes. */
  close(scanner: Scanner): Token {
    scanner.leaveString();
    const { window, level } = scanner;
    const key = detach(window, level, scanner.key);
    const length = this.lengthSoFar(scanner);
    return new Token(Kind.String, this.beginning, 0, length, Content.Dropped, level, key);
  }

  private lengthSoFar({ window, at }: Scanner): number {
    return window.base + at - this.beginning.base;
  }
}
