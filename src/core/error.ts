import { printable } from "./arguments.js";
import type { ValuePath } from "./pointer.js";
import { explain, type OptionNamer, type Reason } from "./reason.js";
import { ownCopy } from "./retention.js";
import { createError } from "./trace.js";

/** What kind of fault a {@link JsonError} reports. */
export type ErrorCode =
  | "unexpected-eof"
  | "invalid-token"
  | "invalid-number"
  | "invalid-string"
  | "invalid-utf8"
  | "lone-surrogate"
  | "expected-name"
  | "expected-colon"
  | "expected-comma"
  | "expected-value"
  | "expected-eof"
  | "unexpected-kind"
  | "duplicate-name"
  | "not-allowed"
  | "out-of-range"
  | "limit-exceeded"
  | "invalid-value";

/**
 * Where a fault is. It holds no reference to the input, so keeping an error does not keep the input
 * alive.
 */
export interface ErrorPlace {
  offset: number;
  line: number;
  column: number;
  pointer: string;
  path: ValuePath;
  filename: string | undefined;
  /** Short excerpts of the line: the text before the fault, and the text from the fault on. */
  before: string;
  after: string;
}

/** Characters that terminals draw two cells wide. */
const WIDE = /[\u2e80-\ua4cf\uac00-\ud7a3\uff01-\uff60\p{Emoji_Presentation}]/gu;

/** A reason may quote a slice of a long string from the input. */
function withOwnText(reason: Reason): Reason {
  return typeof reason === "object" ? { ...reason, fact: ownCopy(reason.fact) } : ownCopy(reason);
}

/** A fault in JSON input, with its place. Make one of your own with `Decoder.error`. */
export class JsonError extends SyntaxError {
  override readonly name = "JsonError" as const;
  /** The kind of fault. */
  readonly code: ErrorCode;
  /** The first byte at fault; for "unexpected-eof", the input's length. */
  readonly offset: number;
  /** The line of `offset`, from 1. */
  declare readonly line: number;
  /** The column of `offset`, in code points from 1. */
  declare readonly column: number;
  /** The RFC 6901 pointer of the value at fault, or of its container between values. */
  readonly pointer: string;
  /**
   * The names and indexes that lead to the value at fault. For a missing member it ends with that
   * member's name, while `pointer` and the place stay at its container.
   */
  declare readonly path: readonly (string | number)[];
  /** The message without its file, place and pointer. */
  declare readonly reason: string;
  /** The `filename` option. */
  readonly filename: string | undefined;
  /** The option that the message advises, if it advises one. */
  readonly option: string | undefined;
  readonly #reason: Reason;
  readonly #place: ErrorPlace;

  /** @internal Call it through `createError`. */
  constructor(code: ErrorCode, reason: Reason, place: ErrorPlace) {
    const { filename, line, column, pointer } = place;
    const file = filename === undefined ? "" : `${filename}:`;
    const at = pointer && ` (at ${printable(pointer, 120)})`;
    const kept = withOwnText(reason);
    const text = explain(kept);
    super(`${file}${line}:${column}: ${text}${at}`);
    this.code = code;
    this.offset = place.offset;
    // JavaScriptCore gives every error these two, and an assignment would leave them hidden.
    Object.defineProperties(this, {
      line: { value: line, writable: true, configurable: true, enumerable: true },
      column: { value: column, writable: true, configurable: true, enumerable: true },
    });
    this.pointer = pointer;
    this.filename = filename;
    this.option = typeof reason === "string" ? undefined : reason.option;
    this.#reason = kept;
    this.#place = place;
    // Like `message`, these two are not enumerable, since they repeat what a log already shows.
    Object.defineProperties(this, {
      reason: { value: text, writable: true, configurable: true },
      path: { value: place.path, writable: true, configurable: true },
    });
  }

  /** @internal The same fault at the same place, explained in another way. */
  withReason(reason: Reason): JsonError {
    return createError(JsonError, this.code, reason, this.#place);
  }

  /** @internal The same error for a caller who knows the options by other names, or has none. */
  withOptionsNamed(name: OptionNamer): JsonError {
    return this.withReason(explain(this.#reason, name));
  }

  /** @internal `JSON.stringify` would leave out the message. */
  toJSON(): object {
    return { ...this, message: this.message };
  }

  /** Two lines: a short excerpt of the input, and a caret under the fault. */
  frame(): string {
    // A tab becomes a space, since its width is unknown. One that is itself at fault stays visible.
    const before = printable(this.#place.before.replaceAll("\t", " "), 99);
    const blankTabs = this.code === "limit-exceeded" ? /\t/g : /(?!^)\t/g;
    const after = printable(this.#place.after.replace(blankTabs, " "), 99);
    const width = [...before.replace(/\p{M}/gu, "").replace(WIDE, "  ")].length;
    return `${before}${after}\n${" ".repeat(width)}^`;
  }
}
