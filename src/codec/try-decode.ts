import { withDefaults, wrongArgument } from "../core/arguments.js";
import { JsonError } from "../core/error.js";
import type { DecoderOptions, Input } from "../core/index.js";
import { checkBeforeReading } from "../core/internal.js";
import { splitDecoderOptions } from "../shared/reading/document.js";
import { checkArguments } from "./arguments.js";
import { type Codec, decodeWith, nodeOf } from "./codec.js";

const DEFAULTS = { maxErrors: 100 };

function maxErrorsOf(options: object): number {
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
