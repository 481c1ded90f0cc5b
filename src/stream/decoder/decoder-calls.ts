// Turns the methods of a `StreamDecoder`, which stop for input, into calls that wait for it.

import { splitOptions } from "../../core/arguments.js";
import { type DecoderOptions, StreamDecoder } from "../../core/index.js";
import { DECODER_DEFAULTS } from "../../core/internal.js";
import { Kind } from "../../core/kind.js";
import { CallQueue } from "../async/call-queue.js";
import { type Abortable, GeneratorBase } from "../async/iterator.js";
import { rejectWithTrace } from "../async/reject.js";
import { chunksOf, pushingInto, type Source } from "../async/source.js";

/**
 * Tries to do something with a decoder. It returns `undefined` if the input ran dry, and is then
 * repeated with more. It returns `null` if it has finished and has no result.
 */
export type Attempt<T> = (decoder: StreamDecoder) => T | undefined;

/** What a call gives for the result of its attempt. */
type Answer<T> = T extends null ? undefined : T;

/**
 * A decoder with its source. The source is released at EOF, on `close`, and at an error after which
 * reading cannot go on.
 */
export class DecoderCalls {
  readonly decoder: StreamDecoder;
  private readonly queue: CallQueue;
  /** The rejection of a call, while it is under way. Later calls wait for it. */
  private rejection: Promise<void> | undefined = undefined;

  constructor(source: Source, options: (DecoderOptions & Abortable) | undefined) {
    const chunks = chunksOf(source);
    let refused: { error: unknown } | undefined;
    try {
      const [, decoding] = splitOptions(options, { signal: undefined }, DECODER_DEFAULTS);
      this.decoder = new StreamDecoder(decoding);
    } catch (error) {
      this.decoder = new StreamDecoder();
      refused = { error };
    }
    const pushChunk = pushingInto(this.decoder, chunks);
    this.queue = new CallQueue(chunks, options?.signal, () => this.rejection ?? pushChunk());
    // As with the other asynchronous readers, a wrong argument rejects the first read.
    if (refused) this.queue.fail(refused.error);
  }

  /** Makes an attempt after the earlier calls, and gives its result. */
  read<T>(attempt: Attempt<T>): Promise<Answer<T>> {
    return this.inOrder(() => attempt(this.usableDecoder()));
  }

  /** As `read`, for an attempt that may not need the decoder, and so may succeed after a failure. */
  inOrder<T>(attempt: () => T | undefined): Promise<Answer<T>> {
    if (!this.queue.isIdle) return this.enqueue(attempt);
    try {
      const result = this.run(attempt);
      return result === undefined ? this.enqueue(attempt) : Promise.resolve(toAnswer(result));
    } catch (error) {
      return this.enqueue(() => {
        throw error;
      });
    }
  }

  /** The decoder, unless reading has ended in an error, which is then thrown again. */
  usableDecoder(): StreamDecoder {
    const { failure, isStopped } = this.queue;
    if (failure) throw failure.error;
    if (isStopped) this.decoder.cursor.close();
    return this.decoder;
  }

  close(): Promise<void> {
    return this.queue.leave(undefined, () => Promise.resolve());
  }

  /** Makes one attempt, and stops the queue if that was the end of the reading. */
  private run<T>(attempt: () => T | undefined): T | undefined {
    const { cursor } = this.decoder;
    try {
      return attempt();
    } finally {
      if (cursor.failure) this.queue.fail(cursor.failure);
      else if (cursor.lastFields().kind === Kind.EOF) this.queue.stop();
    }
  }

  private enqueue<T>(attempt: () => T | undefined): Promise<Answer<T>> {
    return new Promise((resolve) => {
      let failed: { error: unknown } | undefined;
      let rejection: Promise<void> | undefined;
      const answer = (): boolean => {
        if (failed) return true;
        try {
          const result = this.run(attempt);
          if (result !== undefined) resolve(toAnswer(result));
          return result !== undefined;
        } catch (error) {
          failed = { error };
          // An error that has stopped the queue is reported only after the source is released.
          if (!this.queue.isStopped) rejection = this.pauseFor(rejectWithTrace(resolve, error));
          return false;
        }
      };
      const answerStopped = (): unknown => {
        answer();
        return failed && (rejection ?? rejectWithTrace(resolve, failed.error));
      };
      this.queue.add({ answer, answerStopped });
    });
  }

  private pauseFor(rejection: Promise<void>): Promise<void> {
    this.rejection = rejection.then(() => {
      this.rejection = undefined;
    });
    return this.rejection;
  }
}

function toAnswer<T>(result: T): Answer<T> {
  return (result ?? undefined) as Answer<T>;
}

/**
 * Yields the results of a repeated step until it has none. Each step is a call of the decoder. As a
 * generator does, it ends at an error. It does not own the decoder, so leaving it releases nothing.
 */
export class DecoderLoop<T> extends GeneratorBase<T> {
  readonly #calls: DecoderCalls;
  readonly #step: Attempt<T | null>;
  #done = false;

  constructor(calls: DecoderCalls, step: Attempt<T | null>) {
    super();
    this.#calls = calls;
    this.#step = step;
  }

  override next(): Promise<IteratorResult<T>> {
    return this.#calls.inOrder(this.#attemptNext);
  }

  override async return(value?: unknown): Promise<IteratorResult<T>> {
    await this.#calls.inOrder(this.#finish);
    return { value: await value, done: true };
  }

  override async throw(error?: unknown): Promise<IteratorResult<T>> {
    await this.#calls.inOrder(this.#finish);
    throw error;
  }

  readonly #finish = (): IteratorResult<T> => {
    this.#done = true;
    return { value: undefined, done: true };
  };

  readonly #attemptNext = (): IteratorResult<T> | undefined => {
    try {
      const value = this.#done ? null : this.#step(this.#calls.usableDecoder());
      if (value === null) return this.#finish();
      return value === undefined ? undefined : { value, done: false };
    } catch (error) {
      this.#done = true;
      throw error;
    }
  };
}
