import { splitOptions, wrongArgument } from "../arguments.js";
import { Encoder } from "../encode/encoder.js";
import { ENCODER_DEFAULTS, type EncoderOptions } from "../encode/options.js";
import { writeWhole } from "../value/write-value.js";
import type { OwnBytes } from "../wire/byte.js";
import { type Abortable, type Job, JobIterator } from "./iterator.js";
import { hasItems, type Item, Supply } from "./supply.js";

const CHUNK_BYTES = 0x4000;

/**
 * Writes values as one array, or with `multipleValues` as JSON Lines. It takes values only as fast
 * as its chunks are taken, and releases their source on every way out. From an async iterable, each
 * value goes out before the next is awaited.
 *
 * @example Readable.from(encodeStream(rows)).pipe(response);
 */
export function encodeStream(
  values: Iterable<unknown> | AsyncIterable<unknown>,
  options?: EncoderOptions & Abortable,
): AsyncGenerator<OwnBytes> {
  const supply = new Supply(values, checkValues);
  return new JobIterator(supply, options?.signal, () => {
    const [, encoding] = splitOptions(options, { signal: undefined }, ENCODER_DEFAULTS);
    return new Encoding(supply, encoding);
  });
}

function checkValues(values: unknown): object {
  if (hasItems(values)) return values;
  throw wrongArgument("values", "an iterable or an async iterable", values);
}

class Encoding implements Job<OwnBytes> {
  private readonly encoder: Encoder;
  /** The index of the next element, unless the values are written as JSON Lines. */
  private index: number | undefined = undefined;
  /** Whether what the encoder holds should go out now. */
  private flush = false;
  /** An error that waits until the values before it have gone out. */
  private failure: { error: unknown } | undefined = undefined;

  constructor(
    private readonly values: Supply,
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
      values.pull(this.write);
    } catch (error) {
      this.failure = { error };
      this.flush = true;
    }
    return true;
  }

  private readonly write = ({ done, value }: Item): void => {
    const { encoder, index } = this;
    if (!done) encoder.atomically(() => writeWhole(encoder, value, index));
    if (index !== undefined) {
      if (done) encoder.endArray();
      this.index = index + 1;
    }
    this.flush = done || this.values.isAsync || encoder.length >= CHUNK_BYTES;
  };
}
