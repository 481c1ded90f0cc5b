export { fromJsonSchema } from "./from/from-json-schema.js";
export { fromOpenApi } from "./openapi/from-open-api.js";
export type { OpenApi, OpenApiCodec } from "./openapi/types.js";
export { toStandardSchema } from "./standard-schema.js";
export { toJsonSchema } from "./to/to-json-schema.js";
