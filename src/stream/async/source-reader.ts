// Reading from, and releasing, every kind of stream and iterable.
import { keepTrace } from "../../core/trace.js";
import type { Releasable } from "./call-queue.js";

/** The result of one read: the next item, or the end. */
export type SourceResult = { done?: boolean | undefined; value?: unknown };

/** One kind of stream or iterable, opened. */
interface Connection {
  readonly isAsync: boolean;
  read(): SourceResult | Promise<SourceResult>;
  /** Releases the source when it has not been read to its end. */
  cancel(reason: unknown): unknown;
  /** Releases the source after it has ended or failed. */
  finish?(): void;
}

/** The parts of a Node stream that are used here. */
interface NodeStream extends AsyncIterable<unknown> {
  on(event: "error", listener: () => void): unknown;
  destroy(): unknown;
  resume(): unknown;
  iterator?(options: { destroyOnReturn: boolean }): AsyncIterator<unknown>;
  method?: unknown;
  httpVersion?: unknown;
  respond?: unknown;
}

/** Reads the items of a web stream, a Node stream or any iterable. It opens that when first needed. */
export class SourceReader implements Releasable {
  /** Whether it has ended, failed or been released. */
  ended = false;
  private connection: Connection | undefined = undefined;

  /** @param resolve Returns what to read for `source`, or throws if it is of no use. */
  constructor(
    private readonly source: unknown,
    private readonly resolve: (source: unknown) => object,
  ) {
    // Node ends the process at an error that has no listener, which may come before the first read or
    // after the release. A read still gets the error.
    if (isNodeStream(source)) source.on("error", ignore);
  }

  get isAsync(): boolean {
    return this.open().isAsync;
  }

  /**
   * Hands the next item to `receive`. Returns true if it did so at once, or else a promise that is
   * fulfilled when it has.
   */
  pull(receive: (item: SourceResult) => void): true | Promise<void> {
    const connection = this.open();
    let item: SourceResult | Promise<SourceResult>;
    try {
      item = connection.read();
    } catch (error) {
      this.fail(error);
    }
    if (connection.isAsync) {
      return Promise.resolve(item).then((it) => this.deliver(it, receive), this.fail);
    }
    this.deliver(item as SourceResult, receive);
    return true;
  }

  /** For a source that is not async: hands items to `receive` until it returns false, or they end. */
  pullWhile(receive: (value: unknown) => boolean): void {
    const connection = this.open();
    for (let wanted = true; wanted; ) {
      let done: boolean | undefined;
      let value: unknown;
      try {
        ({ done, value } = connection.read() as SourceResult);
      } catch (error) {
        this.fail(error);
      }
      if (done) this.finish();
      wanted = !done && receive(value);
    }
  }

  /** The same for a source that is async. It also stops if the source is released. */
  async awaitWhile(receive: (value: unknown) => boolean): Promise<void> {
    const connection = this.open();
    for (let wanted = true; wanted && !this.ended; ) {
      let done: boolean | undefined;
      let value: unknown;
      try {
        ({ done, value } = await connection.read());
      } catch (error) {
        this.fail(error);
      }
      if (done) this.finish();
      wanted = !this.ended && receive(value);
    }
  }

  release(reason: unknown): Promise<void> | undefined {
    return this.ended ? undefined : this.cancel(reason);
  }

  private async cancel(reason: unknown): Promise<void> {
    this.ended = true;
    await this.open().cancel(reason);
  }

  private open(): Connection {
    this.connection ??= connect(this.resolve(this.source));
    return this.connection;
  }

  private deliver(item: SourceResult, receive: (item: SourceResult) => void): void {
    if (this.ended) return;
    if (item.done) this.finish();
    receive(item);
  }

  private readonly fail: (error: unknown) => never = (error) => {
    this.finish();
    throw keepTrace(error);
  };

  private finish(): void {
    this.ended = true;
    this.connection?.finish?.();
  }
}

/** Whether a {@link SourceReader} can read it. */
export function hasItems(source: unknown): source is object {
  if (typeof source !== "object" || source === null) return false;
  return isWebStream(source) || isAsyncIterable(source) || Symbol.iterator in source;
}

function isWebStream(source: object): source is ReadableStream {
  return typeof (source as ReadableStream).getReader === "function";
}

/** Whether it is a stream, an async iterable or an iterator, rather than a collection. */
export function isSequence(source: object): boolean {
  const isIterator =
    typeof (source as Iterator<unknown>).next === "function" && Symbol.iterator in source;
  return isIterator || isAsyncIterable(source) || isWebStream(source);
}

function isAsyncIterable(source: unknown): source is AsyncIterable<unknown> {
  return typeof (source as AsyncIterable<unknown>)?.[Symbol.asyncIterator] === "function";
}

function isNodeStream(source: unknown): source is NodeStream {
  const stream = source as NodeStream;
  return isAsyncIterable(source) && typeof stream.on === "function" && !!stream.destroy;
}

/** A handler for an outcome that is of no interest, or is reported elsewhere. */
export function ignore(): void {}

/** Whether it is the request that a server was given, or the server's side of an HTTP/2 stream. */
function isServerRequest({ method, httpVersion, respond }: NodeStream): boolean {
  return (typeof method === "string" && !!httpVersion) || typeof respond === "function";
}

function connect(source: object): Connection {
  if (isWebStream(source)) return connectWebStream(source);
  if (isNodeStream(source)) return connectNodeStream(source);
  if (isAsyncIterable(source)) return connectIterator(source[Symbol.asyncIterator](), true);
  return connectIterator((source as Iterable<unknown>)[Symbol.iterator](), false);
}

function connectIterator(
  iterator: Iterator<unknown> | AsyncIterator<unknown>,
  isAsync: boolean,
): Connection {
  return { isAsync, read: () => iterator.next(), cancel: (reason) => iterator.return?.(reason) };
}

/** A stream's reader, unlike its iterator, exists in every host and can be cancelled while it waits. */
function connectWebStream(stream: ReadableStream): Connection {
  const reader = stream.getReader();
  return {
    isAsync: true,
    read: () => reader.read(),
    cancel(reason) {
      const cancelled = reader.cancel(reason);
      reader.releaseLock();
      return cancelled;
    },
    finish: () => reader.releaseLock(),
  };
}

function connectNodeStream(stream: NodeStream): Connection {
  // The stream may be the body of a response, which the constructor has not seen.
  stream.on("error", ignore);
  if (isServerRequest(stream) && stream.iterator) {
    return connectRequest(stream, stream.iterator({ destroyOnReturn: false }));
  }
  const iterator = stream[Symbol.asyncIterator]();
  return {
    ...connectIterator(iterator, true),
    cancel() {
      // The stream is destroyed directly, since its iterator ignores `return` before the first read
      // and during a read. No reason is given, because Node would emit it as an error on the socket
      // or request behind the stream, which would end the process.
      stream.destroy();
      return iterator.return?.();
    },
  };
}

/**
 * Destroying a server's request would close the connection that the answer must go out on. The rest
 * of the body is discarded instead, as Node does with a body that nobody reads.
 */
function connectRequest(request: NodeStream, iterator: AsyncIterator<unknown>): Connection {
  return {
    ...connectIterator(iterator, true),
    async cancel() {
      await iterator.return?.();
      request.resume();
    },
  };
}
