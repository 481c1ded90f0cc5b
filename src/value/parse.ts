import { wrongArgument } from "../core/arguments.js";
import { Decoder, type DecoderOptions, type Input } from "../core/index.js";
import { releaseUnread } from "../core/internal.js";
import { readDocument, requireValue, splitDecoderOptions } from "../shared/reading/document.js";
import { FIRST_ENTRY, ShortInputs } from "../shared/reading/short-input.js";
import { ValueBuilder } from "./build-value.js";
import { parseByHost } from "./host-parse.js";
import { isOptions, type JsonValue, numberMode, type ValueOptions } from "./options.js";
import { type Reviver, revive } from "./revive.js";
import { takeValue, valueAt } from "./tape-value.js";

const shortInputs = /* @__PURE__ */ new ShortInputs();

const OWN_OPTIONS = { numbers: undefined, reviver: undefined };

/**
 * Reads exactly one value, keeping large integers exact.
 *
 * @throws {JsonError} if the input is anything else.
 * @example parse('{"id":9007199254740993}') // { id: 9007199254740993n }
 */
export function parse(
  input: Input,
  options?: DecoderOptions & ValueOptions & { reviver?: undefined },
): JsonValue;
/** As `JSON.parse` with a reviver, except that large integers are exact. */
export function parse(
  input: Input,
  reviver: Reviver | (DecoderOptions & ValueOptions & { reviver: Reviver }),
): unknown;
/** As `JSON.parse`, it ignores `null` and the index that `map` passes. */
export function parse(input: Input, ignored: number | null | undefined): JsonValue;
/** As the first form. TypeScript takes `Parameters` and `ReturnType` from the last. */
export function parse(input: Input, options?: DecoderOptions & ValueOptions): JsonValue;
export function parse(input: Input, options?: unknown): unknown {
  const given = typeof options === "function" ? { reviver: options } : options;
  if (!isOptions(given)) return parseValue(input, undefined, undefined);
  const [own, rest] = splitDecoderOptions(input, given, OWN_OPTIONS);
  const { numbers, reviver } = (own ?? {}) as ValueOptions & { reviver?: Reviver };
  if (reviver !== undefined && typeof reviver !== "function") {
    releaseUnread(input);
    throw wrongArgument("reviver", "a function", reviver);
  }
  const value = parseValue(input, own && { numbers }, rest);
  return reviver ? revive(value, reviver) : value;
}

function parseValue(
  input: Input,
  own: ValueOptions | undefined,
  rest: DecoderOptions | undefined,
): JsonValue {
  const parsed = parseByHost(input, rest, own);
  if (parsed !== undefined) return parsed;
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
