import { Decoder } from "../decode/decoder.js";
import type { DecoderOptions } from "../decode/options.js";
import { JsonError } from "../error.js";
import type { Input } from "../input/open.js";
import { Floor, peekValue } from "../internal.js";

/** Checks a whole input. Returns its first fault, or `undefined` if it has none. */
export function validate(input: Input, options?: DecoderOptions): JsonError | undefined {
  const decoder = new Decoder(input, options);
  try {
    const { cursor } = decoder;
    cursor.advance(Floor.None);
    if (cursor.scanner.valueStart < 0 && !options?.multipleValues) peekValue(cursor);
    return undefined;
  } catch (error) {
    if (error instanceof JsonError) return error;
    throw error;
  }
}
