import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { InMemoryTransport } from "@modelcontextprotocol/sdk/inMemory.js";
import { Server } from "@modelcontextprotocol/sdk/server/index.js";
import { ListToolsRequestSchema } from "@modelcontextprotocol/sdk/types.js";
import * as c from "pulljson/codec";
import { fromJsonSchema, toJsonSchema } from "pulljson/schema";
import { expect, onTestFinished, test } from "vitest";
import { server } from "../../generated/recipes/an-mcp-tool.js";

async function clientOf(target) {
  const [near, far] = InMemoryTransport.createLinkedPair();
  const client = new Client({ name: "test", version: "1.0.0" });
  await Promise.all([target.connect(far), client.connect(near)]);
  onTestFinished(() => client.close());
  return client;
}

async function listed(inputSchema) {
  const other = new Server({ name: "test", version: "1.0.0" }, { capabilities: { tools: {} } });
  other.setRequestHandler(ListToolsRequestSchema, () => ({ tools: [{ name: "a", inputSchema }] }));
  return (await (await clientOf(other)).listTools()).tools[0].inputSchema;
}

test("the tool is listed, gets the exact id, and refuses one that may have been rounded", async () => {
  const client = await clientOf(server);
  const find = (id) => client.callTool({ name: "find", arguments: { id } });
  expect((await client.listTools()).tools).toMatchObject([{ name: "find" }]);
  expect((await find("9007199254740993")).content[0].text).toBe("Found 9007199254740993");
  expect(await find(2 ** 53)).toMatchObject({ isError: true });
});

const A = c.object({ a: c.int() });

test.each([
  ["a tagged", c.tagged("k", { a: A })],
  ["a firstOf", c.firstOf([A, c.record(c.string())])],
  [
    "an annotated lazy",
    c.annotate(
      c.lazy(() => A),
      { title: "A" },
    ),
  ],
  ["a schema's allOf", fromJsonSchema({ allOf: [{ type: "object" }, { required: ["a"] }] })],
  ["a forbidden member", fromJsonSchema({ type: "object", properties: { a: false } })],
])("the client takes the schema of %s", async (_, codec) => {
  for (const target of ["draft-2020-12", "draft-07"]) {
    const schema = toJsonSchema(codec, { target });
    expect(await listed(schema)).toEqual(schema);
  }
});

test("the client does refuse a root with no type", async () => {
  await expect(listed({ anyOf: [{ type: "object" }] })).rejects.toThrow(/type/);
});
