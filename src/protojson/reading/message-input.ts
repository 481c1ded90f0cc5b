import { describe } from "../../core/arguments.js";
import { hasLoneSurrogate } from "../../core/bytes/utf8.js";
import type { ErrorCode, JsonError } from "../../core/error.js";
import type { Decoder, Token } from "../../core/index.js";
import { Kind, kindName } from "../../core/kind.js";
import type { ValuePath } from "../../core/pointer.js";
import { limitAdvice, type Reason, surround } from "../../core/reason.js";
import type { READ_DEFAULTS } from "../options.js";
import { TokenStream } from "./token-stream.js";

/**
 * Reads the value that starts with the current token, which is of `kind`. Errors name the field by
 * `label`. Returns `undefined` for an unknown enum name that is to be ignored.
 */
export type ReadMapped<T = unknown> = (kind: Kind, input: MessageInput, label: string) => T;

/** A required field that is not set: its full name, and the path that its member would have. */
export interface MissingField {
  readonly name: string;
  readonly path: ValuePath;
}

/** The JSON that one call reads a message from, with the options, limits and errors of that call. */
export class MessageInput extends TokenStream {
  private openMessages = 0;
  /** Whether the value being read will be held in binary form, which allows less than JSON does. */
  isForBinary = false;
  /** The first required field that such a value lacks. */
  missingField: MissingField | undefined = undefined;

  constructor(
    decoder: Decoder,
    readonly options: typeof READ_DEFAULTS,
  ) {
    super(decoder);
  }

  /** Counts a message against the recursion limit, until `leave`. */
  enter(label: string): void {
    if (++this.openMessages > this.options.recursionLimit) throw this.tooDeep(label);
  }

  leave(): void {
    this.openMessages--;
  }

  /** An error at a token, by default the current one. */
  error(
    label: string,
    reason: Reason,
    code: ErrorCode = "invalid-value",
    token: Token = this.token(),
  ): JsonError {
    return token.error(code, surround(`${label}: `, reason));
  }

  /** The error for a token that is not what `expected` says. */
  mismatch(label: string, expected: string, code?: ErrorCode, token = this.token()): JsonError {
    let found = kindName(token.kind);
    if (token.kind === Kind.String) found = describe(token.parsedString());
    else if (token.kind === Kind.Name) found = describe(token.name());
    else if (token.kind === Kind.Number) found = describe(token.rawString()).slice(1, -1);
    return this.error(label, `expected ${expected}, found ${found}`, code, token);
  }

  require(kind: Kind, mask: number, label: string, expected: string): void {
    if (!(kind & mask)) throw this.mismatch(label, expected, "unexpected-kind");
  }

  /** Returns the text of the current token, unless the message cannot hold it. */
  checkText(text: string, label: string): string {
    if (this.isForBinary && hasLoneSurrogate(text)) {
      const reason = "an Any or an extension is held as UTF-8, which has no lone surrogates";
      throw this.error(label, reason, "lone-surrogate");
    }
    return text;
  }

  /** Reads a value that will be held in binary form. A missing field is reported at `token`. */
  readForBinary<T>(label: string, token: Token, read: () => T): T {
    const { isForBinary, missingField } = this;
    this.isForBinary = true;
    this.missingField = undefined;
    const value = read();
    if (this.missingField !== undefined) {
      const { name, path } = this.missingField as MissingField;
      throw token.missing(path, `${label}: the required field ${name} is not set`);
    }
    this.isForBinary = isForBinary;
    this.missingField = missingField;
    return value;
  }

  private tooDeep(label: string): JsonError {
    const limit = this.options.recursionLimit;
    const reason = limitAdvice(`messages nest deeper than ${limit}`, "recursionLimit");
    return this.error(label, reason, "limit-exceeded");
  }
}
