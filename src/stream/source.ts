import { isArrayBuffer, isBytes, wrongArgument } from "../arguments.js";
import type { Input } from "../input/open.js";

/** Whole input, or its chunks from any iterable, Node stream or web stream. */
export type Source = Input | AsyncIterable<Uint8Array | string> | ReadableStream<Uint8Array>;

type Step = { done?: boolean | undefined; value?: unknown };

/** Every kind of source, as something to read from and to release. */
export class ChunkSource {
  private readonly step: () => Step | Promise<Step>;
  private readonly cancel: (reason: unknown) => unknown;
  private readonly unlock: (() => void) | undefined = undefined;
  /** Whether the source still needs releasing, whether it has begun, and how to fail a waiting read. */
  private live = true;
  private begun = false;
  private interrupt: ((reason: unknown) => void) | undefined = undefined;

  constructor(source: Source) {
    // A reader, unlike an iterator, is there in every host and can be cancelled while it waits.
    if (typeof (source as ReadableStream | undefined)?.getReader === "function") {
      const reader = (source as ReadableStream).getReader();
      this.step = () => reader.read();
      this.cancel = (reason) => reader.cancel(reason);
      this.unlock = () => reader.releaseLock();
      return;
    }
    const iterator = iterate(source);
    this.step = () => iterator.next();
    this.cancel = () => {
      // A Node stream's iterator hears `return` only between reads.
      if (this.interrupt || !this.begun) (source as { destroy?(): void }).destroy?.();
      return iterator.return?.();
    };
  }

  /** The next chunk, or `done`. Releasing the source meanwhile rejects it with that reason. */
  async read(): Promise<Step> {
    this.begun = true;
    try {
      const step = await new Promise<Step>((resolve, reject) => {
        this.interrupt = reject;
        Promise.resolve(this.step()).then(resolve, reject);
      });
      if (step.done) this.finish();
      return step;
    } catch (error) {
      this.finish();
      throw error;
    } finally {
      this.interrupt = undefined;
    }
  }

  /** Never rejects: the reason for stopping matters more than a failure to clean up. */
  async release(reason?: unknown): Promise<void> {
    if (!this.live) return;
    this.live = false;
    this.interrupt?.(reason);
    try {
      const cancelled = this.cancel(reason);
      this.unlock?.();
      await cancelled;
    } catch {}
  }

  private finish(): void {
    if (this.live) this.unlock?.();
    this.live = false;
  }
}

const PIECE = 0x1_0000;

/** What is pushed is copied, so whole input goes a piece at a time. */
function* inPieces(whole: string | Uint8Array): Generator<string | Uint8Array> {
  for (let at = 0; at < whole.length; at += PIECE) {
    yield typeof whole === "string" ? whole.slice(at, at + PIECE) : whole.subarray(at, at + PIECE);
  }
}

function iterate(source: Source): Iterator<unknown> | AsyncIterator<unknown> {
  if (typeof source === "string" || isBytes(source)) return inPieces(source);
  if (isArrayBuffer(source)) return inPieces(new Uint8Array(source));
  const either = source as Partial<Iterable<unknown> & AsyncIterable<unknown>> | undefined;
  const iterator = either?.[Symbol.asyncIterator]?.() ?? either?.[Symbol.iterator]?.();
  if (iterator) return iterator;
  throw wrongArgument("source", "bytes, a string, a stream or an iterable of chunks", source);
}
