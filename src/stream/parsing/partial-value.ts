import { splitOptions } from "../../core/arguments.js";
import type { DecoderOptions, Token } from "../../core/index.js";
import { DECODER_DEFAULTS } from "../../core/internal.js";
import { Kind, OPENERS } from "../../core/kind.js";
import { GrowingString } from "../../shared/reading/growing-string.js";
import { type JsonValue, VALUE_DEFAULTS, type ValueOptions } from "../../value/options.js";
import { PushedDocument } from "./pushed-document.js";

/**
 * Shows a document as it arrives, in linear time, by changing one value in place. A string grows, and
 * a number or a literal appears only when it is whole.
 *
 * @example
 * const partial = new PartialValue();
 * partial.push('{"city":"Par'); // { city: "Par" }
 * partial.push('is","days":1'); // { city: "Paris" }
 * partial.push("4}");
 * partial.end(); // { city: "Paris", days: 14 }
 */
export class PartialValue {
  readonly #document: PushedDocument;
  readonly #string = new GrowingString();
  // The last whole token before what was shown last, and whether an unfinished string followed it.
  #lastToken: Token | undefined;
  #isInString = false;

  constructor(options?: DecoderOptions & ValueOptions) {
    const [own, decoding] = splitOptions(options, VALUE_DEFAULTS, DECODER_DEFAULTS);
    this.#document = new PushedDocument(own, decoding);
  }

  /**
   * The path of the innermost value that is shown and has not ended. Whatever is shown off that path is
   * final. It is `[]` before anything is shown, and `undefined` once the document is whole.
   */
  get open(): readonly (string | number)[] | undefined {
    if (this.#document.value !== undefined) return undefined;
    return this.#lastToken ? openPathAfter(this.#lastToken, this.#isInString) : [];
  }

  /**
   * Adds input, and returns the value so far, or `undefined` if there is nothing to show yet. The
   * caller may reuse the chunk at once, but must not change the value before `end`.
   * @throws {JsonError} once the input can no longer be one JSON value. Later calls throw it again.
   */
  push(chunk: Uint8Array | ArrayBuffer | string): JsonValue | undefined {
    const document = this.#document;
    document.push(chunk);
    if (document.value !== undefined) return document.value;
    const { scanner } = document.decoder.cursor;
    const text = scanner.isStoppedInString(0) ? this.#string.read(scanner) : undefined;
    this.#lastToken = document.decoder.cursor.last();
    this.#isInString = text !== undefined;
    return document.builder.show(text);
  }

  /**
   * Says that no more input will come, and returns what `parse` would.
   * @throws {JsonError} if the input was not exactly one value.
   */
  end(): JsonValue {
    this.#document.end();
    return this.#document.value as JsonValue;
  }
}

/** The path of the container that is open after a token, or of the string that has begun in it. */
function openPathAfter(token: Token, isInString: boolean): (string | number)[] {
  if (token.kind === Kind.Invalid) return [];
  const path = [...token.path()];
  const key = token.kind & OPENERS ? -1 : (path.pop() as string | number);
  // A string follows either its name or the element before it.
  if (isInString) path.push(typeof key === "string" ? key : key + 1);
  return path;
}
