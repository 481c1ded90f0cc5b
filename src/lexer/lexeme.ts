import { printable } from "../core/arguments.js";
import type { JsonError } from "../core/error.js";
import type { Window } from "../core/internal.js";
import { errorIn, positionIn } from "../core/internal.js";

interface LexemeOf<Type, Value> {
  /** What it is. The union narrows on this. */
  readonly type: Type;
  /** As written. */
  readonly text: string;
  /** A string's unescaped contents, a number's value, or else the text. */
  readonly value: Value;
  /** The offset of the first byte. */
  readonly offset: number;
  /** The line, from 1. */
  readonly line: number;
  /** The column, in code points from 1. */
  readonly column: number;
  /** For people: `word true at 1:2`. */
  toString(): string;
}

/**
 * One piece of the input. A number's value is a `bigint` for an integer literal outside the safe
 * range, and `undefined` on overflow.
 */
export type Lexeme =
  | LexemeOf<"word" | "string" | "char" | "eol" | "eof", string>
  | LexemeOf<"number", number | bigint | undefined>;

export class PlacedLexeme implements LexemeOf<Lexeme["type"], Lexeme["value"]> {
  readonly offset: number;
  readonly line: number;
  readonly column: number;
  readonly #window: Window;

  constructor(
    readonly type: Lexeme["type"],
    readonly text: string,
    readonly value: Lexeme["value"],
    window: Window,
    at: number,
  ) {
    const { line, column } = positionIn(window, at);
    this.offset = window.base + at;
    this.line = line;
    this.column = column;
    this.#window = window;
  }

  toString(): string {
    const { type } = this;
    const what = type === "eol" || type === "eof" ? type : `${type} ${printable(this.text)}`;
    return `${what} at ${this.line}:${this.column}`;
  }

  /** The value is left out, since `JSON.stringify` refuses a bigint. */
  toJSON(): object {
    const { type, text, offset, line, column } = this;
    return { type, text, offset, line, column };
  }

  error(message: string): JsonError {
    return errorIn(this.#window, this.offset - this.#window.base, "invalid-value", message);
  }
}
