import { wrongArgument } from "../core/arguments.js";
import type { OwnBytes } from "../core/bytes/byte.js";
import type { EncoderOptions } from "../core/index.js";
import { Encoder } from "../core/index.js";
import { borrowEncoder } from "../shared/writing/borrow-encoder.js";
import { writeWhole } from "../shared/writing/write-value.js";

/**
 * As `JSON.stringify`, except that a `bigint` is written exactly and `-0` is kept.
 *
 * @throws {TypeError} for a cycle, a `Map`, a `Set`, or a top-level value with no JSON form.
 * @throws {RangeError} for NaN, an infinity, a lone surrogate or too much depth.
 */
export function stringify(value: unknown, options?: EncoderOptions): string {
  return borrowEncoder(options, (encoder) => writeWhole(encoder, value)).toString();
}

/** As {@link stringify}, to UTF-8. */
export function stringifyBytes(value: unknown, options?: EncoderOptions): OwnBytes {
  return borrowEncoder(options, (encoder) => writeWhole(encoder, value)).finish();
}

/** As {@link stringify}, wherever in a document the encoder is. A failed call changes nothing. */
export function writeValue(encoder: Encoder, value: unknown): void {
  if (!(encoder instanceof Encoder)) throw wrongArgument("encoder", "an Encoder", encoder);
  encoder.atomically(() => writeWhole(encoder, value));
}
