import { splitOptions } from "../arguments.js";
import { Decoder } from "../decode/decoder.js";
import { DECODER_DEFAULTS, type DecoderOptions } from "../decode/options.js";
import { Encoder } from "../encode/encoder.js";
import { ENCODER_DEFAULTS, type EncoderOptions } from "../encode/options.js";
import { checkBeforeReading, type Input } from "../input/open.js";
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
  const [encoder, reading] = checkBeforeReading(input, () => {
    const [reading, writing] = splitOptions(options, DECODER_DEFAULTS, ENCODER_DEFAULTS);
    const { multipleValues, allowLoneSurrogates, maxDepth } = options ?? {};
    return [
      new Encoder({ ...writing, multipleValues, allowLoneSurrogates, maxDepth }),
      reading,
    ] as const;
  });
  const decoder = new Decoder(input, reading);
  try {
    if (!options?.multipleValues) requireValue(decoder);
    copyTokens(decoder.cursor, encoder.layout);
    return encoder.finish();
  } finally {
    decoder.close();
  }
}
