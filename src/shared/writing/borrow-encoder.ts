// Growing a buffer costs about as much as filling it, so one encoder and its buffer are used again.

import type { EncoderOptions } from "../../core/index.js";
import { Encoder } from "../../core/index.js";

/** An encoder that has held more than this is kept only until memory is next collected. */
const MAX_KEPT_BYTES = 0x20_0000;

let idle: Encoder | WeakRef<Encoder> | undefined;

/** Returns an encoder that `write` has written to. Its output must be taken at once. */
export function borrowEncoder(
  options: EncoderOptions | undefined,
  write: (encoder: Encoder) => void,
): Encoder {
  const own = options === undefined ? undefined : new Encoder(options);
  const kept = idle;
  const reused = kept instanceof WeakRef ? kept.deref() : kept;
  const plain = reused ?? new Encoder();
  const encoder = own ?? plain;
  // A getter or toJSON may call this function again.
  idle = undefined;
  own?.layout.adopt(plain.layout.bytes);
  encoder.reset();
  write(encoder);
  plain.layout.adopt(encoder.layout.bytes);
  if (reused && kept !== reused) idle = kept;
  else idle = plain.layout.bytes.length > MAX_KEPT_BYTES ? new WeakRef(plain) : plain;
  return encoder;
}
