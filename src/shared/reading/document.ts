// What every reader of whole values needs around it.
import { splitOptions, wrongArgument } from "../../core/arguments.js";
import { JsonError } from "../../core/error.js";
import { Decoder, type DecoderOptions, type Input } from "../../core/index.js";
import {
  type Cursor,
  checkBeforeReading,
  DECODER_DEFAULTS,
  errorAt,
  peekValue,
} from "../../core/internal.js";
import { Kind } from "../../core/kind.js";
import { releaseFrames } from "../../core/retention.js";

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
function forOneValue(error: unknown, reason: string = SECOND_VALUE): unknown {
  const misleads = error instanceof JsonError && error.option === "multipleValues";
  return misleads ? error.withReason(reason) : error;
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
    requireEnd(decoder.cursor);
    return value;
  } catch (error) {
    // What a reviver, a factory or a custom codec throws has the decoder in its stack trace too.
    throw releaseFrames(error);
  } finally {
    decoder.close();
  }
}

/** After a value, throws unless the input ends there, or is pushed and has run dry. */
export function requireEnd(cursor: Cursor, reason: string = SECOND_VALUE): void {
  const { scanner } = cursor;
  try {
    if (cursor.next() && scanner.kind !== Kind.EOF) throw errorAt(scanner, "expected-eof", reason);
  } catch (error) {
    throw forOneValue(error, reason);
  }
}
