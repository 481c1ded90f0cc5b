// A document with one of each thing that the types must look up or rewrite.

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const object = (properties, required = Object.keys(properties)) => ({
  type: "object",
  properties,
  required,
});
const array = (items) => ({ type: "array", items });
const string = { type: "string" };
const id = { type: "integer", format: "int64" };

const json = (schema) => ({ description: "", content: { "application/json": { schema } } });

/** A response in which the only value of each media type is its own name. */
const offering = (...types) => ({
  description: "",
  content: Object.fromEntries(types.map((type) => [type, { schema: { const: type } }])),
});

export const SHOP = {
  openapi: "3.1.0",
  info: { title: "Shop", version: "1" },
  paths: {
    "/users": {
      post: {
        requestBody: { ...json(ref("User")), required: true },
        responses: { 201: json(ref("User")) },
      },
      put: { requestBody: json(array(ref("User"))), responses: { 204: { description: "" } } },
      patch: { requestBody: offering("text/csv"), responses: { 200: json(string), 404: json(id) } },
      get: { operationId: "listUsers", responses: { 200: json(array(ref("User"))) } },
    },
    "/teams/{id}": { $ref: "#/components/pathItems/Team" },
    "/statuses": {
      get: {
        responses: {
          200: json({ const: "exact" }),
          204: { description: "" },
          "2XX": json({ const: "range" }),
          "4xx": json({ const: "lower" }),
          default: json({ const: "default" }),
        },
      },
      put: { responses: { "2XX": json(string) } },
      post: { responses: { 200: json(string), default: json(id) } },
    },
    "/media": {
      get: {
        responses: {
          200: offering("*/*", "a/b+json", "application/json; v=2", "application/json"),
          201: offering("*/*", "a/b+json", "Application/JSON ; charset=utf-8"),
          202: offering("*/*", "application/*", "application/problem+json;v=1"),
          203: offering("*/*", "application/*", "text/plain"),
          205: offering("text/plain", "*/*; q=1"),
          206: offering("text/*", "application/json-seq", "application/jsonl"),
          207: { description: "", content: { "application/json": {} } },
          208: offering("text/plain; like=a+json"),
        },
      },
    },
  },
  components: {
    pathItems: {
      Team: {
        parameters: [{ name: "id", in: "path", required: true, schema: id }],
        put: {
          requestBody: { $ref: "#/components/requestBodies/Team" },
          responses: { 200: { $ref: "#/components/responses/Team" } },
        },
      },
    },
    requestBodies: { Team: json(ref("Team")) },
    responses: { Team: json(ref("Team")) },
    schemas: {
      User: object(
        {
          id: { ...id, readOnly: true },
          name: string,
          password: { ...string, writeOnly: true },
          seen: { type: ["string", "null"], readOnly: true },
        },
        ["id", "name", "password"],
      ),
      Team: object(
        {
          lead: { oneOf: [ref("User"), string, { type: "null" }] },
          teams: array(ref("Team")),
          founder: { ...ref("User"), readOnly: true },
          pair: { type: "array", prefixItems: [ref("User"), id] },
          byRole: { type: "object", additionalProperties: ref("User") },
          admin: { allOf: [ref("User"), object({ key: { ...string, writeOnly: true } })] },
          since: { ...string, format: "date-time" },
          logo: { ...string, format: "byte" },
          notes: {},
        },
        ["lead", "teams"],
      ),
    },
  },
};
