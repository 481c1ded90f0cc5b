// A project that emits declarations for its codecs must be able to name the types of their values.
export type { Timestamp } from "../core/bytes/timestamp.js";
export type { JsonValue } from "../value/options.js";

export { raw, unknown } from "./any-value.js";
export { array, tuple } from "./arrays.js";
export type { Codec, Infer } from "./codec.js";
export { compile } from "./compile/compile.js";
export { custom } from "./custom.js";
export { type Field, optional, renamed, withDefault } from "./fields.js";
export { parseWith, placeIssues } from "./issues.js";
export { lazy } from "./lazy.js";
export { bigint, float, int, int64, rawNumber, uint, uint64 } from "./numbers.js";
export { object } from "./object.js";
export { record } from "./record.js";
export { boolean, literal, oneOf, string } from "./scalars.js";
export { bytes, date, timestamp } from "./string-formats.js";
export { tagged } from "./tagged.js";
export { transform } from "./transform.js";
export { nullable, union } from "./union.js";
