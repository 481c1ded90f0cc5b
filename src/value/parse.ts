import { splitOptions } from "../arguments.js";
import type { Decoder } from "../decode/decoder.js";
import type { Input } from "../decode/input/open.js";
import type { DecoderOptions } from "../decode/options.js";
import type { Token } from "../decode/token.js";
import { Kind } from "../kind.js";
import { readDocument, requireValue } from "./document.js";
import {
  type JsonValue,
  type NumberMode,
  numberMode,
  VALUE_DEFAULTS,
  type ValueOptions,
} from "./options.js";
import { RawNumber } from "./raw-number.js";
import { setMember } from "./set-member.js";

export type JsonObject = { [name: string]: JsonValue };

/**
 * Reads exactly one value, keeping large integers exact.
 *
 * @throws {JsonError} if the input is anything else.
 * @example parse('{"id":9007199254740993}') // { id: 9007199254740993n }
 */
export function parse(input: Input, options?: DecoderOptions & ValueOptions): JsonValue {
  const [own, rest] = splitOptions(options, VALUE_DEFAULTS);
  return readDocument(input, rest, (decoder) => readValue(decoder, own));
}

/**
 * Reads the next whole value, wherever in a document the decoder is.
 * @throws {JsonError} if no value comes next.
 */
export function readValue(decoder: Decoder, options?: ValueOptions): JsonValue {
  const mode = numberMode(options);
  requireValue(decoder);
  // The containers around the current one, each followed by the name that it waits to set.
  const outer: (JsonValue | undefined)[] = [];
  let container: JsonObject | JsonValue[] | undefined;
  let name: string | undefined;
  for (;;) {
    const token = decoder.read();
    let value: JsonValue;
    switch (token.kind) {
      case Kind.Name:
        name = token.name();
        continue;
      case Kind.String:
        value = token.parsedString();
        break;
      case Kind.Number:
        value = readNumber(decoder, token, mode);
        break;
      case Kind.Bool:
        value = token.bool();
        break;
      case Kind.Null:
        value = null;
        break;
      case Kind.ObjectOpen:
      case Kind.ArrayOpen:
        outer.push(container, name);
        container = token.kind === Kind.ObjectOpen ? {} : [];
        name = undefined;
        continue;
      default:
        value = container as JsonValue;
        name = outer.pop() as string | undefined;
        container = outer.pop() as typeof container;
    }
    if (name !== undefined) setMember(container as JsonObject, name, value);
    else if (container === undefined) return value;
    else (container as JsonValue[]).push(value);
  }
}

function readNumber(decoder: Decoder, token: Token, mode: NumberMode): JsonValue {
  if (mode === "raw") return new RawNumber(token.rawString());
  const value = token.float();
  if (value !== undefined && Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
  if (mode === "number") return value ?? Number(token.rawString());
  const exact = token.isIntegerLiteral() ? token.bigint() : value;
  if (exact !== undefined) return exact;
  throw decoder.error('a number is too large; numbers: "raw" keeps it', undefined, "out-of-range");
}
