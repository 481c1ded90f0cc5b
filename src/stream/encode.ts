import { splitOptions, wrongArgument } from "../arguments.js";
import { Encoder } from "../encode/encoder.js";
import { ENCODER_DEFAULTS, type EncoderOptions } from "../encode/options.js";
import { writeWhole } from "../value/write-value.js";
import type { OwnBytes } from "../wire/byte.js";
import { type Abortable, type Job, JobIterator } from "./iterator.js";
import { hasItems, type Item, Supply } from "./supply.js";

/** Output goes out once this much has gathered. */
export const CHUNK_BYTES = 0x4000;

/** The option of {@link encodeStream} that the encoder does not have. */
type Writes<T> = {
  /** Writes one of the values, in place of the rules of `stringify`. A codec's `write` fits. */
  write?: ((encoder: Encoder, value: T) => void) | undefined;
};

/**
 * Writes values as one array, or with `multipleValues` as JSON Lines. It takes values only as fast
 * as its chunks are taken, and releases their source on every way out. From an async iterable, each
 * value goes out before the next is awaited.
 *
 * @example Readable.from(encodeStream(rows)).pipe(response);
 */
export function encodeStream<T>(
  values: Iterable<T> | AsyncIterable<T>,
  options?: EncoderOptions & Writes<T> & Abortable,
): AsyncGenerator<OwnBytes> {
  const supply = new Supply(values, checkValues);
  return new JobIterator(supply, options?.signal, () => {
    const own = { signal: undefined, write: undefined };
    const [, encoding] = splitOptions(options, own, ENCODER_DEFAULTS);
    const write = options?.write as Writes<unknown>["write"];
    return new SequenceWriter(supply, write === undefined ? writeWhole : guarded(write), encoding);
  });
}

/** Holds the caller's function to writing whole values, and to doing so before it returns. */
function guarded(write: (encoder: Encoder, value: unknown) => unknown): typeof writeWhole {
  if (typeof write !== "function") throw wrongArgument("write", "a function", write);
  return (encoder, value, index) => {
    const result = write(encoder, value);
    if (result instanceof Promise) {
      result.catch(() => {});
      throw new TypeError("write must not be asynchronous");
    }
    const { layout } = encoder;
    if (index === undefined ? !layout.isComplete() : layout.depth !== 1) {
      throw new TypeError("write must end what it starts, and nothing else");
    }
  };
}

function checkValues(values: unknown): object {
  if (hasItems(values)) return values;
  throw wrongArgument("values", "an iterable or an async iterable", values);
}

class SequenceWriter implements Job<OwnBytes> {
  private readonly encoder: Encoder;
  /** The index of the next element, unless the values are written as JSON Lines. */
  private index: number | undefined = undefined;
  /** Whether what the encoder holds should go out now. */
  private flush = false;
  /** An error that waits until the values before it have gone out. */
  private failure: { error: unknown } | undefined = undefined;

  constructor(
    private readonly values: Supply,
    private readonly writeValue: typeof writeWhole,
    options: EncoderOptions | undefined,
  ) {
    this.encoder = new Encoder(options);
    if (options?.multipleValues) return;
    this.encoder.startArray();
    this.index = 0;
  }

  take(): OwnBytes | undefined {
    if (!this.flush) return undefined;
    this.flush = false;
    return this.encoder.length > 0 ? this.encoder.take() : undefined;
  }

  advance(): boolean | Promise<void> {
    const { values } = this;
    if (this.failure) throw this.failure.error;
    if (values.ended) return false;
    if (values.isAsync) return values.pull(this.write);
    try {
      while (!this.flush && !values.ended) values.pull(this.write);
    } catch (error) {
      this.failure = { error };
      this.flush = true;
    }
    return true;
  }

  private readonly write = ({ done, value }: Item): void => {
    const { encoder, index } = this;
    if (!done) encoder.atomically(() => this.writeValue(encoder, value, index));
    if (index !== undefined) {
      if (done) encoder.endArray();
      this.index = index + 1;
    }
    this.flush = done || this.values.isAsync || encoder.length >= CHUNK_BYTES;
  };
}
