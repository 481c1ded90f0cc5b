// Growing a buffer costs about as much as filling it, so one encoder and its buffer are used again.

import { Encoder, type EncoderOptions } from "../../core/index.js";

/** An encoder that has held more than this is kept only until memory is next collected. */
const MAX_KEPT_BYTES = 0x20_0000;

/** What gives the idle encoder, if that still exists. */
let idle: { deref(): Encoder | undefined } | undefined;

/** Returns an encoder that `write` has written to. Its output must be taken at once. */
export function borrowEncoder(
  options: EncoderOptions | undefined,
  write: (encoder: Encoder) => void,
): Encoder {
  const own = options === undefined ? undefined : new Encoder(options);
  const kept = idle;
  const reused = kept?.deref();
  const plain = reused ?? new Encoder();
  const encoder = own ?? plain;
  const { bytes } = plain.layout;
  // A getter or toJSON may call this function again.
  idle = undefined;
  own?.layout.adopt(bytes);
  encoder.reset();
  write(encoder);
  plain.layout.adopt(encoder.layout.bytes);
  idle = reused && plain.layout.bytes === bytes ? kept : keep(plain);
  return encoder;
}

function keep(encoder: Encoder): typeof idle {
  if (encoder.layout.bytes.length <= MAX_KEPT_BYTES) return { deref: () => encoder };
  return typeof WeakRef === "function" ? new WeakRef(encoder) : undefined;
}
