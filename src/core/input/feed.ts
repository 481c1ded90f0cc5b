import { isArrayBuffer, isBytes, wrongArgument } from "../arguments.js";
import { releaseFrames } from "../retention.js";
import { keepTrace } from "../trace.js";
import { NO_BYTES, Transcoder } from "./transcoder.js";

/** The chunks of one input as UTF-8, whether pulled from an iterator or pushed. */
export class Feed {
  bytesRead = 0;
  ended = false;
  readonly transcoder: Transcoder;
  // A queue of two stacks, since `shift` is linear on a long array.
  private incoming: Uint8Array[] = [];
  private outgoing: Uint8Array[] = [];
  /**
   * The error that the source threw. It is kept because a generator that is asked again reports a
   * normal end.
   */
  private failure: { error: unknown } | undefined = undefined;

  constructor(
    encoding: string,
    private iterator?: Iterator<unknown>,
  ) {
    this.transcoder = new Transcoder(encoding);
  }

  /** Queues a chunk. If it is `borrowed`, it must be taken before its owner runs again. */
  push(chunk: Uint8Array | ArrayBuffer | string, borrowed: boolean): void {
    if (typeof chunk === "string") {
      if (chunk === "") return;
      // Bytes held back from an earlier chunk can no longer be completed.
      this.enqueue(this.transcoder.bytes(NO_BYTES, true));
      const bytes = this.transcoder.text(chunk);
      this.bytesRead += bytes.length;
      this.enqueue(bytes);
    } else {
      const bytes = asBytes(chunk);
      if (!bytes) throw wrongArgument("a chunk", "a Uint8Array or a string", chunk);
      this.bytesRead += bytes.length;
      if (bytes.length === 0) return;
      this.enqueue(this.transcoder.endText());
      // Only the first chunk in the queue is sure to be taken before its owner can change it.
      const safe = borrowed && this.isEmpty() ? bytes : new Uint8Array(bytes);
      this.enqueue(this.transcoder.bytes(safe, false));
    }
  }

  end(): void {
    if (this.ended) return;
    this.enqueue(this.transcoder.endText());
    this.enqueue(this.transcoder.bytes(NO_BYTES, true));
    this.ended = true;
  }

  /** The next chunk, which is not empty; or `undefined` if there is none, now or ever. */
  take(): Uint8Array | undefined {
    while (this.isEmpty() && this.iterator) this.pull(this.iterator);
    if (this.failure) throw this.failure.error;
    if (this.outgoing.length === 0 && this.incoming.length > 1) {
      [this.outgoing, this.incoming] = [this.incoming.reverse(), this.outgoing];
    }
    const chunk = this.outgoing.pop() ?? this.incoming.pop();
    return chunk && this.transcoder.release(chunk);
  }

  isEmpty(): boolean {
    return this.incoming.length + this.outgoing.length === 0;
  }

  /** The chunks not yet taken, in order. */
  queued(): Uint8Array[] {
    return [...this.outgoing].reverse().concat(this.incoming);
  }

  /** Releases a pulled source. Asking it for more throws `error`. */
  close(error: unknown): void {
    const { iterator } = this;
    if (iterator === undefined) return;
    this.iterator = undefined;
    this.failure = { error };
    quietly(() => iterator.return?.());
  }

  private enqueue(bytes: Uint8Array): void {
    if (bytes.length > 0) this.incoming.push(bytes);
  }

  private pull(iterator: Iterator<unknown>): void {
    try {
      const { done, value } = iterator.next();
      if (done) {
        this.iterator = undefined;
        this.end();
      } else {
        this.push(checkChunk(value), true);
      }
    } catch (error) {
      this.close(keepTrace(releaseFrames(error)));
    }
  }
}

/** Releases a source. A failure to clean up is dropped, so as not to hide why reading stopped. */
export function quietly(release: () => void): void {
  try {
    release();
  } catch {}
}

export function checkChunk(chunk: unknown): Uint8Array {
  const bytes = asBytes(chunk);
  if (!bytes) throw wrongArgument("each chunk of the input", "a Uint8Array", chunk);
  return bytes;
}

/** The bytes of a `Uint8Array` or an `ArrayBuffer`, which are not copied. */
export function asBytes(value: unknown): Uint8Array | undefined {
  if (isBytes(value)) return value;
  return isArrayBuffer(value) ? new Uint8Array(value) : undefined;
}
