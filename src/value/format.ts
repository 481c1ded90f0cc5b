import { splitOptions } from "../arguments.js";
import { Decoder } from "../decode/decoder.js";
import { DECODER_DEFAULTS, type DecoderOptions } from "../decode/options.js";
import { Encoder } from "../encode/encoder.js";
import type { EncoderOptions } from "../encode/options.js";
import type { Input } from "../input/open.js";
import { copyTokens } from "../internal.js";
import type { OwnBytes } from "../wire/byte.js";
import { requireValue } from "./document.js";

/**
 * Lays JSON out anew. Only white space changes, which includes any comments and trailing commas
 * that the options let in.
 *
 * @throws {JsonError} if the input is not valid.
 */
export function format(input: Input, options?: DecoderOptions & EncoderOptions): OwnBytes {
  const [reading, writing] = splitOptions(options, DECODER_DEFAULTS);
  const { multipleValues, allowLoneSurrogates, maxDepth } = options ?? {};
  const encoder = new Encoder({ ...writing, multipleValues, allowLoneSurrogates, maxDepth });
  const decoder = new Decoder(input, reading);
  try {
    if (!multipleValues) requireValue(decoder);
    copyTokens(decoder.cursor, encoder.layout);
    return encoder.finish();
  } finally {
    decoder.close();
  }
}
