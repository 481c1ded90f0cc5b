import { splitOptions } from "../core/arguments.js";
import type { OwnBytes } from "../core/bytes/byte.js";
import { Decoder, type DecoderOptions, type EncoderOptions, type Input } from "../core/index.js";
import {
  checkBeforeReading,
  copyTokens,
  DECODER_DEFAULTS,
  ENCODER_DEFAULTS,
} from "../core/internal.js";
import { requireValue } from "../shared/reading/document.js";
import { borrowEncoder } from "../shared/writing/borrow-encoder.js";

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
