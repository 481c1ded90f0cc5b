import { encodeUtf8Into } from "../../core/bytes/host.js";
import type { Layout } from "../../core/internal.js";
import { Encoder } from "../../index.js";
import type { FileTask } from "../input/task.js";

/** Takes output. The bytes are never empty, and are valid only during the call. */
export type BatchHandler = (bytes: Buffer) => void;

/** Output is passed on once it reaches this size. */
const BATCH_BYTES = 0x1_0000;

/** Gathers the output for one input, and passes it on in batches. */
export class Printer {
  /** The output buffer. It ends each value with a line feed, and has the same limits as the decoder. */
  readonly layout: Layout;
  /** Where the output that is being held back starts. */
  private heldFrom: number | undefined = undefined;

  constructor(
    private readonly onBatch: BatchHandler,
    { indent, nonFinite, options: { allowLoneSurrogates, maxDepth } }: FileTask,
  ) {
    const options = { indent, multipleValues: true, allowLoneSurrogates, maxDepth, nonFinite };
    this.layout = new Encoder(options).layout;
  }

  /** Appends bytes as they are, with no check and no separator. */
  append(data: Uint8Array | string): void {
    const { layout } = this;
    if (typeof data === "string") {
      layout.extend(layout.length, data.length * 3);
      layout.length += encodeUtf8Into(layout.bytes, layout.length, data);
    } else {
      layout.extend(layout.length, data.length);
      layout.bytes.set(data, layout.length);
      layout.length += data.length;
    }
  }

  /** Holds back what follows until `release`, unless it outgrows a batch. */
  holdBack(): void {
    this.heldFrom = this.layout.length;
  }

  release(): void {
    this.heldFrom = undefined;
  }

  flushIfFull(): void {
    if (this.layout.length >= BATCH_BYTES) this.flush();
  }

  /** Passes on all that is not held back. */
  flush(): void {
    const { layout } = this;
    const { bytes, length } = layout;
    if (this.heldFrom !== undefined && length - this.heldFrom >= BATCH_BYTES) this.release();
    const size = this.heldFrom ?? length;
    if (size === 0) return;
    this.onBatch(Buffer.from(bytes.buffer, bytes.byteOffset, size));
    bytes.copyWithin(0, size, length);
    layout.length -= size;
    this.heldFrom &&= 0;
  }
}
