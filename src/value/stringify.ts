import { wrongArgument } from "../arguments.js";
import { Encoder } from "../encode/encoder.js";
import type { EncoderOptions } from "../encode/options.js";
import { writeWhole } from "./write-value.js";

/**
 * As `JSON.stringify`, except that a `bigint` is written exactly and `-0` is kept.
 *
 * @throws {TypeError} for a cycle, a `Map`, a `Set`, or a top-level value with no JSON form.
 * @throws {RangeError} for NaN, an infinity, a lone surrogate or too much depth.
 */
export function stringify(value: unknown, options?: EncoderOptions): string {
  const encoder = new Encoder(options);
  writeWhole(encoder, value);
  return encoder.toString();
}

/** As {@link stringify}, to UTF-8. */
export function stringifyBytes(value: unknown, options?: EncoderOptions): Uint8Array {
  const encoder = new Encoder(options);
  writeWhole(encoder, value);
  return encoder.finish();
}

/** As {@link stringify}, wherever in a document the encoder is. A failed call changes nothing. */
export function writeValue(encoder: Encoder, value: unknown): void {
  if (!(encoder instanceof Encoder)) throw wrongArgument("encoder", "an Encoder", encoder);
  encoder.atomically(() => writeWhole(encoder, value));
}
