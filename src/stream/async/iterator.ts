// The async iterator that readers and writers hand their work to. A generator function would not do:
// it ignores `return` before its first `next` and while it waits, and it spends several turns of the
// microtask queue on every result.
import { type Advance, CallQueue, type Releasable } from "./call-queue.js";
import { rejectWithTrace } from "./reject.js";

/** The option that every asynchronous function takes. */
export type Abortable = {
  /** Aborting it releases the source, and makes the next or the waiting read reject with its reason. */
  signal?: AbortSignal | undefined;
};

/** Work that makes results. Neither `take` nor `advance` is called again once one has failed. */
export interface Job<T> {
  /** The next result, if one is ready. It may be called at any time, and runs no code of the user's. */
  take(): T | undefined;
  /** Works toward a result after `take` had none. */
  advance: Advance;
  /** Cancels what the job has scheduled. It is called once, however the iteration ends. */
  stop?(): void;
}

/** Makes a class work with `await using`, unless it inherits that. */
export function addAsyncDispose<T extends object>(
  prototype: T,
  dispose: (instance: T) => Promise<unknown>,
): void {
  // Where the host lacks the symbol, transpilers use the registered one.
  const asyncDispose = Symbol.asyncDispose ?? Symbol.for("Symbol.asyncDispose");
  if (asyncDispose in prototype) return;
  async function value(this: T): Promise<void> {
    await dispose(this);
  }
  Object.defineProperty(prototype, asyncDispose, { value, writable: true, configurable: true });
}

function generatorBase(): new <T>() => AsyncGenerator<T> {
  function Base(): void {}
  // A transpiler turns the generator into a plain function, and then there is nothing to inherit.
  const inherited = Object.getPrototypeOf(async function* () {}).prototype ?? Object.prototype;
  Base.prototype = Object.create(inherited);
  Base.prototype[Symbol.asyncIterator] = function (this: unknown): unknown {
    return this;
  };
  addAsyncDispose<AsyncGenerator>(Base.prototype, (generator) => generator.return(undefined));
  return Base as never;
}

/**
 * A base class that inherits all that the host gives to its own async generators. A subclass defines
 * `next`, `return` and `throw`.
 */
export const GeneratorBase = /* @__PURE__ */ generatorBase();

/**
 * Yields the results of a job, and releases its source however the iteration ends. As with a
 * generator, the job starts at the first `next`, a wrong argument makes that call reject, and calls
 * are answered in order.
 */
export class JobIterator<T> extends GeneratorBase<T> {
  readonly #queue: CallQueue;
  readonly #start: () => Job<T>;
  #job: Job<T> | undefined;

  constructor(source: Releasable, signal: AbortSignal | undefined, start: () => Job<T>) {
    super();
    this.#start = start;
    const release = (reason: unknown): Promise<void> | undefined => {
      this.#job?.stop?.();
      return source.release(reason);
    };
    this.#queue = new CallQueue({ release }, signal, () => (this.#job as Job<T>).advance());
  }

  override next(): Promise<IteratorResult<T>> {
    const queue = this.#queue;
    if (this.#job && queue.isIdle) {
      try {
        const value = this.#job.take();
        if (value !== undefined) return Promise.resolve({ value, done: false });
      } catch (error) {
        queue.fail(error);
      }
    }
    return this.#waitForNext();
  }

  /** The source is given `value` as the reason, since that is how a web stream passes on a cancel. */
  override return(value?: unknown): Promise<IteratorResult<T>> {
    return this.#queue.leave(value, async () => {
      this.#finish();
      return { value: await value, done: true };
    });
  }

  override throw(error?: unknown): Promise<IteratorResult<T>> {
    return this.#queue.leave(error, () => {
      this.#finish();
      return Promise.reject(error);
    });
  }

  #waitForNext(): Promise<IteratorResult<T>> {
    return new Promise((resolve) => {
      this.#queue.add({
        answer: () => {
          this.#job ??= this.#start();
          const value = this.#job.take();
          if (value !== undefined) resolve({ value, done: false });
          return value !== undefined;
        },
        answerStopped: () => {
          const { failure } = this.#queue;
          this.#finish();
          if (failure) return rejectWithTrace(resolve, failure.error);
          return resolve({ value: undefined, done: true });
        },
      });
    });
  }

  /** Drops the job and any error. Like a generator, the iterator reports an error only once. */
  #finish(): void {
    this.#job = undefined;
    this.#queue.failure = undefined;
  }
}
