import { Encoder } from "../encode/encoder.js";
import type { EncoderOptions } from "../encode/options.js";

/** An encoder with no options, whose buffer has grown already. Memory pressure takes it away. */
let idle: WeakRef<Encoder> | undefined;

/** Returns an encoder that `write` has written to. Its output must be taken at once. */
export function borrowEncoder(
  options: EncoderOptions | undefined,
  write: (encoder: Encoder) => void,
): Encoder {
  const borrowed = options === undefined ? idle : undefined;
  const reused = borrowed?.deref();
  const encoder = reused ?? new Encoder(options);
  // A getter or toJSON may call this function again.
  if (reused) idle = undefined;
  reused?.reset();
  write(encoder);
  if (options === undefined) idle = reused ? borrowed : new WeakRef(encoder);
  return encoder;
}
