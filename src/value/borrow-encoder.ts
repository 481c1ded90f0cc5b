// Growing a buffer costs about as much as filling it, so one encoder with no options is used again.
import { Encoder } from "../encode/encoder.js";
import type { EncoderOptions } from "../encode/options.js";

/** An encoder that has held more than this is kept only until memory is next collected. */
const MAX_KEPT_BYTES = 0x20_0000;

let idle: Encoder | WeakRef<Encoder> | undefined;

/** Returns an encoder that `write` has written to. Its output must be taken at once. */
export function borrowEncoder(
  options: EncoderOptions | undefined,
  write: (encoder: Encoder) => void,
): Encoder {
  const kept = options === undefined ? idle : undefined;
  const reused = kept instanceof WeakRef ? kept.deref() : kept;
  const encoder = reused ?? new Encoder(options);
  // A getter or toJSON may call this function again.
  if (reused) idle = undefined;
  reused?.reset();
  write(encoder);
  if (options !== undefined) return encoder;
  if (reused && kept !== reused) idle = kept;
  else idle = encoder.length > MAX_KEPT_BYTES ? new WeakRef(encoder) : encoder;
  return encoder;
}
