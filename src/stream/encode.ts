import { splitOptions, wrongArgument } from "../core/arguments.js";
import type { OwnBytes } from "../core/bytes/byte.js";
import { Encoder, type EncoderOptions } from "../core/index.js";
import { ENCODER_DEFAULTS } from "../core/internal.js";
import { DirectWriter } from "../shared/writing/direct-writer.js";
import { PLAIN_RULES, resolve } from "../shared/writing/json-form.js";
import { putResolved, putValue } from "../shared/writing/plain-values.js";
import { type Abortable, type Job, JobIterator } from "./iterator.js";
import { hasItems, type Item, SourceReader } from "./source-reader.js";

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
  const reader = new SourceReader(values, checkValues);
  return new JobIterator(reader, options?.signal, () => {
    const own = { signal: undefined, write: undefined };
    const [, encoding] = splitOptions(options, own, ENCODER_DEFAULTS);
    const encoder = new Encoder(encoding);
    const write = options?.write;
    const writeOne = write === undefined ? byStringifyRules(encoder) : byFunction(encoder, write);
    return new SequenceWriter(reader, encoder, writeOne, options?.multipleValues);
  });
}

/** Writes one of the values. It has an index unless the values are written as JSON Lines. */
type WriteOne = (value: unknown, index: number | undefined) => void;

function byStringifyRules(encoder: Encoder): WriteOne {
  const writer = new DirectWriter(encoder, PLAIN_RULES);
  return (value, index) => {
    try {
      if (index === undefined) writer.writeOrRefuse(putValue, value, "");
      else writer.writeOrRefuse(putResolved, resolve(value, index), index);
    } catch (error) {
      throw writer.errorFor(writer.noteStep(error, undefined, index));
    }
  };
}

/** Holds the caller's function to writing whole values, and to doing so before it returns. */
function byFunction(
  encoder: Encoder,
  write: (encoder: Encoder, value: never) => unknown,
): WriteOne {
  if (typeof write !== "function") throw wrongArgument("write", "a function", write);
  const { layout } = encoder;
  return (value, index) =>
    encoder.atomically(() => {
      const result = write(encoder, value as never);
      if (result instanceof Promise) {
        result.catch(() => {});
        throw new TypeError("write must not be asynchronous");
      }
      if (index === undefined ? !layout.isComplete() : layout.depth !== 1) {
        throw new TypeError("write must end what it starts, and nothing else");
      }
    });
}

function checkValues(values: unknown): object {
  if (hasItems(values)) return values;
  throw wrongArgument("values", "an iterable or an async iterable", values);
}

class SequenceWriter implements Job<OwnBytes> {
  /** The index of the next element, unless the values are written as JSON Lines. */
  private index: number | undefined = undefined;
  /** Whether what the encoder holds should go out now. */
  private flush = false;
  /** How much gathers first. Nothing waits for an async source, whose next value may be long in coming. */
  private chunkBytes = CHUNK_BYTES;
  /** An error that waits until the values before it have gone out. */
  private failure: { error: unknown } | undefined = undefined;

  constructor(
    private readonly values: SourceReader,
    private readonly encoder: Encoder,
    private readonly writeOne: WriteOne,
    asLines: boolean | undefined,
  ) {
    if (asLines) return;
    encoder.startArray();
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
    if (values.isAsync) {
      this.chunkBytes = 0;
      return values.pull(this.write);
    }
    const { layout } = this.encoder;
    let whole = layout.length;
    try {
      for (; !this.flush && !values.ended; whole = layout.length) values.pull(this.write);
    } catch (error) {
      layout.length = whole;
      this.failure = { error };
      this.flush = true;
    }
    return true;
  }

  private readonly write = ({ done, value }: Item): void => {
    const { encoder, index } = this;
    if (!done) this.writeOne(value, index);
    if (index !== undefined) {
      if (done) encoder.endArray();
      this.index = index + 1;
    }
    this.flush = done || encoder.length >= this.chunkBytes;
  };
}
