import type { Codec } from "../../codec/internal.js";
import { withDefaults, wrongArgument } from "../../core/arguments.js";
import { hasMembers } from "../../shared/members.js";
import type { JsonValue } from "../../value/options.js";
import { Documents } from "../from/documents/documents.js";
import type { Place } from "../from/documents/places.js";
import { checkOptions, SCHEMA_DEFAULTS, type SchemaOptions } from "../from/reading/options.js";
import { SchemaCodecs } from "../from/schema-codecs.js";
import { restater } from "./as-meant.js";
import { Bodies } from "./bodies.js";
import { withMarksSpelt } from "./spell-marks.js";
import type { OpenApi } from "./types.js";

/**
 * The codecs for the bodies and schemas of a Swagger 2.0 or OpenAPI 3 document, read as its authors mean it.
 * Unlike in `fromJsonSchema`, `numbers` is `"declared"` by default.
 *
 * @throws {TypeError} if the document has no known version. Any other fault is thrown for the codecs that reach it.
 * @example fromOpenApi<paths>(document).response("get", "/orders/{id}", 200).decode(bytes)
 */
export function fromOpenApi<Paths = unknown>(
  document: object,
  options?: SchemaOptions,
): OpenApi<Paths> {
  if (!hasMembers(document)) throw wrongArgument("document", "an object", document);
  const given = withDefaults(SCHEMA_DEFAULTS, options);
  const settings = checkOptions(given, "declared");
  const documents = new Documents(document, document, undefined, given.load);
  const bodies = new Bodies(documents);
  const meanings = { restate: restater(documents), respell: withMarksSpelt };
  const [requests, responses, undirected] = (["request", "response", "either"] as const).map(
    (direction) => new SchemaCodecs({ ...settings, documents, direction, meanings }),
  );
  const bodyCodec = (codecs: SchemaCodecs, schema?: Place): Codec<JsonValue> | undefined =>
    schema && codecs.at(schema);
  const api: OpenApi = {
    request: (method, path) => bodyCodec(requests, bodies.request(method, path)),
    response: (method, path, status) => bodyCodec(responses, bodies.response(method, path, status)),
    schema(name, direction) {
      if (direction === undefined) return undirected.at(bodies.named(name));
      if (direction !== "request" && direction !== "response")
        throw wrongArgument("direction", '"request" or "response"', direction, RangeError);
      return (direction === "request" ? requests : responses).at(bodies.named(name));
    },
  };
  // The caller vouches that `Paths` was generated from this document.
  return api as OpenApi<Paths>;
}
