// The document of the OpenAPI recipes.

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const json = (name) => ({
  description: "",
  content: { "application/json": { schema: ref(name) } },
});
const object = (properties, required = []) => ({ type: "object", properties, required });
const id = { type: "integer", format: "int64" };

export const SHOP = {
  openapi: "3.0.3",
  info: { title: "Shop", version: "1" },
  paths: {
    "/orders": {
      post: {
        requestBody: { ...json("Order"), required: true },
        responses: { 201: json("Order") },
      },
    },
    "/orders/{id}": {
      parameters: [
        { name: "id", in: "path", required: true, schema: id },
        { name: "after", in: "query", schema: id },
      ],
      get: {
        responses: {
          200: json("Order"),
          204: { description: "" },
          "4XX": json("Problem"),
        },
      },
    },
    "/spellings": { get: { responses: { 200: json("Spellings") } } },
  },
  components: {
    schemas: {
      Id: id,
      Order: object(
        {
          id: { ...id, readOnly: true },
          customer: ref("Id"),
          count: { type: "integer", minimum: 1 },
          card: { type: "string", writeOnly: true },
          gift: object({ to: { type: "string" }, pin: { type: "string", writeOnly: true } }),
        },
        ["id", "customer", "count", "card"],
      ),
      Problem: object({ order: id }, ["order"]),
      Spellings: object({
        small: { type: "integer", format: "int32" },
        unsigned: { type: "integer", format: "uint64" },
        number: { type: "number", format: "int64" },
        text: { type: "string", format: "int64" },
        list: { type: "array", items: id },
        nullable: { ...id, nullable: true },
        referred: { ...ref("Id"), nullable: true },
        defaulted: { type: "integer", default: 1 },
        free: { type: "object" },
      }),
    },
  },
};
