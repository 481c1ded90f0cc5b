import * as c from "pulljson/codec";
import { fromOpenApi, toJsonSchema } from "pulljson/schema";
import { describe, expect, test, vi } from "vitest";
import { decode, encode, failure } from "../../codec/support.js";
import { documentOf, ref, withSchemas } from "./support.js";

const holding = (properties) => ({ type: "object", properties });

/** An API whose schemas note in `looked` when their `type` is read. */
function watched(schemas) {
  const looked = [];
  const watch = ([name, schema]) => {
    const get = (target, key) => (key !== "type" || looked.push(name)) && target[key];
    return [name, new Proxy(schema, { get })];
  };
  const document = documentOf(Object.fromEntries(Object.entries(schemas).map(watch)));
  return { api: fromOpenApi(document), looked };
}

test("a codec is the same from then on, for each direction", () => {
  const body = { content: { "application/json": { schema: ref("A") } } };
  const post = { requestBody: body, responses: { "2XX": body } };
  const api = fromOpenApi({ ...documentOf({ A: holding({}) }), paths: { "/a": { post } } });
  expect(api.request("post", "/a")).toBe(api.request("POST", "/a"));
  expect(api.response("post", "/a", 200)).toBe(api.response("post", "/a", "201"));
  expect(api.response("post", "/a", 200)).not.toBe(api.request("post", "/a"));
  expect(api.schema("A")).toBe(api.schema("A"));
  expect(api.schema("A", "request")).not.toBe(api.schema("A"));
});

test("a codec reads only what it reaches and no other has read", () => {
  const { api, looked } = watched({
    A: holding({ shared: ref("Shared") }),
    B: holding({ shared: ref("Shared") }),
    Shared: holding({}),
    Unused: holding({}),
  });
  expect(looked).toEqual([]);
  api.schema("A");
  expect(new Set(looked.splice(0))).toEqual(new Set(["A", "Shared"]));
  api.schema("B");
  expect(new Set(looked)).toEqual(new Set(["B"]));
});

test("compile generates the code of a shared schema once", () => {
  const names = Array.from({ length: 50 }, (_, index) => `S${index}`);
  const api = withSchemas(
    Object.fromEntries(names.map((name, index) => [name, holding({ a: ref(`S${index % 5}`) })])),
  );
  const generate = vi.spyOn(globalThis, "Function");
  try {
    c.compile(c.object({}));
    generate.mockClear();
    for (const name of names) c.compile(api.schema(name)).decode('{"a":{"a":{}}}');
    const count = generate.mock.calls.filter((source) => source.join("") !== "").length;
    expect(count).toBeGreaterThan(0);
    // One function reads each object, and one writes it.
    expect(count).toBeLessThanOrEqual(2 * names.length);
  } finally {
    generate.mockRestore();
  }
});

test("what a schema inherits from one that was read earlier still counts", () => {
  const Id = holding({ id: { type: "integer", format: "int64" }, secret: { writeOnly: true } });
  const api = withSchemas({ Id, Either: { anyOf: [ref("Id"), { required: ["other"] }] } });
  api.schema("Id", "response");
  const codec = api.schema("Either", "response");
  expect(decode(codec, '{"id":1,"secret":2}')).toEqual({ id: 1n });
  expect(encode(codec, { id: 1n, secret: 2 })).toBe('{"id":1}');
});

test("a check that needs reading back holds in a codec that finds its node made", () => {
  const api = withSchemas({
    A: holding({ b: ref("B"), tags: { type: "array", uniqueItems: true } }),
    B: holding({ a: ref("A") }),
  });
  api.schema("A");
  expect(encode(api.schema("B"), { a: { tags: [1, 1] } })).toMatch(/Error: .*\/a\/tags/);
});

test("toJsonSchema does not depend on the other codecs", () => {
  const schemas = { A: holding({ c: ref("C") }), B: holding({ c: ref("C") }), C: holding({}) };
  const api = withSchemas(schemas);
  for (const name of ["C", "B"]) api.schema(name);
  expect(toJsonSchema(api.schema("A"))).toEqual(toJsonSchema(withSchemas(schemas).schema("A")));
});

describe("a refused schema spoils only the codecs that reach it", () => {
  const converting = () => ({ anyOf: [{ format: "int64" }, { format: "uint64" }] });
  const orders = (names) =>
    names.length === 0
      ? [[]]
      : names.flatMap((first) =>
          orders(names.filter((it) => it !== first)).map((others) => [first, ...others]),
        );

  test.each([
    [{ type: 1 }, "(at #/components/schemas/Bad/type)"],
    [ref("Missing"), "(at #/components/schemas/Bad/$ref)"],
    [{ allOf: [ref("Bad")] }, "a cycle"],
    [{ anyOf: [holding({ a: {} }), {}], unevaluatedProperties: false }, "unevaluatedProperties"],
    [{ type: "integer", allOf: Array.from({ length: 1001 }, converting) }, "more than 1000"],
  ])("fault %#", (Bad, message) => {
    const schemas = {
      Bad,
      Good: holding({ n: { type: "integer" }, next: ref("Good") }),
      Both: holding({ good: ref("Good"), back: ref("Back"), bad: ref("Bad") }),
      Back: holding({ both: ref("Both") }),
    };
    for (const order of orders(["Good", "Both", "Back"])) {
      const api = withSchemas(schemas);
      for (const name of [...order, "Bad", ...order]) {
        if (name === "Good") {
          expect(failure(api.schema(name), '{"next":{"n":"1"}}')).toContain("/next/n");
        } else {
          expect(() => api.schema(name)).toThrow(TypeError);
          expect(() => api.schema(name)).toThrow(message);
        }
      }
    }
  });

  test("the way to a fault is read once", () => {
    const { api, looked } = watched({
      A: holding({ a: ref("Way") }),
      B: holding({ b: ref("Way") }),
      Way: holding({ a: { type: 1 } }),
    });
    expect(() => api.schema("A")).toThrow(TypeError);
    looked.length = 0;
    expect(() => api.schema("B")).toThrow("Way/properties/a/type");
    expect(new Set(looked)).toEqual(new Set(["B"]));
  });

  test("a document that failed to load is asked for again", () => {
    const load = vi.fn(() => ({ type: "null" }));
    load.mockImplementationOnce(() => {
      throw new Error("busy");
    });
    const api = withSchemas({ A: { $ref: "a.json" } }, { load });
    expect(() => api.schema("A")).toThrow("busy");
    expect(api.schema("A").decode("null")).toBe(null);
  });
});
