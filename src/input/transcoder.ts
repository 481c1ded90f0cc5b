import { Byte, concatBytes } from "../wire/byte.js";
import { isHighSurrogate } from "../wire/utf8.js";
import { type Converter, convertText, createConverter, type Findings } from "./converters.js";
import { detectEncoding } from "./encoding.js";

export const NO_BYTES: Uint8Array = /* @__PURE__ */ new Uint8Array(0);

/** Turns the chunks of one input, cut anywhere, into UTF-8. A result may be the chunk itself. */
export class Transcoder implements Findings {
  loneSurrogates = false;
  private converter: Converter | undefined = undefined;
  /** The first bytes, while they leave the encoding open. */
  private head = NO_BYTES;
  /** How many bytes of the head have been given out already. */
  private early = 0;
  /** A high surrogate that ended the last text chunk. */
  private half = "";

  constructor(private readonly label: string) {}

  bytes(chunk: Uint8Array, last: boolean): Uint8Array {
    const converted = this.converter ? this.converter(chunk, last) : this.start(chunk, last);
    if (this.half === "" || (chunk.length === 0 && !last)) return converted;
    const lone = convertText(this.half, this);
    this.half = "";
    return concatBytes([lone, converted]);
  }

  /** Text needs no decoding, whatever the label says. */
  text(chunk: string): Uint8Array {
    if (chunk === "") return NO_BYTES;
    // Bytes held back from an earlier chunk can no longer be completed.
    const held = this.converter ? this.converter(NO_BYTES, true) : this.start(NO_BYTES, true);
    const text = this.half + chunk;
    const whole = text.length - (isHighSurrogate(text.charCodeAt(text.length - 1)) ? 1 : 0);
    this.half = text.slice(whole);
    const converted = convertText(text.slice(0, whole), this);
    return held.length > 0 ? concatBytes([held, converted]) : converted;
  }

  private start(chunk: Uint8Array, last: boolean): Uint8Array {
    const head = this.head.length > 0 ? concatBytes([this.head, chunk]) : chunk;
    const encoding = detectEncoding(head, last, this.label);
    if (encoding !== undefined) {
      this.head = NO_BYTES;
      this.converter = createConverter(encoding, this);
      return this.converter(head, last).subarray(this.early);
    }
    this.head = new Uint8Array(head);
    // An ASCII first byte means the same in every encoding still possible, so it need not wait.
    const from = this.early;
    this.early = head[0] > 0 && head[0] < Byte.FirstNonAscii ? 1 : 0;
    return head.subarray(from, this.early);
  }
}
