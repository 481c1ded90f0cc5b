import { Decoder, type DecoderOptions, StreamDecoder } from "../../core/index.js";
import { releaseFrames } from "../../core/retention.js";
import { requireEnd } from "../../shared/reading/document.js";
import { type Codec, nodeOf, toCodec } from "../codec.js";
import type { DeepPartial } from "./deep-partial.js";
import { Follower } from "./follower.js";
import type { Waiting } from "./scout.js";

/**
 * Shows a codec's value while its JSON is still arriving, as snapshots that never change. Objects and
 * arrays fill and strings grow. All else appears when it is whole, converted and checked.
 *
 * @example
 * const reader = new PartialReader(c.object({ city: c.string(), days: c.int() }));
 * reader.push('{"city":"Par');
 * reader.snapshot(); // { city: "Par" }
 * reader.push('is","days":14}');
 * reader.end(); // { city: "Paris", days: 14 }
 */
export class PartialReader<T> {
  readonly #codec: Codec<T>;
  readonly #stream: StreamDecoder;
  readonly #follower: Follower;
  readonly #reading: Waiting<never>;
  /** Waits at the start of the input, and so keeps all of it, until `end` has given the value. */
  #start: Decoder | undefined;
  #value: T | undefined;
  #failure: { error: unknown } | undefined;

  constructor(codec: Codec<T>, options?: DecoderOptions) {
    const node = nodeOf(codec, "codec");
    this.#codec = toCodec(node);
    this.#stream = new StreamDecoder(options);
    this.#start = new Decoder(this.#stream.cursor.clone());
    this.#follower = new Follower(this.#stream, node);
    this.#reading = this.#follower.read();
  }

  /**
   * Adds input. The caller may reuse the chunk at once.
   * @throws {JsonError} at a syntax error, and at the latest when a value that its codec refuses has
   * ended. Every later call throws it again.
   */
  push(chunk: Uint8Array | ArrayBuffer | string): void {
    this.#checkNoFailure();
    this.#stream.push(chunk);
    try {
      this.#reading.next();
    } catch (error) {
      throw this.#fail(error);
    }
  }

  /**
   * The value so far, or `undefined` if there is nothing to show yet. It shares with the last snapshot
   * all that has not changed, so the caller must not change it.
   */
  snapshot(): DeepPartial<T> | undefined {
    this.#checkNoFailure();
    return this.#follower.snapshot() as DeepPartial<T> | undefined;
  }

  /** Says that no more input will come, and gives the value or throws the error of `decode` on all of it. */
  end(): T {
    this.#checkNoFailure();
    const start = this.#start;
    if (!start) return this.#value as T;
    this.#start = undefined;
    this.#stream.end();
    try {
      // Reading afresh gives the caller a value that it may change, since no snapshot shares it.
      this.#value = this.#codec.read(start);
      requireEnd(start.cursor);
      // A number at the root has ended only now.
      this.#reading.next();
      return this.#value;
    } catch (error) {
      throw this.#fail(error);
    }
  }

  #fail(error: unknown): unknown {
    this.#start = undefined;
    this.#failure = { error };
    return releaseFrames(error);
  }

  #checkNoFailure(): void {
    if (this.#failure) throw this.#failure.error;
  }
}
