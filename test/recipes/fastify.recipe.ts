import Fastify from "fastify";
import * as c from "pulljson/codec";
import { toJsonSchema } from "pulljson/schema";
import { describe, expect, test } from "vitest";
import { app, exactBodies } from "../../generated/recipes/fastify.js";

const ID = 9007199254740993n;
const ORDER = `{"id":${ID},"count":2}`;
const INT64 = { type: "integer", format: "int64" };
const JSON_TYPE = { "content-type": "application/json" };

const objectOf = (properties, more = {}) => ({ type: "object", properties, ...more });

async function post(server, url, body, headers = JSON_TYPE) {
  const response = await server.inject({ method: "POST", url, body, headers });
  return [response.statusCode, response.statusCode < 400 ? response.body : response.json().message];
}

/** A server with one route in the recipe's scope. `seen` has the requests that reach its handler. */
function serverWith(options, reply = "done") {
  const seen = [];
  const server = Fastify().register(async (scope) => {
    exactBodies(scope);
    scope.post("/:shop?", options, async (request) => {
      seen.push(request);
      return reply;
    });
  });
  return { server, seen };
}

describe("the page's server", () => {
  app.post("/other", async (request) => request.body);

  test.each(["application/json", "application/json; charset=utf-8"])(
    "takes and gives a 64-bit id exactly, as %s",
    async (type) => {
      expect(await post(app, "/orders", ORDER, { "content-type": type })).toEqual([200, ORDER]);
    },
  );

  test("lists every problem in a 400", async () => {
    expect(await post(app, "/orders", '{"id": 9223372036854775808, "count": 0}')).toEqual([
      400,
      expect.stringMatching(/^body\/id .*found 9223372036854775808, body\/count .*at least 1/),
    ]);
    expect(await post(app, "/orders", "{}")).toEqual([400, expect.stringMatching(/"id".*"count"/)]);
  });

  test.each([
    ["malformed JSON", '{"id": 1,}', JSON_TYPE, 400, /trailing comma/],
    ["an empty body", "", JSON_TYPE, 400, /empty/],
    ["no body", undefined, {}, 400, /found null/],
    ["Latin-1", Buffer.from('{"é": 1}', "latin1"), JSON_TYPE, 400, /UTF-8/],
    ["a long body", ORDER.padEnd(2 ** 20 + 1), JSON_TYPE, 413, /too large/],
    ["plain text", ORDER, { "content-type": "text/plain" }, 415, /Unsupported/],
  ])("refuses %s", async (_, body, headers, status, message) => {
    const expected = [status, expect.stringMatching(message)];
    expect(await post(app, "/orders", body, headers)).toEqual(expected);
  });

  test("leaves other routes as they are", async () => {
    expect(await post(app, "/other", ORDER)).toEqual([200, '{"id":9007199254740992,"count":2}']);
    expect(await post(app, "/other", "a", { "content-type": "text/plain" })).toEqual([200, "a"]);
  });
});

