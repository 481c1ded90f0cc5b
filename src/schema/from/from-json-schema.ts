import type { Codec } from "../../codec/internal.js";
import { withDefaults, wrongArgument } from "../../core/arguments.js";
import { hasMembers } from "../../shared/members.js";
import type { JsonValue } from "../../value/options.js";
import { Documents } from "./documents/documents.js";
import { checkDraft, type Draft } from "./documents/drafts.js";
import { checkOptions, SCHEMA_DEFAULTS, type SchemaOptions } from "./reading/options.js";
import { SchemaCodecs } from "./schema-codecs.js";

type FromOptions = SchemaOptions & {
  /** What "#/…" refers to, such as an OpenAPI document. By default, the schema itself. */
  root?: object | undefined;
  /** By default the one that `$schema` or the root names, and otherwise draft 2020-12. */
  target?: Draft | undefined;
};

/**
 * A codec that accepts exactly what a JSON Schema does, in reading and in writing. Its values are those
 * of `parse`, except that the formats `int64` and `uint64` give a `bigint`, and `float` and `double` a `number`.
 *
 * @throws {TypeError} if the schema is malformed, or has a keyword that a codec cannot check.
 * @example fromJsonSchema({ type: "integer", format: "int64" }).decode("7") // 7n
 */
export function fromJsonSchema<T = JsonValue>(
  schema: object | boolean,
  options?: FromOptions,
): Codec<T> {
  const defaults: FromOptions = { root: undefined, target: undefined, ...SCHEMA_DEFAULTS };
  const given = withDefaults(defaults, options);
  const { root = schema, target, load } = given;
  if (root !== schema && !hasMembers(root)) throw wrongArgument("root", "an object", root);
  const settings = checkOptions(given, "auto");
  const draft = target === undefined ? target : checkDraft(target);
  const documents = new Documents(schema, root, draft, load);
  return new SchemaCodecs({ ...settings, documents }).at(documents.top);
}
