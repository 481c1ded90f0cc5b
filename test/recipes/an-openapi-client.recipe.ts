import createClient from "openapi-fetch";
import { expect, test } from "vitest";
import { customerOf, shopClient } from "../../generated/recipes/an-openapi-client.js";
import { serve } from "./serve.js";
import { SHOP } from "./shop.js";

const ID = 9007199254740993n;
const NEW_ORDER = { customer: ID, count: 2, card: "4242" };
const ORDER = { id: 7n, customer: ID, count: 2 };
const ORDER_TEXT = `{"id":7,"customer":${ID},"count":2}`;

async function getOrder(reply, init = {}) {
  const { url } = await serve(...reply);
  return shopClient(SHOP, url)("get", "/orders/{id}", { params: { path: { id: ID } }, ...init });
}

test.each([
  ["chunked", {}, "chunked"],
  ["of a known length", { "content-length": ORDER_TEXT.length }, null],
])(
  "64-bit ids go out and come back exactly, in a response that is %s",
  async (_, headers, encoding) => {
    const { url, requests } = await serve(201, ORDER_TEXT, undefined, headers);
    const { data, response } = await shopClient(SHOP, url)("post", "/orders", { body: NEW_ORDER });
    expect([data, response.headers.get("transfer-encoding")]).toEqual([ORDER, encoding]);
    const body = `{"customer":${ID},"count":2,"card":"4242"}`;
    expect(requests).toEqual([{ method: "POST", url: "/orders", type: "application/json", body }]);
  },
);

test("ids in the path and the query are exact", async () => {
  const { url, requests } = await serve(200, ORDER_TEXT);
  const request = shopClient(SHOP, url);
  expect(await customerOf(request, ID)).toBe(ID);
  await request("get", "/orders/{id}", { params: { path: { id: 1n }, query: { after: ID } } });
  expect(requests.map((it) => it.url)).toEqual([`/orders/${ID}`, `/orders/1?after=${ID}`]);
});

test("an order that breaks the schema is not sent", async () => {
  const { url, requests } = await serve(201);
  const sent = shopClient(SHOP, url)("post", "/orders", { body: { ...NEW_ORDER, count: 0 } });
  await expect(sent).rejects.toThrow(/at least 1.*\(at \/count\)/);
  expect(requests).toEqual([]);
});

test("a success that breaks the schema is a JsonError", async () => {
  const expected = { name: "JsonError", path: ["id"] };
  await expect(getOrder([200, '{"customer":1,"count":2}'])).rejects.toMatchObject(expected);
});

test.each([
  ["fits its schema", [404, `{"order":${ID}}`], { order: ID }],
  ["does not fit", [404, `{"id":${ID}}`], `{"id":${ID}}`],
  ["is not in the document", [500, `{"order":${ID}}`], `{"order":${ID}}`],
  ["is a page", [403, "<h1>Closed</h1>", "text/html"], "<h1>Closed</h1>"],
])("an error that %s loses nothing", async (_, reply, error) => {
  const { response, ...rest } = await getOrder(reply);
  expect([response.status, rest]).toEqual([reply[0], { error }]);
});

test.each([200, 204, 404])("an empty %i has neither data nor an error", async (status) => {
  const { response, ...rest } = await getOrder([status]);
  expect([response.status, rest]).toEqual([status, {}]);
});

test("a body that is not JSON is text, and parseAs and middleware still work", async () => {
  expect((await getOrder([202, "Soon", "text/plain"])).data).toBe("Soon");
  expect((await getOrder([200, ORDER_TEXT], { parseAs: "blob" })).data.size).toBe(
    ORDER_TEXT.length,
  );
  expect((await getOrder([200, ORDER_TEXT], { parseAs: "json" })).data).toEqual(ORDER);
  const middleware = [{ onResponse: () => new Response(ORDER_TEXT) }];
  expect((await getOrder([500], { middleware })).data).toEqual(ORDER);
});

test.each([
  [200, "data"],
  [404, "error"],
])("replacing response.json leaves a %i rounded, as the page warns", async (status, member) => {
  const client = createClient({ baseUrl: (await serve(status, ORDER_TEXT)).url });
  client.use({
    onResponse: ({ response }) => Object.assign(response, { json: async () => ORDER }),
  });
  expect((await client.GET("/"))[member].customer).toBe(Number(ID));
});
