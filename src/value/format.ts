import { splitOptions } from "../core/arguments.js";
import type { OwnBytes } from "../core/bytes/byte.js";
import { Decoder, type DecoderOptions, type EncoderOptions, type Input } from "../core/index.js";
import {
  checkBeforeReading,
  copyTokens,
  DECODER_DEFAULTS,
  ENCODER_DEFAULTS,
} from "../core/internal.js";
import { notInJson } from "../core/reason.js";
import { requireValue } from "../shared/reading/document.js";
import { borrowEncoder } from "../shared/writing/borrow-encoder.js";

/**
 * Lays JSON out anew. Only white space changes, which includes any comments and trailing commas
 * that the options let in. Whatever else they let in is written as valid JSON.
 *
 * @throws {JsonError} if the input is not valid, or has NaN or an infinity that `nonFinite` does not write.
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
  } catch (error) {
    // The encoder has refused a number, but it is the input that the caller must look at.
    if (!(error instanceof RangeError && "option" in error && error.option === "nonFinite"))
      throw error;
    const token = decoder.last();
    throw token.error("out-of-range", notInJson(token.float() as number));
  } finally {
    decoder.close();
  }
}
