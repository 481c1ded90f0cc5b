import { JsonError } from "../core/error.js";
import type { DecoderOptions, Input } from "../core/index.js";
import { Decoder } from "../core/index.js";
import { Floor, peekValue } from "../core/internal.js";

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
