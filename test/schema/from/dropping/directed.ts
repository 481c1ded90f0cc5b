import { fromOpenApi } from "pulljson/schema";

/** The codec of a schema in an OpenAPI document, for a direction or for "either". */
export function directed(schema, direction, { components, unknown, openapi = "3.0.3" } = {}) {
  const document = { openapi, components: { schemas: { ...components?.schemas, schema } } };
  const api = fromOpenApi(document, { unknown });
  return api.schema("schema", direction === "either" ? undefined : direction);
}
