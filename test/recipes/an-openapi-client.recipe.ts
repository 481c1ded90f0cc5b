import { expect, test } from "vitest";
import { makeCreateOrder } from "../../generated/recipes/an-openapi-client.js";
import { serve } from "./serve.js";

const ref = (name) => `{"$ref": "#/components/schemas/${name}"}`;
const content = (name) => `"content": {"application/json": {"schema": ${ref(name)}}}`;
const DOCUMENT = `{
  "openapi": "3.0.3",
  "info": {"title": "Shop", "version": "1"},
  "paths": {"/orders": {"post": {
    "requestBody": {${content("NewOrder")}},
    "responses": {"201": {"description": "Created", ${content("Order")}}}
  }}},
  "components": {"schemas": {
    "Id": {"type": "integer", "format": "int64", "maximum": 9007199254740993},
    "NewOrder": {
      "type": "object",
      "required": ["customer", "count"],
      "properties": {"customer": ${ref("Id")}, "count": {"type": "integer", "minimum": 1}}
    },
    "Order": {"allOf": [${ref("NewOrder")}, {"required": ["id"], "properties": {"id": ${ref("Id")}}}]}
  }}
}`;
const ORDER = { customer: 9007199254740993n, count: 2 };

test("64-bit ids go out and come back exactly", async () => {
  const { url, requests } = await serve(201, '{"id":7,"customer":9007199254740993,"count":2}');
  expect(await makeCreateOrder(DOCUMENT, url)(ORDER)).toEqual({ ...ORDER, id: 7n });
  const body = '{"customer":9007199254740993,"count":2}';
  expect(requests).toEqual([{ method: "POST", url: "/orders", type: "application/json", body }]);
});

test("an order that breaks the schema is not sent", async () => {
  const { url, requests } = await serve(201);
  const sent = makeCreateOrder(DOCUMENT, url)({ ...ORDER, customer: ORDER.customer + 1n });
  await expect(sent).rejects.toThrow(/9007199254740993.*\(at \/customer\)/);
  expect(requests).toEqual([]);
});

test("a reply that breaks the schema is a JsonError", async () => {
  const { url } = await serve(201, '{"customer":1,"count":2}');
  const expected = { name: "JsonError", path: ["id"] };
  await expect(makeCreateOrder(DOCUMENT, url)(ORDER)).rejects.toMatchObject(expected);
});

test("another status is reported with its text", async () => {
  const { url } = await serve(503, "<h1>Closed</h1>", "text/html");
  await expect(makeCreateOrder(DOCUMENT, url)(ORDER)).rejects.toThrow("503: <h1>Closed</h1>");
});
