import { describe, expect, test } from "vitest";
import { api } from "../../generated/recipes/axios.js";
import { serve } from "./serve.js";

const [TEXT, VALUE] = ['{"id":9007199254740993}', { id: 9007199254740993n }];
const PAGE = "<!DOCTYPE html><title>Bad Gateway</title>";

// A proxy named by the environment must not get these requests.
api.defaults.proxy = false;

test("a 64-bit id goes out and comes back exactly", async () => {
  const { url, requests } = await serve(200, TEXT, "application/json; charset=utf-8");
  expect((await api.post(url, VALUE)).data).toEqual(VALUE);
  expect(requests).toMatchObject([{ type: "application/json", body: TEXT }]);
});

describe.each(["http", "fetch"])("with the adapter %s", (adapter) => {
  test.each([
    [VALUE, TEXT],
    ["é", '"é"'],
    ["7", '"7"'],
    [null, "null"],
    [undefined, ""],
  ])("a retry sends the same body (%#)", async (value, body) => {
    const { url, requests } = await serve(503);
    const error = await api.post(url, value, { adapter }).catch((thrown) => thrown);
    await expect(api.request(error.config)).rejects.toMatchObject({ status: 503 });
    expect(requests).toMatchObject([{ body }, { body }]);
  });
});

test("a request may have no body, and so may a 204", async () => {
  const { url, requests } = await serve(204);
  expect(await api.delete(url)).toMatchObject({ status: 204, data: undefined });
  expect(requests).toMatchObject([{ body: "" }]);
});

test.each([
  ["JSON", 409, TEXT, "application/json", VALUE],
  ["HTML", 502, PAGE, "text/html", PAGE],
  ["HTML that is labelled as JSON", 502, PAGE, "application/json", PAGE],
])("an error in %s keeps its status", async (_, status, body, type, data) => {
  const { url } = await serve(status, body, type);
  const expected = { isAxiosError: true, response: { status, data } };
  await expect(api.get(url)).rejects.toMatchObject(expected);
});

test("a success that is not JSON is a JsonError", async () => {
  const { url } = await serve(200, PAGE, "text/html");
  const expected = { name: "JsonError", message: expect.stringContaining("HTML") };
  await expect(api.get(url)).rejects.toMatchObject(expected);
});

test("a request for bytes gets bytes", async () => {
  const { url } = await serve(200, TEXT);
  expect((await api.get(url, { responseType: "arraybuffer" })).data).toEqual(Buffer.from(TEXT));
});
