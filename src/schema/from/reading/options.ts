// The options that `fromJsonSchema` and `fromOpenApi` share.

import { type Codec, nodeOf } from "../../../codec/internal.js";
import { describe, wrongArgument } from "../../../core/arguments.js";
import { hasMembers } from "../../../shared/members.js";
import type { Load } from "../documents/documents.js";
import type { Numbers, Reading } from "./schema-reader.js";

export type SchemaOptions = {
  /** The codecs that read and write the values of each `format`. */
  formats?: Record<string, Codec<unknown>> | undefined;
  /** Gives the document that a `$ref` names. It is called once for each, with no fragment. */
  load?: Load | undefined;
  /**
   * `"auto"` and `"raw"` are as in `parse`. With `"declared"`, an `integer` is a safe `number`
   * and a `number` is a double. The formats `int64` and `uint64` always give a `bigint`.
   */
  numbers?: Numbers | undefined;
  /** With `"skip"`, the members that no schema names or matches are dropped, in reading and in writing. */
  unknown?: "keep" | "skip" | undefined;
};

export const SCHEMA_DEFAULTS: SchemaOptions = {
  formats: undefined,
  load: undefined,
  numbers: undefined,
  unknown: undefined,
};

export function checkOptions(
  options: SchemaOptions,
  defaultNumbers: Numbers,
): Pick<Reading, "formats" | "numbers" | "unknown"> {
  const { formats = {}, load, numbers = defaultNumbers, unknown = "keep" } = options;
  if (!hasMembers(formats)) throw wrongArgument("formats", "an object of codecs", formats);
  if (load !== undefined && typeof load !== "function")
    throw wrongArgument("load", "a function", load);
  if (numbers !== "auto" && numbers !== "declared" && numbers !== "raw")
    throw wrongArgument("numbers", '"auto", "declared" or "raw"', numbers, RangeError);
  if (unknown !== "keep" && unknown !== "skip")
    throw wrongArgument("unknown", '"keep" or "skip"', unknown, RangeError);
  const formatNodes = new Map(
    Object.keys(formats).map((name) => [
      name,
      nodeOf(formats[name], `the format ${describe(name)}`),
    ]),
  );
  return { formats: formatNodes, numbers, unknown };
}
