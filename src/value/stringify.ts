import { splitOptions, wrongArgument } from "../core/arguments.js";
import type { OwnBytes } from "../core/bytes/byte.js";
import { Encoder, type EncoderOptions } from "../core/index.js";
import { ENCODER_DEFAULTS } from "../core/internal.js";
import { borrowEncoder } from "../shared/writing/borrow-encoder.js";
import { DirectWriter, type ValueRules } from "../shared/writing/direct-writer.js";
import { PLAIN_RULES, tagOf } from "../shared/writing/json-form.js";
import { putValue } from "../shared/writing/plain-values.js";
import { joinValue, shouldJoin } from "./join-strings.js";
import { isOptions } from "./options.js";

/** A replacer of `JSON.stringify`: a function, or a list of the names to write. */
export type Replacer =
  // biome-ignore lint/suspicious/noExplicitAny: a function written for `JSON.stringify` must fit
  ((this: any, key: string, value: any) => unknown) | readonly (string | number)[];

/** The options of the functions that write plain values. */
export interface StringifyOptions extends EncoderOptions {
  /** Called or applied as by `JSON.stringify`. It sees a `bigint` or a `RawNumber` as it is. */
  replacer?: Replacer | null | undefined;
}

/**
 * As `JSON.stringify`, except that a `bigint` is written exactly and `-0` is kept.
 *
 * @throws {TypeError} for a cycle, a `Map`, a `Set`, or a top-level value with no JSON form.
 * @throws {RangeError} for NaN, an infinity, a lone surrogate or too much depth.
 */
export function stringify(
  value: unknown,
  options?: StringifyOptions | Replacer | null,
  space?: number | string,
): string;
/** As `JSON.stringify`, it ignores the index and the array that `map` passes. */
export function stringify(value: unknown, index: number, array?: unknown): string;
/** With options alone. TypeScript takes `Parameters` from this last form. */
export function stringify(value: unknown, options?: StringifyOptions): string;
export function stringify(value: unknown, options?: unknown, space?: unknown): string {
  const [encoding, rules] = settingsFor(options, space);
  if (rules !== PLAIN_RULES || !shouldJoin(encoding))
    return encode(value, encoding, rules).toString();
  let text = "";
  borrowEncoder(encoding, (encoder) => {
    text = joinValue(new DirectWriter(encoder, rules), value);
  });
  return text;
}

/** As {@link stringify}, to UTF-8. */
export function stringifyBytes(
  value: unknown,
  options?: StringifyOptions | Replacer | null,
  space?: number | string,
): OwnBytes;
/** As `JSON.stringify`, it ignores the index and the array that `map` passes. */
export function stringifyBytes(value: unknown, index: number, array?: unknown): OwnBytes;
/** With options alone. TypeScript takes `Parameters` from this last form. */
export function stringifyBytes(value: unknown, options?: StringifyOptions): OwnBytes;
export function stringifyBytes(value: unknown, options?: unknown, space?: unknown): OwnBytes {
  const [encoding, rules] = settingsFor(options, space);
  return encode(value, encoding, rules).finish();
}

/** As {@link stringify}, wherever in a document the encoder is. A failed call changes nothing. */
export function writeValue(encoder: Encoder, value: unknown): void {
  if (!(encoder instanceof Encoder)) throw wrongArgument("encoder", "an Encoder", encoder);
  new DirectWriter(encoder, PLAIN_RULES).write(putValue, value);
}

function encode(value: unknown, encoding: EncoderOptions | undefined, rules: ValueRules): Encoder {
  return borrowEncoder(encoding, (encoder) =>
    new DirectWriter(encoder, rules).write(putValue, value),
  );
}

function settingsFor(second: unknown, space: unknown): [EncoderOptions | undefined, ValueRules] {
  const options = optionsFor(second);
  const encoding: EncoderOptions | undefined = splitOptions(
    options,
    OWN_OPTIONS,
    ENCODER_DEFAULTS,
  )[1];
  const rules = rulesFor(options?.replacer);
  const indent = encoding?.indent === undefined ? indentFor(space) : undefined;
  return [indent ? { ...encoding, indent } : encoding, rules];
}

/** Like `JSON.stringify`, this ignores a primitive. */
function optionsFor(second: unknown): StringifyOptions | undefined {
  if (isOptions(second)) return second;
  return Object(second) === second ? { replacer: second as Replacer } : undefined;
}

const OWN_OPTIONS = { replacer: undefined };

function rulesFor(replacer: Replacer | null | undefined): ValueRules {
  if (replacer === undefined || replacer === null) return PLAIN_RULES;
  if (typeof replacer === "function") return { ...PLAIN_RULES, replace: replacer };
  if (!Array.isArray(replacer)) throw wrongArgument("replacer", "a function or an array", replacer);
  const names = replacer.filter(isStringOrNumber).map(String);
  return { ...PLAIN_RULES, names: [...new Set(names)] };
}

/** `JSON.stringify` takes these, wrapped or not, as names and as `space`, and ignores anything else. */
function isStringOrNumber(value: unknown): boolean {
  return ["String", "Number"].includes(tagOf(value));
}

function indentFor(space: unknown): string | number | undefined {
  if (space === undefined || !isStringOrNumber(space)) return undefined;
  if (tagOf(space) === "String") return String(space).slice(0, 10);
  return Number(space) >= 1 ? Math.min(Math.floor(Number(space)), 10) : undefined;
}
