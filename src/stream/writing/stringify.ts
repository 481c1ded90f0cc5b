import { splitOptions } from "../../core/arguments.js";
import type { OwnBytes } from "../../core/bytes/byte.js";
import { Encoder, type EncoderOptions } from "../../core/index.js";
import { ENCODER_DEFAULTS } from "../../core/internal.js";
import { type Abortable, type Job, JobIterator } from "../async/iterator.js";
import { CHUNK_BYTES } from "./encode.js";
import { InnerSources } from "./inner-sources.js";
import { TurnTimer } from "./turn-timer.js";
import { ValueWalk } from "./value-walk.js";

/**
 * Writes one value of any size by the rules of `stringify`, as fast as it is read. Anywhere in the
 * value, an iterator or an async iterable is written as an array, and a promise is awaited. A stream of
 * bytes is a `TypeError`. Every stream is released however the writing ends.
 *
 * @example new Response(stringifyStream({ total: countRows(), rows: cursor }));
 */
export function stringifyStream(
  value: unknown,
  options?: EncoderOptions & Abortable,
): ReadableStream<OwnBytes> {
  const sources = new InnerSources();
  sources.lookAhead(value);
  const chunks = new JobIterator(sources, options?.signal, () => {
    const [, encoding] = splitOptions(options, { signal: undefined }, ENCODER_DEFAULTS);
    const encoder = new Encoder(encoding);
    return new ChunkGatherer(encoder, new ValueWalk(encoder, sources, value));
  });
  return toReadableStream(chunks);
}

/** A stream that asks for a chunk only while it is being read. */
function toReadableStream(chunks: AsyncGenerator<OwnBytes>): ReadableStream<OwnBytes> {
  let isCancelled = false;
  return new ReadableStream<OwnBytes>(
    {
      async pull(controller) {
        const { done, value } = await chunks.next();
        if (isCancelled) return;
        if (done) controller.close();
        else controller.enqueue(value);
      },
      async cancel(reason) {
        isCancelled = true;
        await chunks.return(reason);
      },
    },
    { highWaterMark: 0 },
  );
}

/** Gathers the output of a walk into chunks. While the walk waits, that goes out after one turn. */
class ChunkGatherer implements Job<OwnBytes> {
  /** Whether what the encoder holds should go out now. */
  private flush = false;
  /** What the walk is waiting for. It stays here if it is rejected. */
  private wait: Promise<void> | undefined = undefined;
  private readonly timer = new TurnTimer(() => {
    this.flush = true;
  });

  constructor(
    private readonly encoder: Encoder,
    private readonly walk: ValueWalk,
  ) {}

  take(): OwnBytes | undefined {
    if (!this.flush) return undefined;
    this.flush = false;
    this.timer.cancel();
    return this.encoder.length > 0 ? this.encoder.take() : undefined;
  }

  advance(): boolean | Promise<void> {
    if (this.walk.isFinished) return false;
    this.wait ??= this.walk.run(CHUNK_BYTES)?.then(this.endWait);
    const { wait } = this;
    if (wait === undefined) {
      this.flush = true;
      return true;
    }
    if (this.encoder.length === 0) return wait;
    this.timer.start();
    return this.timer.race(wait);
  }

  stop(): void {
    this.timer.cancel();
  }

  private readonly endWait = (): void => {
    this.wait = undefined;
    // If all output has been taken, the walk stays paused until the reader asks again.
    if (this.encoder.length === 0) this.walk.lookAhead();
  };
}
