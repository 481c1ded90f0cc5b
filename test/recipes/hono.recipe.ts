import { sValidator } from "@hono/standard-validator";
import { Hono } from "hono";
import { expect, test } from "vitest";
import * as z from "zod";
import { app } from "../../generated/recipes/hono.js";

const ORDER = '{"id":9007199254740993,"count":2}';

const post = (body, type = "application/json", shop = "1") =>
  app.request(`/shops/${shop}/orders`, { method: "POST", body, headers: { "content-type": type } });

test.each(["application/json", "application/json; charset=utf-8", "Application/JSON"])(
  "64-bit ids go in and out exactly, as %s",
  async (type) => {
    const response = await post(ORDER, type, "9223372036854775807");
    expect([response.status, await response.text()]).toEqual([201, ORDER]);
    expect(Object.fromEntries(response.headers)).toEqual({
      "content-type": "application/json",
      location: "/shops/9223372036854775807/orders/9007199254740993",
    });
  },
);

test("a bad body gets a 400 that lists every problem", async () => {
  const response = await post('{"id": 9223372036854775808,\n "count": 0}');
  expect(response.status).toBe(400);
  expect((await response.json()).errors).toMatchObject([
    {
      code: "out-of-range",
      pointer: "/id",
      line: 1,
      column: 8,
      message: expect.stringMatching(/64-bit/),
    },
    {
      code: "out-of-range",
      pointer: "/count",
      line: 2,
      column: 11,
      message: expect.stringMatching(/at least 1/),
    },
  ]);
});

test.each([
  ["malformed JSON", '{"id": 1,}', "expected-name"],
  ["an empty body", "", "unexpected-eof"],
  ["no body", undefined, "unexpected-eof"],
  ["Latin-1", Buffer.from('{"é": 1}', "latin1"), "invalid-utf8"],
])("%s gets a 400", async (_, body, code) => {
  const response = await post(body);
  expect([response.status, await response.json()]).toMatchObject([400, { errors: [{ code }] }]);
});

test("a bad parameter, a long body and another content type are refused", async () => {
  expect((await post(ORDER, undefined, "9223372036854775808")).status).toBe(400);
  expect((await post(ORDER.padEnd(1_000_001))).status).toBe(413);
  expect((await post(ORDER, "text/plain; application/json")).status).toBe(415);
  expect((await post(ORDER, "application/json-seq")).status).toBe(415);
});

test("Hono's own parsing rounds, as the page warns", async () => {
  const plain = new Hono().post("/", sValidator("json", z.any()), (context) =>
    context.json(context.req.valid("json")),
  );
  const headers = { "content-type": "application/json" };
  const response = await plain.request("/", { method: "POST", body: ORDER, headers });
  expect(await response.text()).toBe('{"id":9007199254740992,"count":2}');
});
