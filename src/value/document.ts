// What every reader of whole values needs around it.
import { wrongArgument } from "../arguments.js";
import { Decoder } from "../decode/decoder.js";
import type { DecoderOptions } from "../decode/options.js";
import type { Input } from "../input/open.js";
import { Kind, VALUE_START } from "../kind.js";

/** Throws, consuming nothing, unless a value comes next. */
export function requireValue(decoder: Decoder): void {
  if (!(decoder instanceof Decoder)) throw wrongArgument("decoder", "a Decoder", decoder);
  // Asked for a value where there is none, the decoder itself gives the right error.
  if (!(decoder.peek().kind & VALUE_START)) decoder.readRaw();
}

/** Reads an input that must hold exactly one value, and releases it whatever happens. */
export function readDocument<T>(
  input: Input,
  options: DecoderOptions | undefined,
  read: (decoder: Decoder) => T,
): T {
  const decoder = new Decoder(input, options);
  try {
    const value = read(decoder);
    const next = decoder.read();
    if (next.kind === Kind.EOF) return value;
    const reason = "expected one value, found a second; read a sequence with a Decoder";
    throw decoder.error(reason, next, "expected-eof");
  } finally {
    decoder.close();
  }
}
