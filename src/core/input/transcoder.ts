import { Byte, concatBytes } from "../bytes/byte.js";
import { isHighSurrogate, withoutSurrogates } from "../bytes/utf8.js";
import { type Converter, convertText, createConverter, type Findings } from "./converters.js";
import { detectEncoding } from "./encoding.js";

export const NO_BYTES: Uint8Array = /* @__PURE__ */ new Uint8Array(0);

/** Turns the chunks of one input, cut anywhere, into UTF-8. A result may be the chunk itself. */
export class Transcoder implements Findings {
  loneSurrogates = false;
  private converter: Converter | undefined = undefined;
  /** The first bytes, held until there are enough to tell the encoding. */
  private head = NO_BYTES;
  /** How many bytes of the head have been given out already. */
  private early = 0;
  /** A high surrogate that ended the last text chunk. */
  private half = "";
  /** The results whose encoded surrogates stand for lone ones in text. */
  private readonly fromText = new WeakSet<Uint8Array>();
  private lastByte = 0;

  /** @param encoding A label, until the first bytes have settled the encoding. */
  constructor(private encoding: string) {}

  /** Converts bytes. After text, `endText` comes first. */
  bytes(chunk: Uint8Array, last: boolean): Uint8Array {
    return this.converter ? this.converter(chunk, last) : this.start(chunk, last);
  }

  /** Text needs no decoding, whatever the label says. After bytes, a `last` chunk comes first. */
  text(chunk: string): Uint8Array {
    const text = this.half + chunk;
    const whole = text.length - (isHighSurrogate(text.charCodeAt(text.length - 1)) ? 1 : 0);
    this.half = text.slice(whole);
    return this.encode(text.slice(0, whole));
  }

  /** Ends a run of text chunks, and returns the bytes of any high surrogate that it held back. */
  endText(): Uint8Array {
    const { half } = this;
    this.half = "";
    return half === "" ? NO_BYTES : this.encode(half);
  }

  /**
   * Takes each result in turn, just before it is read. Once `loneSurrogates` is set, this applies
   * {@link withoutSurrogates} to bytes, and a reader must do so to any that it has taken and not read.
   */
  release(chunk: Uint8Array): Uint8Array {
    const before = this.lastByte;
    this.lastByte = chunk[chunk.length - 1];
    if (!this.loneSurrogates || this.encoding !== "utf-8" || this.fromText.has(chunk)) return chunk;
    return withoutSurrogates(chunk, before);
  }

  private encode(text: string): Uint8Array {
    const bytes = convertText(text, this);
    if (this.loneSurrogates) this.fromText.add(bytes);
    return bytes;
  }

  private start(chunk: Uint8Array, last: boolean): Uint8Array {
    const head = this.head.length > 0 ? concatBytes([this.head, chunk]) : chunk;
    const encoding = detectEncoding(head, last, this.encoding);
    if (encoding !== undefined) {
      this.head = NO_BYTES;
      this.encoding = encoding;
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