describe("bodies", () => {
  test("may refer to shared schemas, to their own definitions and to themselves", async () => {
    const body = objectOf(
      { id: { $ref: "id#" }, name: { $ref: "#/$defs/name" }, parent: { $ref: "#" } },
      { $defs: { name: { type: "string" } } },
    );
    const { server, seen } = serverWith({ schema: { body }, attachValidation: true });
    server.addSchema({ $id: "id", ...INT64 });
    await post(server, "/", `{"id": 1, "parent": {"id": ${ID}, "name": "a"}}`);
    await post(server, "/", '{"id": "1", "parent": {"name": 1}}');
    expect(seen[0].body).toEqual({ id: 1n, parent: { id: ID, name: "a" } });
    expect(seen[1].validationError.validation).toMatchObject([
      { instancePath: "/id" },
      { instancePath: "/parent/name" },
    ]);
  });

  test.each(["$defs", "definitions"])(
    "keep their own %s beside a shared namesake",
    async (defs) => {
      const body = objectOf(
        { role: { $ref: `#/${defs}/role` }, shared: { $ref: "role#" } },
        { [defs]: { role: { enum: ["user"] } } },
      );
      const { server } = serverWith({ schema: { body } });
      server.addSchema({ $id: "role", enum: ["user", "admin"] });
      expect(await post(server, "/", '{"role": "user", "shared": "admin"}')).toEqual([200, "done"]);
      expect(await post(server, "/", '{"role": "admin"}')).toEqual([400, expect.any(String)]);
    },
  );

  test.each([
    [{}, 200],
    [{ type: ["object", "null"] }, 200],
    [{ type: "object", nullable: true }, 200],
    [{ type: "object" }, 400],
  ])("may be absent under %j just as in plain Fastify", async (body, status) => {
    const { server, seen } = serverWith({ schema: { body } });
    const plain = Fastify().post("/", { schema: { body } }, async () => "done");
    for (const it of [server, plain]) expect((await post(it, "/", undefined, {}))[0]).toBe(status);
    expect(seen.map((request) => request.body)).toEqual(status === 200 ? [undefined] : []);
  });

  test.each([{}, { $schema: "http://json-schema.org/draft-07/schema#" }])(
    "have nullable, and keywords beside a $ref, as in Ajv, with %j",
    async (dialect) => {
      const note = { type: "string", nullable: true };
      const body = objectOf(
        { id: { $ref: "id#", minimum: 1 }, note, shared: { $ref: "note#" } },
        dialect,
      );
      const { server } = serverWith({ schema: { body } });
      server.addSchema({ $id: "id", ...INT64 }).addSchema({ $id: "note", ...dialect, ...note });
      expect(await post(server, "/", '{"id": 1, "note": null, "shared": null}')).toEqual([
        200,
        "done",
      ]);
      expect(await post(server, "/", '{"id": 0}')).toEqual([
        400,
        expect.stringMatching(/at least 1/),
      ]);
    },
  );

  test("may have a schema for each content type", async () => {
    const body = { content: { "application/json": { schema: INT64 } } };
    const { server, seen } = serverWith({ schema: { body } });
    await post(server, "/", "0");
    expect(seen[0].body).toBe(0n);
  });

  test("are not coerced, filled in, trimmed or checked for formats", async () => {
    const body = objectOf(
      { count: { type: "integer", default: 1 }, to: { type: "string", format: "email" } },
      { additionalProperties: false },
    );
    const { server, seen } = serverWith({ schema: { body } });
    await post(server, "/", '{"to": "a"}');
    expect(seen[0].body).toEqual({ to: "a" });
    expect(await post(server, "/", '{"count": "1", "more": 1}')).toEqual([
      400,
      expect.stringMatching(/^body\/count .*, body\/more /),
    ]);
  });

  test("are any JSON under an empty schema, and bytes under none", async () => {
    const [any, none] = [serverWith({ schema: { body: {} } }), serverWith({})];
    for (const { server } of [any, none]) await post(server, "/", `{"__proto__":${ID}}`);
    expect(Object.entries(any.seen[0].body)).toEqual([["__proto__", ID]]);
    expect(none.seen[0].body).toEqual(Buffer.from(`{"__proto__":${ID}}`));
  });

  test("stop the server from starting if their schema cannot be translated", async () => {
    const { server } = serverWith({ schema: { body: { $dynamicRef: "#node" } } });
    await expect(server.ready()).rejects.toThrow(/dynamicRef/);
  });
});

const closed = (fields) => c.object(fields, { unknown: "reject" });

test.each([
  [c.nullable(c.int64()), [`${ID}`, null, 0]],
  [c.union([c.array(c.int()), c.string(), c.float(), c.boolean()]), [[1], "1", 1, true]],
  [c.nullable(c.oneOf(["", "a"])), ["", null]],
  [
    c.tagged("k", {
      a: closed({ n: c.int() }),
      b: closed({ n: c.string(), more: c.optional(c.int()) }),
    }),
    [{ k: "b", n: "1", more: 1 }],
  ],
])("plain Fastify leaves the values of a codec's schema unchanged (%#)", async (codec, values) => {
  const body = toJsonSchema(c.object({ values: c.array(codec) }), { target: "draft-07" });
  const ajv = { customOptions: { allowUnionTypes: true } };
  const server = Fastify({ ajv }).post("/", { schema: { body } }, async (request) => request.body);
  const json = JSON.stringify({ values });
  expect(await post(server, "/", json)).toEqual([200, json]);
});

test("parameters, queries and headers still go to Ajv", async () => {
  const schema = {
    params: objectOf({ shop: { type: "string", pattern: "^\\d{1,19}$" } }),
    querystring: objectOf({ after: INT64, limit: { type: "integer", default: 10 } }),
    headers: objectOf({ "x-try": { type: "integer" } }),
  };
  const { server, seen } = serverWith({ schema });
  await post(server, `/${ID}?after=${ID}`);
  expect([BigInt(seen[0].params.shop), seen[0].query]).toEqual([ID, { after: 2 ** 53, limit: 10 }]);
  const refusal = (start) => [400, expect.stringContaining(start)];
  expect(await post(server, "/a")).toEqual(refusal("params/shop must match"));
  expect(await post(server, "/1?limit=a")).toEqual(refusal("querystring/limit must be"));
  expect(await post(server, "/1", undefined, { "X-Try": "a" })).toEqual(refusal("headers/x-try"));
});

test.each([
  [INT64, 200, `{"id":${ID}}`],
  [{ ...INT64, nullable: true }, 200, `{"id":${ID}}`],
  [{ type: "number" }, 200, '{"id":9007199254740992}'],
  [{ type: ["integer", "null"] }, 500, expect.any(String)],
  [{ anyOf: [INT64, { type: "null" }] }, 500, expect.any(String)],
  [undefined, 500, expect.stringContaining("BigInt")],
])("a bigint in a response, declared as %j, is as the page says", async (id, status, body) => {
  const schema = id && { response: { 200: objectOf({ id }) } };
  const { server } = serverWith({ schema }, { id: ID, undeclared: true });
  expect(await post(server, "/")).toEqual([status, body]);
});
