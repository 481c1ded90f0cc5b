import type { DecoderOptions, Input } from "../core/index.js";
import { Decoder } from "../core/index.js";
import { readDocument, requireValue, splitDecoderOptions } from "../shared/reading/document.js";
import { FIRST_ENTRY, ShortInputs } from "../shared/reading/short-input.js";
import { ValueBuilder } from "./build-value.js";
import { type JsonValue, numberMode, VALUE_DEFAULTS, type ValueOptions } from "./options.js";
import { takeValue, valueAt } from "./tape-value.js";

const shortInputs = /* @__PURE__ */ new ShortInputs();

/**
 * Reads exactly one value, keeping large integers exact.
 *
 * @throws {JsonError} if the input is anything else.
 * @example parse('{"id":9007199254740993}') // { id: 9007199254740993n }
 */
export function parse(input: Input, options?: DecoderOptions & ValueOptions): JsonValue {
  const [own, rest] = splitDecoderOptions(input, options, VALUE_DEFAULTS);
  const tape = rest === undefined && shortInputs.load(input);
  const value = tape ? valueAt(tape, FIRST_ENTRY, numberMode(own)) : undefined;
  if (value !== undefined) return value;
  return readDocument(input, rest, (decoder) => readValue(decoder, own));
}

/**
 * Reads the next whole value, wherever in a document the decoder is.
 * @throws {JsonError} if no value comes next.
 */
export function readValue(decoder: Decoder, options?: ValueOptions): JsonValue {
  const mode = numberMode(options);
  const whole = decoder instanceof Decoder ? takeValue(decoder.cursor, mode) : undefined;
  if (whole !== undefined) return whole;
  requireValue(decoder);
  return new ValueBuilder(decoder.cursor, mode).build() as JsonValue;
}
