import { wrongArgument } from "../core/arguments.js";
import { isNumberText } from "../core/bytes/scan-number.js";
import type { Encoder } from "../core/index.js";
import { WRITE_SELF } from "../shared/writing/self-writing.js";
import { numberToJson } from "./json-number.js";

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

  /** The nearest `number`. */
  valueOf(): number {
    return Number(this.text);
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
