import { printable } from "./arguments.js";
import { explain, type OptionNamer, type Reason } from "./reason.js";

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
export interface Place {
  offset: number;
  line: number;
  column: number;
  pointer: string;
  filename: string | undefined;
  /** Short excerpts of the line: the text before the fault, and the text from the fault on. */
  before: string;
  after: string;
}

/** Characters that terminals draw two cells wide. */
const WIDE = /[\u2e80-\ua4cf\uac00-\ud7a3\uff01-\uff60\p{Emoji_Presentation}]/gu;

/** A fault in JSON input, with its place. Make one of your own with `Decoder.error`. */
export class JsonError extends SyntaxError {
  override readonly name = "JsonError" as const;
  /** The kind of fault. */
  readonly code: ErrorCode;
  /** The first byte at fault; for "unexpected-eof", the input's length. */
  readonly offset: number;
  /** The line of `offset`, from 1. */
  readonly line: number;
  /** The column of `offset`, in code points from 1. */
  readonly column: number;
  /** The RFC 6901 pointer of the value at fault, or of its container between values. */
  readonly pointer: string;
  /** The `filename` option. */
  readonly filename: string | undefined;
  /** The option that the message advises, if it advises one. */
  readonly option: string | undefined;
  readonly #reason: Reason;
  readonly #place: Place;

  /** @internal */
  constructor(code: ErrorCode, reason: Reason, place: Place) {
    const { filename, line, column, pointer } = place;
    const file = filename === undefined ? "" : `${filename}:`;
    const path = pointer && ` (at ${printable(pointer, 120)})`;
    super(`${file}${line}:${column}: ${explain(reason)}${path}`);
    this.code = code;
    this.offset = place.offset;
    this.line = line;
    this.column = column;
    this.pointer = pointer;
    this.filename = filename;
    this.option = typeof reason === "string" ? undefined : reason.option;
    this.#reason = reason;
    this.#place = place;
  }

  /** @internal The same fault at the same place, explained in another way. */
  withReason(reason: Reason): JsonError {
    return new JsonError(this.code, reason, this.#place);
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
    const before = printable(this.#place.before, 99);
    const width = [...before.replace(/\p{M}/gu, "").replace(WIDE, "  ")].length;
    return `${before}${printable(this.#place.after, 99)}\n${" ".repeat(width)}^`;
  }
}
