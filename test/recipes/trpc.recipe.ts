import { createTRPCClient, httpLink } from "@trpc/client";
import { fetchRequestHandler } from "@trpc/server/adapters/fetch";
import { expect, test } from "vitest";
import { router } from "../../generated/recipes/trpc.js";

const fetch = (url, init) =>
  fetchRequestHandler({ endpoint: "/trpc", router, req: new Request(url, init) });
const client = createTRPCClient({ links: [httpLink({ url: "http://localhost/trpc", fetch })] });

test("an id in a string reaches the procedure as an exact bigint", async () => {
  const reply = await client.reorder.mutate({ id: "9007199254740992", count: 2 });
  expect(reply).toEqual({ id: "9007199254740993", count: 2 });
});

test.each([
  ["a number that may have been rounded", { id: 2 ** 53, count: 2 }, /may have been rounded/],
  ["a broken bound", { id: "1", count: 0 }, /at least 1/],
  ["no input", undefined, /undefined|expected/],
])("%s is a bad request", async (_, input, message) => {
  await expect(client.reorder.mutate(input)).rejects.toMatchObject({
    message: expect.stringMatching(message),
    data: { code: "BAD_REQUEST", httpStatus: 400 },
  });
});

test("the server's error has every problem", async () => {
  await expect(router.createCaller({}).reorder({ id: "a" })).rejects.toMatchObject({
    cause: { issues: [{ path: ["id"] }, { path: ["count"] }] },
  });
});
