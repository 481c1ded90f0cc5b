import { Byte } from "../../core/bytes/byte.js";
import { isSpace } from "../../core/bytes/space.js";
import { JsonError } from "../../core/error.js";
import { StreamDecoder } from "../../core/index.js";
import type { Settings } from "../../core/internal.js";

/**
 * Finds where one record of a JSON text sequence ends, without waiting for the next separator. That
 * is at the line feed after its value. Each byte is looked at once, however the record arrives.
 */
export class RecordEnd {
  private readonly decoder: StreamDecoder;
  /** How many bytes of the record have been looked at. */
  private seen = 0;
  private state: "in value" | "after value" | "given up" = "in value";

  constructor(settings: Settings) {
    // The text is UTF-8 by now, and its strings are checked when the record is read.
    this.decoder = new StreamDecoder({ ...settings, encoding: "utf-8", allowInvalidUtf8: true });
  }

  /**
   * Takes all that has arrived of the record, and returns its length with the line feed. Returns
   * `undefined` if that has not come, if the value has a fault, or if other text comes between the two.
   */
  find(text: Uint8Array): number | undefined {
    if (this.state === "in value") this.passValue(text);
    while (this.state === "after value" && this.seen < text.length) {
      const byte = text[this.seen++];
      if (byte === Byte.LineFeed) return this.seen;
      if (!isSpace(byte)) this.state = "given up";
    }
    return undefined;
  }

  private passValue(text: Uint8Array): void {
    const { decoder } = this;
    decoder.push(text.subarray(this.seen));
    this.seen = text.length;
    try {
      if (!decoder.skip()) return;
      this.state = "after value";
      this.seen = decoder.offset;
    } catch (error) {
      if (!(error instanceof JsonError)) throw error;
      this.state = "given up";
    }
  }
}
