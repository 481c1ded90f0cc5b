import { describe, wrongArgument } from "../core/arguments.js";
import { isNumberText } from "../core/bytes/scan-number.js";
import type { Encoder } from "../core/index.js";
import { WRITE_SELF } from "../shared/writing/self-writing.js";
import { faithfulNumber, numberToJson } from "./json-number.js";

/** A number kept as it is spelt, and written back unchanged. */
export class RawNumber {
  /** The spelling. */
  readonly text: string;

  /** @throws {RangeError} if the text is not exactly one JSON number. */
  constructor(text: string) {
    if (typeof text !== "string") throw wrongArgument("text", "a string", text);
    if (!isNumberText(text)) throw wrongArgument("text", "a JSON number", text, RangeError);
    this.text = text;
  }

  /** The spelling. */
  toString(): string {
    return this.text;
  }

  /** The nearest `number`. `BigInt(raw)` would round through it too, so use `BigInt(raw.text)`. */
  valueOf(): number {
    return Number(this.text);
  }

  /**
   * `+` and `==` do not say whether they want a number or a string. They get a `number` only if that
   * prints with the same decimal value, so that `"/users/" + raw` never has other digits.
   * @throws {RangeError} if it does not.
   * @internal
   */
  [Symbol.toPrimitive](hint: string): number | string {
    if (hint === "string") return this.toString();
    if (hint === "number" || faithfulNumber(this.text) !== undefined) return this.valueOf();
    throw new RangeError(
      `+ or == would round the RawNumber ${describe(this.text)}; use its text, or Number() to round it`,
    );
  }

  /**
   * Makes `JSON.stringify` write the number: as it is spelt, where `JSON.rawJSON` exists.
   * @throws {RangeError} elsewhere, if a `number` would change the value.
   */
  toJSON(): unknown {
    return numberToJson(this.text);
  }

  /** @internal */
  [WRITE_SELF](encoder: Encoder): void {
    encoder.writeNumber(this.text);
  }
}
