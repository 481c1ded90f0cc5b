// The one async iterator, which every asynchronous reader and writer hands its job to. A generator
// function would not do: it hears `return` neither before its first `next` nor while it waits, and
// it spends several turns of the microtask queue on every result.
import { wrongArgument } from "../core/arguments.js";

/** The option that every asynchronous function takes. */
export type Abortable = {
  /** Aborting it releases the source, and makes the next or the waiting read reject with its reason. */
  signal?: AbortSignal | undefined;
};

/** Work that makes results. Neither method is called again once one has failed. */
export interface Job<T> {
  /** The next result, if one is ready. It may be called at any time, and runs no code of the user's. */
  take(): T | undefined;
  /**
   * Works toward a result after `take` had none. Returns false if there will be no more. Otherwise
   * `take` is tried again: at once after true, and after a promise when that is fulfilled.
   */
  advance(): boolean | Promise<void>;
}

/** What a job reads from. It is released exactly once, even if the job never starts. */
export interface Releasable {
  /** Returns nothing if there is nothing left to release. It never throws. */
  release(reason: unknown): Promise<void> | undefined;
}

/** A call that is yet to be answered. For `return` and `throw`, `exit` gives the outcome. */
interface Request<T> {
  resolve(result: IteratorResult<T>): void;
  reject(error: unknown): void;
  exit: (() => Promise<IteratorResult<T>>) | undefined;
  /** The call that came after this one. */
  later: Request<T> | undefined;
}

/** A base class that inherits all that the host gives to its own async generators. */
function hostGenerator(): new <T>() => AsyncGenerator<T> {
  function Base(): void {}
  // A transpiler turns the generator into a plain function, and then there is nothing to inherit.
  const inherited = Object.getPrototypeOf(async function* () {}).prototype ?? Object.prototype;
  Base.prototype = Object.create(inherited);
  // Some hosts have the symbol, but do not yet give the method to their iterators.
  const { asyncDispose } = Symbol as { asyncDispose?: symbol };
  if (asyncDispose && !(asyncDispose in Base.prototype)) {
    Base.prototype[asyncDispose] = async function (this: AsyncGenerator): Promise<void> {
      await this.return(undefined);
    };
  }
  return Base as never;
}

const HostGenerator = /* @__PURE__ */ hostGenerator();

/**
 * Yields the results of a job, and releases its source on every way out. As with a generator, the
 * job starts at the first `next`, which is also what a wrong argument rejects, and calls are answered
 * in order.
 */
export class JobIterator<T> extends HostGenerator<T> {
  readonly #source: Releasable;
  readonly #signal: AbortSignal | undefined;
  readonly #start: () => Job<T>;
  #job: Job<T> | undefined;
  /** The two ends of the queue of requests. */
  #first: Request<T> | undefined;
  #last: Request<T> | undefined;
  /** Whether the job is running at this moment, and whether it will never run again. */
  #running = false;
  #stopped = false;
  /** What stopped the job, until a `next` has reported it. */
  #failure: { error: unknown } | undefined;
  /** Stops the job, if a `return` or `throw` does not get its turn first. */
  #deadline: ReturnType<typeof setTimeout> | undefined;
  /** The release, followed by the answer to each request that the job did not answer. */
  #closing: Promise<void> | undefined;

  constructor(source: Releasable, signal: AbortSignal | undefined, start: () => Job<T>) {
    super();
    this.#source = source;
    this.#start = start;
    if (signal === undefined) return;
    if (typeof signal?.addEventListener !== "function") {
      this.#fail(wrongArgument("signal", "an AbortSignal", signal));
      return;
    }
    this.#signal = signal;
    if (signal.aborted) this.#abort();
    else signal.addEventListener("abort", this.#abort);
  }

  override [Symbol.asyncIterator](): this {
    return this;
  }

  override next(): Promise<IteratorResult<T>> {
    if (this.#job && !this.#first) {
      try {
        const value = this.#job.take();
        if (value !== undefined) return Promise.resolve({ value, done: false });
      } catch (error) {
        this.#fail(error);
      }
    }
    return this.#ask(undefined);
  }

  override return(value?: unknown): Promise<IteratorResult<T>> {
    return this.#leave(async () => ({ value: await value, done: true }));
  }

  override throw(error?: unknown): Promise<IteratorResult<T>> {
    return this.#leave(() => Promise.reject(error));
  }

  readonly #fail = (error: unknown): void => this.#stop({ error });
  readonly #abort = (): void => this.#fail(this.#signal?.reason);

  /** Earlier calls have one turn of the event loop to be answered. Any still waiting then are done. */
  #leave(exit: Request<T>["exit"]): Promise<IteratorResult<T>> {
    if (this.#first && !this.#stopped) this.#deadline ??= setTimeout(() => this.#stop());
    return this.#ask(exit);
  }

  #ask(exit: Request<T>["exit"]): Promise<IteratorResult<T>> {
    return new Promise((resolve, reject) => {
      const request = { resolve, reject, exit, later: undefined };
      const before = this.#first && this.#last;
      this.#last = request;
      if (before) {
        before.later = request;
        return;
      }
      this.#first = request;
      if (this.#stopped) this.#close();
      else this.#serve();
    });
  }

  /** Answers requests until none is left, or the job has to wait, or it has stopped. */
  readonly #serve = (): void => {
    this.#running = true;
    try {
      while (this.#first && !this.#stopped) {
        const progress = this.#step(this.#first);
        if (progress === true) continue;
        if (progress === false) this.#stop();
        else progress.then(this.#serve, this.#fail);
        break;
      }
    } catch (error) {
      this.#fail(error);
    }
    this.#running = false;
    if (this.#stopped) this.#close();
  };

  /** Answers the request, or else advances the job. The result is as that of `advance`. */
  #step(request: Request<T>): boolean | Promise<void> {
    if (request.exit) return false;
    this.#job ??= this.#start();
    const value = this.#job.take();
    if (value === undefined) return this.#job.advance();
    this.#first = request.later;
    request.resolve({ value, done: false });
    return true;
  }

  #stop(failure?: { error: unknown }): void {
    if (this.#stopped) return;
    this.#stopped = true;
    this.#failure = failure;
    clearTimeout(this.#deadline);
    this.#signal?.removeEventListener("abort", this.#abort);
    // A source that aborts its own reader is still running, and cannot be released before it returns.
    if (!this.#running) this.#close();
  }

  /** Releases the source, and then answers the requests in the queue. */
  #close(): void {
    this.#job = undefined;
    this.#closing ??= withinOneTurn(this.#source.release(this.#failure?.error));
    for (; this.#first; this.#first = this.#first.later) {
      const request = this.#first;
      this.#closing = this.#closing.then(() => this.#conclude(request));
    }
  }

  #conclude({ resolve, reject, exit }: Request<T>): Promise<void> | undefined {
    const failure = this.#failure;
    this.#failure = undefined;
    if (exit) return exit().then(resolve, reject);
    if (failure) reject(failure.error);
    else resolve({ value: undefined, done: true });
    return undefined;
  }
}

/**
 * Waits for a release for one turn of the event loop at most, since it may never finish: a branch of
 * a teed stream waits for the other branch. Its failure is dropped, so as not to hide why we stopped.
 */
function withinOneTurn(release: Promise<void> | undefined): Promise<void> {
  if (release === undefined) return Promise.resolve();
  return new Promise((resolve) => {
    const timer = setTimeout(resolve);
    const finish = (): void => {
      clearTimeout(timer);
      resolve();
    };
    release.then(finish, finish);
  });
}
