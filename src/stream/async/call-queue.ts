// What every asynchronous reader and writer shares: calls are answered in order, a signal is obeyed,
// and the source is released however the work ends.
import { wrongArgument } from "../../core/arguments.js";

/** What is being read from. It is released exactly once, even if the reading never starts. */
export interface Releasable {
  /** Returns nothing if there is nothing left to release. It never throws. */
  release(reason: unknown): Promise<void> | undefined;
}

/** A call whose promise is yet to be settled. */
export interface Call {
  /**
   * Settles the call and returns true, or returns false if more work must be done first. If this
   * throws, the queue stops with that error.
   */
  answer(): boolean;
  /** Settles it after the queue has stopped and the source is released. It never throws. */
  answerStopped(): unknown;
}

/**
 * Does more work for a call that could not be answered. It returns false if none is left. Otherwise
 * the call is tried again: at once after true, and after a promise when that is fulfilled.
 */
export type Advance = () => boolean | Promise<void>;

/** The queue is a linked list, since `shift` is linear on a long array. */
interface QueuedCall {
  readonly call: Call;
  next: QueuedCall | undefined;
}

/** Answers calls one after another until it is stopped, and then releases the source. */
export class CallQueue {
  isStopped = false;
  /** The error that stopped it, if one did. It is wrapped because anything can be thrown. */
  failure: { error: unknown } | undefined = undefined;
  /** Why the queue stopped. It is passed to the source's `release`. */
  private reason: unknown = undefined;
  private readonly signal: AbortSignal | undefined = undefined;
  private first: QueuedCall | undefined = undefined;
  private last: QueuedCall | undefined = undefined;
  private isServing = false;
  /** The timer that stops the queue if the calls before a `leave` are not answered in time. */
  private deadline: ReturnType<typeof setTimeout> | undefined = undefined;
  /** Fulfilled once the source is released and the remaining calls are answered. */
  private closing: Promise<unknown> | undefined = undefined;

  constructor(
    private readonly source: Releasable,
    signal: AbortSignal | undefined,
    private readonly advance: Advance,
  ) {
    if (signal === undefined) return;
    if (typeof signal?.addEventListener !== "function") {
      this.fail(wrongArgument("signal", "an AbortSignal", signal));
      return;
    }
    this.signal = signal;
    if (signal.aborted) this.abort();
    else signal.addEventListener("abort", this.abort);
  }

  /** Whether no call is waiting, so that a new one whose answer is ready need not be queued. */
  get isIdle(): boolean {
    return this.first === undefined && !this.isStopped;
  }

  add(call: Call): void {
    const queued = { call, next: undefined };
    const previous = this.first && this.last;
    this.last = queued;
    if (previous) {
      previous.next = queued;
      return;
    }
    this.first = queued;
    if (this.isStopped) this.close();
    else this.serve();
  }

  /**
   * Stops the queue once the earlier calls are answered, and then gives the outcome of `exit`. The
   * source may have stalled, so those calls get only one turn of the event loop.
   */
  leave<T>(reason: unknown, exit: () => Promise<T>): Promise<T> {
    const stop = (): false => {
      this.stop(reason);
      return false;
    };
    if (this.first && !this.isStopped) this.deadline ??= setTimeout(stop);
    return new Promise((resolve, reject) => {
      this.add({ answer: stop, answerStopped: () => exit().then(resolve, reject) });
    });
  }

  readonly fail = (error: unknown): void => {
    if (this.isStopped) return;
    this.failure = { error };
    this.stop(error);
  };

  stop(reason?: unknown): void {
    if (this.isStopped) return;
    this.isStopped = true;
    this.reason = reason;
    if (this.deadline !== undefined) clearTimeout(this.deadline);
    this.signal?.removeEventListener("abort", this.abort);
    // The source itself may have caused this stop, as by aborting the signal while it is being
    // read. It cannot be released until it returns, so `serve` then closes the queue.
    if (!this.isServing) this.close();
  }

  private readonly abort = (): void => this.fail(this.signal?.reason);

  /** Answers calls until none is left, or the work has to wait, or the queue has stopped. */
  private readonly serve = (): void => {
    this.isServing = true;
    try {
      while (this.first && !this.isStopped) {
        if (this.first.call.answer()) {
          this.first = this.first.next;
          continue;
        }
        const progress = !this.isStopped && this.advance();
        if (progress === true) continue;
        if (progress === false) this.stop();
        else progress.then(this.serve, this.fail);
        break;
      }
    } catch (error) {
      this.fail(error);
    }
    this.isServing = false;
    if (this.isStopped) this.close();
    // The last call would otherwise keep its result in memory.
    if (!this.first) this.last = undefined;
  };

  /** Releases the source, and then answers the calls that are left. */
  private close(): void {
    this.closing ??= withinOneTurn(this.source.release(this.reason));
    for (; this.first; this.first = this.first.next) {
      const { call } = this.first;
      this.closing = this.closing.then(() => call.answerStopped());
    }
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
