import { splitOptions, withDefaults, wrongArgument } from "../../core/arguments.js";
import type { OwnBytes } from "../../core/bytes/byte.js";
import { Encoder, type EncoderOptions } from "../../core/index.js";
import { ENCODER_DEFAULTS } from "../../core/internal.js";
import { type Abortable, type Job, JobIterator } from "../async/iterator.js";
import { hasItems, ignore, type SourceReader, type SourceResult } from "../async/source-reader.js";
import { InnerSources, isPromise } from "./inner-sources.js";
import { TurnTimer } from "./turn-timer.js";
import { byFunction, byStringifyRules, type WaitingWrite, type WriteOne } from "./write-one.js";

/** Output goes out once this much has gathered. */
export const CHUNK_BYTES = 0x4000;

/** The options of {@link encodeStream} that the encoder does not have. */
type Writes<T> = {
  /** Writes one of the values, in place of the usual rules. A codec's `write` fits. */
  write?: ((encoder: Encoder, value: T) => void) | undefined;
  /**
   * Gathers the values of an async source into chunks too. What has gathered goes out once the source
   * has kept it waiting for a turn of the event loop. Default false.
   */
  batch?: boolean | undefined;
};

/**
 * Writes values as one array, or with `multipleValues` as JSON Lines. A promise is awaited. It takes
 * values only as fast as its chunks are taken, and releases their source on every way out. From an
 * async iterable, each value goes out before the next is awaited, unless `batch` is set.
 *
 * @example Readable.from(encodeStream(rows)).pipe(response);
 */
export function encodeStream<T>(
  values: Iterable<T | PromiseLike<T>> | AsyncIterable<T>,
  options?: EncoderOptions & Writes<T> & Abortable,
): AsyncGenerator<OwnBytes> {
  const sources = new InnerSources();
  const reader = sources.readerOf(values, checkValues);
  if (Array.isArray(values)) deferRejections(values);
  else if (values instanceof Set) deferRejections([...values]);
  return new JobIterator(sources, options?.signal, () => {
    const own = { signal: undefined, write: undefined, batch: undefined };
    const [, encoding] = splitOptions(options, own, ENCODER_DEFAULTS);
    const { batch } = withDefaults({ batch: false }, { batch: options?.batch });
    const encoder = new Encoder(encoding);
    const write = options?.write;
    const writeOne =
      write === undefined ? byStringifyRules(encoder, sources, values) : byFunction(encoder, write);
    const Writer = batch && reader.isAsync ? BatchWriter : SequenceWriter;
    return new Writer(reader, encoder, writeOne, options?.multipleValues ?? false);
  });
}

function checkValues(values: unknown): object {
  if (hasItems(values)) return values;
  throw wrongArgument("values", "an iterable or an async iterable", values);
}

/** A promise that is rejected before it is reached must fail the output then, and not the process now. */
function deferRejections(values: unknown[]): void {
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (isPromise(value)) value.then(undefined, ignore);
  }
}

/** Gathers whole values into chunks. Before it waits for anything, it gives out what it has. */
class SequenceWriter implements Job<OwnBytes> {
  private count = 0;
  /** Whether what the encoder holds should go out now. */
  protected flush = false;
  protected waitingWrite: WaitingWrite | undefined = undefined;
  /** An error that waits until the values before it have gone out. */
  protected failure: { error: unknown } | undefined = undefined;

  constructor(
    protected readonly values: SourceReader,
    private readonly encoder: Encoder,
    private readonly writeOne: WriteOne,
    private readonly asLines: boolean,
  ) {
    if (!asLines) encoder.startArray();
  }

  take(): OwnBytes | undefined {
    if (!this.flush) return undefined;
    this.flush = false;
    return this.encoder.length > 0 ? this.encoder.take() : undefined;
  }

  advance(): boolean | Promise<void> {
    const { values } = this;
    if (this.failure) throw this.failure.error;
    if (this.waitingWrite) return this.waitingWrite() ?? this.endWaiting();
    if (values.ended) return false;
    if (values.isAsync) return this.awaitValues();
    this.flush = true;
    try {
      values.pullWhile(this.write);
      if (values.ended) this.end();
    } catch (error) {
      this.failure = { error };
    }
    return true;
  }

  protected awaitValues(): true | Promise<void> {
    return this.values.pull(this.receive);
  }

  private endWaiting(): true {
    this.waitingWrite = undefined;
    this.flush = true;
    return true;
  }

  /** What comes from an async source goes out at once, since the next value may be long in coming. */
  private readonly receive = ({ done, value }: SourceResult): void => {
    if (done) this.end();
    else this.write(value);
    this.flush = true;
  };

  /** Returns whether the chunk can take another value. A value that fails leaves no output. */
  protected readonly write = (value: unknown): boolean => {
    const waitingWrite = this.writeOne(value, this.asLines ? undefined : this.count++);
    if (waitingWrite === undefined) return this.encoder.length < CHUNK_BYTES;
    this.waitingWrite = waitingWrite;
    return false;
  };

  protected end(): void {
    if (!this.asLines) this.encoder.endArray();
  }
}

/** Gathers the values of an async source too, while a chunk is being asked for and a turn has not passed. */
class BatchWriter extends SequenceWriter {
  /** The loop that awaits values. It may still wait for one when its chunk has gone out. */
  private gathering: Promise<void> | undefined = undefined;
  /** Whether a value has come since the last chunk. The opening bracket does not go out alone. */
  private hasValues = false;
  /** It runs on from one chunk to the next, since a timer for each would slow a fast source. */
  private readonly timer = new TurnTimer(() => {
    if (this.hasValues) this.flush = true;
  });

  override take(): OwnBytes | undefined {
    if (this.flush) this.hasValues = false;
    return super.take();
  }

  override advance(): boolean | Promise<void> {
    // Whether the source has ended or failed is known only when the loop has finished.
    return this.gathering ? this.awaitValues() : super.advance();
  }

  stop(): void {
    this.timer.cancel();
  }

  protected override awaitValues(): Promise<void> {
    if (this.hasValues) this.timer.start();
    this.gathering ??= this.values
      .awaitWhile(this.gather)
      .then(this.endGathering, this.failGathering);
    return this.timer.race(this.gathering);
  }

  /**
   * The first value of a chunk ends the loop, which starts again only if that chunk is asked for. So the
   * source does not run ahead of the reader, and no promise collects a handler for every chunk.
   */
  private readonly gather = (value: unknown): boolean => {
    const isFirst = !this.hasValues;
    const hasRoom = this.write(value);
    this.hasValues = true;
    if (!hasRoom) this.flush = true;
    return hasRoom && !isFirst;
  };

  private readonly endGathering = (): void => {
    this.gathering = undefined;
    if (!this.values.ended) return;
    this.stop();
    this.end();
    this.flush = true;
  };

  private readonly failGathering = (error: unknown): void => {
    this.gathering = undefined;
    this.stop();
    this.failure = { error };
    this.flush = this.hasValues;
  };
}
