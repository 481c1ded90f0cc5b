import { wrongArgument } from "../arguments.js";
import { Encoder } from "../encode/encoder.js";
import type { EncoderOptions } from "../encode/options.js";
import { writeWhole } from "./write-value.js";

/** An encoder with no options, whose buffer has grown already. Memory pressure takes it away. */
let idle: WeakRef<Encoder> | undefined;

/** The result must be taken from the encoder at once. */
function encodeWhole(value: unknown, options: EncoderOptions | undefined): Encoder {
  const borrowed = options === undefined ? idle : undefined;
  const reused = borrowed?.deref();
  const encoder = reused ?? new Encoder(options);
  // A getter or toJSON may call this function again.
  if (reused) idle = undefined;
  reused?.reset();
  writeWhole(encoder, value);
  if (options === undefined) idle = reused ? borrowed : new WeakRef(encoder);
  return encoder;
}

/**
 * As `JSON.stringify`, except that a `bigint` is written exactly and `-0` is kept.
 *
 * @throws {TypeError} for a cycle, a `Map`, a `Set`, or a top-level value with no JSON form.
 * @throws {RangeError} for NaN, an infinity, a lone surrogate or too much depth.
 */
export function stringify(value: unknown, options?: EncoderOptions): string {
  return encodeWhole(value, options).toString();
}

/** As {@link stringify}, to UTF-8. */
export function stringifyBytes(value: unknown, options?: EncoderOptions): Uint8Array {
  return encodeWhole(value, options).finish();
}

/** As {@link stringify}, wherever in a document the encoder is. A failed call changes nothing. */
export function writeValue(encoder: Encoder, value: unknown): void {
  if (!(encoder instanceof Encoder)) throw wrongArgument("encoder", "an Encoder", encoder);
  encoder.atomically(() => writeWhole(encoder, value));
}
