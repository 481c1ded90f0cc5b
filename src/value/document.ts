// What every reader of whole values needs around it.
import { splitOptions, wrongArgument } from "../arguments.js";
import { Decoder } from "../decode/decoder.js";
import { DECODER_DEFAULTS, type DecoderOptions } from "../decode/options.js";
import { JsonError } from "../error.js";
import { checkBeforeReading, type Input } from "../input/open.js";
import { peekValue } from "../internal.js";
import { Kind } from "../kind.js";

export const SECOND_VALUE =
  "expected one value, found a second; read a sequence, such as JSON Lines, with readRecords or a Decoder";

/** Throws, consuming nothing, unless a value comes next. */
export function requireValue(decoder: Decoder): void {
  if (!(decoder instanceof Decoder)) throw wrongArgument("decoder", "a Decoder", decoder);
  peekValue(decoder.cursor);
}

/**
 * For a reader of exactly one value: the same error, unless it advises `multipleValues`, which would
 * not help there.
 */
export function forOneValue(error: unknown): unknown {
  const misleads = error instanceof JsonError && error.option === "multipleValues";
  return misleads ? error.withReason(SECOND_VALUE) : error;
}

/** Divides the options of a reader into its `own` and the decoder's. A wrong name releases the input. */
export function splitDecoderOptions(
  input: Input,
  options: object | undefined,
  own: object,
): [object?, DecoderOptions?] {
  return checkBeforeReading(input, () => splitOptions(options, own, DECODER_DEFAULTS));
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
    requireEnd(decoder);
    return value;
  } finally {
    decoder.close();
  }
}

function requireEnd(decoder: Decoder): void {
  try {
    if (decoder.next() !== Kind.EOF) throw decoder.error(SECOND_VALUE, undefined, "expected-eof");
  } catch (error) {
    throw forOneValue(error);
  }
}
