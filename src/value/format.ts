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
  const [decoding, others] = checkBeforeReading(input, () =>
    splitOptions(options, DECODER_DEFAULTS, ENCODER_DEFAULTS),
  );
  // These three options apply to both sides.
  const encoding: EncoderOptions = others ?? {};
  encoding.multipleValues = options?.multipleValues;
  encoding.allowLoneSurrogates = options?.allowLoneSurrogates;
  encoding.maxDepth = options?.maxDepth;
  const decoder = new Decoder(input, decoding);
  try {
    return borrowEncoder(encoding, (encoder) => {
      if (!encoding.multipleValues) requireValue(decoder);
      copyTokens(decoder.cursor, encoder.layout);
    }).finish();
  } finally {
    decoder.close();
  }
}
