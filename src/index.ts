export type { Timestamp } from "./core/bytes/timestamp.js";
export { type ErrorCode, JsonError } from "./core/error.js";
export type { DecoderOptions, EncoderOptions, Input, Position } from "./core/index.js";
export { Decoder, EncodedText, Encoder, Token, tokenEquals } from "./core/index.js";
export { Kind, kindName, SCALAR, VALUE_START } from "./core/kind.js";
export { ANY, DEEP, type Path } from "./shared/path.js";
export { canonicalize } from "./value/canonical/canonicalize.js";
export { format } from "./value/format.js";
export type { JsonValue, ValueOptions } from "./value/options.js";
export { parse, readValue } from "./value/parse.js";
export { RawNumber } from "./value/raw-number.js";
export type { Reviver } from "./value/revive.js";
export {
  type Replacer,
  type StringifyOptions,
  stringify,
  stringifyBytes,
  writeValue,
} from "./value/stringify.js";
export { validate } from "./value/validate.js";
