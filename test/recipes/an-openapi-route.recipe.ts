import { once } from "node:events";
import { serve } from "@hono/node-server";
import { expect, onTestFinished, test, vi } from "vitest";
import { shopClient } from "../../generated/recipes/an-openapi-client.js";
import { shopApp } from "../../generated/recipes/an-openapi-route.js";
import { SHOP } from "./shop.js";

const ID = 9007199254740993n;

/** Runs the route on loopback until the test ends. */
async function start(row = { id: ID + 2n, margin: 0.4 }) {
  const save = vi.fn(async () => row);
  const { fetch: handle } = shopApp(SHOP, save);
  const server = serve({
    fetch: handle,
    hostname: "127.0.0.1",
    port: 0,
    overrideGlobalObjects: false,
  });
  await once(server, "listening");
  onTestFinished(() => server.close());
  const url = `http://127.0.0.1:${server.address().port}`;
  const post = (body, type = "application/json") =>
    fetch(`${url}/orders`, { method: "POST", body, headers: { "content-type": type } });
  return { url, save, post };
}

test("no readOnly or undeclared member gets in, and no writeOnly or undeclared one gets out", async () => {
  const { save, post } = await start();
  const gift = '{"to": "a", "pin": "1", "paid": true}';
  const response = await post(
    `{"id": 1, "paid": true, "customer": ${ID}, "count": 2, "card": "4242", "gift": ${gift}}`,
  );
  expect(save.mock.calls).toEqual([
    [{ customer: ID, count: 2, card: "4242", gift: { to: "a", pin: "1" } }],
  ]);
  expect([response.status, await response.text()]).toEqual([
    201,
    `{"id":${ID + 2n},"customer":${ID},"count":2,"gift":{"to":"a"}}`,
  ]);
});

test("a bad body gets a 400 that lists every problem", async () => {
  const { save, post } = await start();
  const response = await post('{"customer": 9223372036854775808, "count": 0, "gift": {"pin": 1}}');
  const problems = (await response.json()).errors.map((it) => it.pointer || it.message);
  expect([response.status, problems]).toEqual([
    400,
    ["/customer", "/count", "/gift/pin", '1:1: missing field "card"'],
  ]);
  expect(save).not.toHaveBeenCalled();
});

test("malformed JSON, no body, another content type and a long body are refused", async () => {
  const { post } = await start();
  expect((await post('{"count": 1,}')).status).toBe(400);
  expect((await post()).status).toBe(400);
  expect((await post("{}", "text/plain")).status).toBe(415);
  expect((await post("{}".padEnd(1_000_001))).status).toBe(413);
});

test("a reply that breaks the schema is a 500 that shows nothing", async () => {
  const logged = vi.spyOn(console, "error").mockImplementation(() => {});
  const { post } = await start({ margin: 0.4 });
  const response = await post('{"customer": 1, "count": 2, "card": "4242"}');
  expect([response.status, await response.text()]).toEqual([500, "Internal Server Error"]);
  expect(logged.mock.calls[0][0].message).toMatch(/\bid\b/);
});

test("the client of the other recipe gets its ids back", async () => {
  const request = shopClient(SHOP, (await start()).url);
  const { data } = await request("post", "/orders", {
    body: { customer: ID, count: 2, card: "4242" },
  });
  expect(data).toEqual({ id: ID + 2n, customer: ID, count: 2 });
});
