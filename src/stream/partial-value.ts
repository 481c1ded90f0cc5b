import { splitOptions } from "../core/arguments.js";
import { Length, readString } from "../core/bytes/read-string.js";
import { Content } from "../core/bytes/scan-string.js";
import type { DecoderOptions } from "../core/index.js";
import { DECODER_DEFAULTS } from "../core/internal.js";
import { type JsonValue, VALUE_DEFAULTS, type ValueOptions } from "../value/options.js";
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
  // The string shown last: the offset of its quote in the input, the bytes read of it, and their text.
  #quote = -1;
  #bytesRead = 0;
  #text = "";

  constructor(options?: DecoderOptions & ValueOptions) {
    const [own, decoding] = splitOptions(options, VALUE_DEFAULTS, DECODER_DEFAULTS);
    this.#document = new PushedDocument(own, decoding);
  }

  /**
   * Adds input, and returns the value so far, or `undefined` if there is nothing to show yet. The
   * caller may reuse the chunk at once, but must not change the value before `end`.
   * @throws {JsonError} once the input can no longer be one JSON value. Later calls throw it again.
   */
  push(chunk: Uint8Array | string): JsonValue | undefined {
    const document = this.#document;
    document.push(chunk);
    const { value } = document;
    return value === undefined ? document.builder.show(this.#openString()) : value;
  }

  /**
   * Says that no more input will come, and returns what `parse` would.
   * @throws {JsonError} if the input was not exactly one value.
   */
  end(): JsonValue {
    this.#document.end();
    return this.#document.value as JsonValue;
  }

  /** If the input stops in a string value, all that the scanner has checked of it. */
  #openString(): string | undefined {
    const { scanner } = this.#document.decoder.cursor;
    if (!scanner.isStoppedInString(0)) return undefined;
    const { window, at } = scanner;
    if (window.base + at !== this.#quote) {
      this.#quote = window.base + at;
      this.#bytesRead = 1;
      this.#text = "";
    }
    // More than this might be too long for the host, which the whole string then reports.
    const { validBytes, found } = scanner.unfinished;
    if (validBytes > this.#bytesRead && validBytes <= Length.Safe) {
      const content = found & ~(Content.Stopped | Content.Cut);
      this.#text += readString(window, at + this.#bytesRead, at + validBytes, content);
      this.#bytesRead = validBytes;
    }
    return this.#text;
  }
}
