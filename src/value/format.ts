import { splitOptions } from "../arguments.js";
import { Decoder } from "../decode/decoder.js";
import { DECODER_DEFAULTS, type DecoderOptions } from "../decode/options.js";
import { ENCODER_DEFAULTS, type EncoderOptions } from "../encode/options.js";
import { checkBeforeReading, type Input } from "../input/open.js";
import { copyTokens } from "../internal.js";
import type { OwnBytes } from "../wire/byte.js";
import { borrowEncoder } from "./borrow-encoder.js";
import { requireValue } from "./document.js";

/**
 * Lays JSON out anew. Only white space changes, which includes any comments and trailing commas
 * that the options let in.
 *
 * @throws {JsonError} if the input is not valid.
 */
export function format(input: Input, options?: DecoderOptions & EncoderOptions): OwnBytes {
  const [reading, writing] = checkBeforeReading(input, () =>
    splitOptions(options, DECODER_DEFAULTS, ENCODER_DEFAULTS),
  );
  const { multipleValues, allowLoneSurrogates, maxDepth } = options ?? {};
  const decoder = new Decoder(input, reading);
  try {
    return borrowEncoder(
      { ...writing, multipleValues, allowLoneSurrogates, maxDepth },
      (encoder) => {
        if (!multipleValues) requireValue(decoder);
        copyTokens(decoder.cursor, encoder.layout);
      },
    ).finish();
  } finally {
    decoder.close();
  }
}
