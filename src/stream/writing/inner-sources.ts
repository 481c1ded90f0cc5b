// The promises and streams inside a value that is being written.
import { quietly } from "../../core/internal.js";
import { tagOf } from "../../shared/writing/json-form.js";
import type { Releasable } from "../async/call-queue.js";
import { ignore, isSequence, SourceReader } from "../async/source-reader.js";

/** The most values that one look ahead visits, so that a large value is not walked twice. */
const MAX_LOOK_AHEAD = 10_000;

/**
 * Tracks promises and streams from before the writer reaches them until they have ended. Otherwise one
 * that failed early would end the process, and one that is never reached would not be released.
 */
export class InnerSources implements Releasable {
  private readonly readers = new Map<object, SourceReader>();
  private readonly promises = new WeakSet<object>();
  private released: { reason: unknown } | undefined = undefined;

  /** Finds the sources nearest to the top of a value. It calls no getter of a member, and no `toJSON`. */
  readonly lookAhead = (value: unknown): void => {
    const queue = [value];
    // What a proxy throws here, it will throw again when it is written.
    for (const item of queue) {
      if (typeof item === "object" && item !== null) quietly(() => this.visit(item, queue));
    }
    if (this.released) this.release(this.released.reason);
  };

  /** The reader of a stream or an iterable. `resolve` is as for `SourceReader`. */
  readerOf(sequence: object, resolve: (source: unknown) => object = () => sequence): SourceReader {
    const reader = this.readers.get(sequence) ?? new SourceReader(sequence, resolve);
    this.readers.set(sequence, reader);
    return reader;
  }

  /** Forgets a sequence that has ended. */
  forget(sequence: object): void {
    this.readers.delete(sequence);
  }

  release(reason: unknown): Promise<void> | undefined {
    this.released = { reason };
    const releases = Array.from(this.readers.values(), (reader) =>
      reader.release(reason)?.catch(ignore),
    );
    this.readers.clear();
    return releases.length > 0 ? Promise.all(releases).then(ignore) : undefined;
  }

  private visit(value: object, queue: unknown[]): void {
    // The members of a value with `toJSON` may never be written, so streams among them are left to
    // the caller.
    if (typeof (value as { toJSON?: unknown }).toJSON === "function") return;
    if (Array.isArray(value)) {
      const count = Math.min(value.length, MAX_LOOK_AHEAD - queue.length);
      for (let index = 0; index < count; index++) queue.push(dataAt(value, index));
    } else if (isPromise(value)) {
      if (!this.promises.has(value)) value.then(this.lookAhead, ignore);
      this.promises.add(value);
    } else if (isSequence(value)) {
      this.readerOf(value);
    } else if (!ArrayBuffer.isView(value) && queue.length < MAX_LOOK_AHEAD) {
      const names = Object.keys(value).slice(0, MAX_LOOK_AHEAD - queue.length);
      for (const name of names) queue.push(dataAt(value, name));
    }
  }
}

/** Whether `await` would wait for it. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof value === "object" && typeof (value as PromiseLike<unknown>)?.then === "function";
}

/**
 * Whether it is a real promise, of any realm. Other thenables are left alone until they are written,
 * since `then` is what starts the work of one such as a database query.
 */
export function isPromise(value: unknown): value is Promise<unknown> {
  return isThenable(value) && (value instanceof Promise || tagOf(value) === "Promise");
}

function dataAt(container: object, key: string | number): unknown {
  return Object.getOwnPropertyDescriptor(container, key)?.value;
}
