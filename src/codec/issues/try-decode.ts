// Reading a value and reporting every problem in it.

import { withDefaults, wrongArgument, wrongCall } from "../../core/arguments.js";
import { JsonError } from "../../core/error.js";
import { Decoder, type DecoderOptions, type Input } from "../../core/index.js";
import { checkBeforeReading } from "../../core/internal.js";
import { requireValue, splitDecoderOptions } from "../../shared/reading/document.js";
import { checkArguments } from "../arguments.js";
import { type Codec, decodeWith, nodeOf, readWith } from "../codec.js";
import { TokenReader } from "../reading/token-reader.js";
import { UserCalls } from "../reading/user-calls.js";

const DEFAULTS = { maxErrors: 100 };

function maxErrorsOf(options: object | undefined): number {
  const { maxErrors } = withDefaults(DEFAULTS, options);
  if (maxErrors < 1) throw wrongArgument("maxErrors", "at least 1", maxErrors, RangeError);
  return maxErrors;
}

/**
 * As `decode`, but returns every problem in the order found, and throws none. It stops at a syntax
 * error or a limit, which is then the last, or when it has `maxErrors` of them (100 by default).
 */
export function tryDecode<T>(
  codec: Codec<T>,
  input: Input,
  options?: DecoderOptions & { maxErrors?: number | undefined },
): { value: T; errors?: undefined } | { errors: JsonError[] } {
  checkArguments("tryDecode", arguments, 3);
  const node = nodeOf(codec, "codec");
  if (input instanceof Decoder) {
    throw wrongCall("tryDecode takes a whole input; for the next value of a Decoder, use tryRead");
  }
  const [own, rest] = options === undefined ? [] : splitDecoderOptions(input, options, DEFAULTS);
  const max = own ? checkBeforeReading(input, () => maxErrorsOf(own)) : DEFAULTS.maxErrors;
  const errors: JsonError[] = [];
  try {
    const value = decodeWith(node, input, rest, { errors, max }) as T;
    if (errors.length === 0) return { value };
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    errors.push(error);
  }
  return { errors };
}

/**
 * As `tryDecode`, for the next value of a decoder. It consumes that value whatever the codec finds wrong
 * with it, so reading can go on. An error after which the decoder cannot go on, such as bad syntax, is thrown.
 *
 * @example const { value, errors } = c.tryRead(Order, record.decoder);
 */
export function tryRead<T>(
  codec: Codec<T>,
  decoder: Decoder,
  options?: { maxErrors?: number | undefined },
): { value: T; errors?: undefined } | { errors: JsonError[] } {
  checkArguments("tryRead", arguments, 3);
  const node = nodeOf(codec, "codec");
  const errors: JsonError[] = [];
  const list = { errors, max: maxErrorsOf(options) };
  requireValue(decoder);
  const first = decoder.peek();
  try {
    const value = readWith(node, new TokenReader(decoder, new UserCalls(), -1, list), first) as T;
    if (errors.length === 0) return { value };
  } catch (error) {
    const { cursor } = decoder;
    if (!(error instanceof JsonError) || cursor.failure || cursor.isInString()) throw error;
    errors.push(error);
    // The reader that has thrown may be inside a held value, so a new one passes the rest.
    new TokenReader(decoder, new UserCalls(), -1, undefined).passValue(first);
  }
  return { errors };
}
