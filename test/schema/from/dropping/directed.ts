import { directedCodec } from "../../../../src/schema/from/from-json-schema.js";

/** The codec of a schema in an OpenAPI 3.0 document, for a direction. */
export function directed(schema, direction, { components, unknown } = {}) {
  return directedCodec(schema, { root: { openapi: "3.0.3", components }, unknown }, direction);
}
