import { fromOpenApi } from "pulljson/schema";
import { describe, expect, test } from "vitest";
import { frozen } from "./support.js";

/** A schema that tells which one was found. */
const only = (name) => ({ enum: [name] });
const json = (name) => ({ content: { "application/json": { schema: only(name) } } });
const open = (parts, options) => fromOpenApi(frozen({ openapi: "3.2.0", ...parts }), options);
const swagger = (parts) => fromOpenApi(frozen({ swagger: "2.0", ...parts }));
const posting = (post, parts) => open({ paths: { "/a": { post } }, ...parts });

function found(codec) {
  if (!codec) return codec;
  try {
    return codec.decode('"?"');
  } catch (error) {
    return /expected "(.*?)"/.exec(error.message)[1];
  }
}

describe("operations", () => {
  const api = open({
    paths: {
      "/a/{id}": {
        parameters: [],
        put: { requestBody: json("put") },
        query: { requestBody: json("query") },
        get: {},
        additionalOperations: { COPY: { requestBody: json("copy") } },
      },
      "x-note": { put: {} },
    },
  });

  test.each(["put", "PUT", "Query", "COPY", "copy"])("the method %s", (method) => {
    expect(found(api.request(method, "/a/{id}"))).toBe(method.toLowerCase());
  });

  test("an operation may have no body and no responses", () => {
    expect(api.request("get", "/a/{id}")).toBeUndefined();
    expect(api.response("get", "/a/{id}", 200)).toBeUndefined();
  });

  test.each([
    ["post", "/a/{id}", 'the path "/a/{id}" has no method "post"'],
    ["parameters", "/a/{id}", 'has no method "parameters"'],
    ["constructor", "/a/{id}", 'has no method "constructor"'],
    ["put", "/a/{Id}", /no path "\/a\/{Id}".*"\/a\/{id}"/],
    ["put", "__proto__", "has no path"],
    ["put", "x-note", "has no path"],
    [1, "/a/{id}", "method must be a string"],
    ["put", undefined, "path must be a string"],
  ])("%s %s is refused", (method, path, message) => {
    expect(() => api.request(method, path)).toThrow(TypeError);
    expect(() => api.response(method, path, 200)).toThrow(message);
  });
});

describe("statuses", () => {
  const responses = {
    200: json("200"),
    204: {},
    "2XX": json("2XX"),
    "4xx": json("4xx"),
    "x-note": json("note"),
  };

  test.each([
    [200, "200"],
    ["200", "200"],
    [201, "2XX"],
    ["2xx", "2XX"],
    [404, "4xx"],
    [204, undefined],
    [500, "default"],
    ["5XX", "default"],
    ["default", "default"],
    ["x-note", "default"],
  ])("%j finds %s", (status, name) => {
    const api = posting({ responses: { ...responses, default: json("default") } });
    expect(found(api.response("post", "/a", status))).toBe(name);
  });

  test("there may be no such status, but one must be given", () => {
    expect(posting({ responses }).response("post", "/a", 500)).toBeUndefined();
    expect(() => posting({ responses }).response("post", "/a")).toThrow("status must be");
  });
});

describe("media types", () => {
  test.each([
    [["*/*", "application/a+json", "Application/JSON; charset=utf-8"], 2],
    [["application/json;odata=verbose", "application/json"], 1],
    [["*/*", "application/a+json; v=1", "application/b+json"], 1],
    [["application/*+json"], 0],
    [["text/plain", "*/*; q=1"], 1],
    [["*/*", "application/*"], 1],
    [["image/*", "application/jsonl", "application/geo+json-seq", "text/a; b=c+json"], -1],
  ])("of %j, that at %i", (types, index) => {
    const content = Object.fromEntries(types.map((type) => [type, { schema: only(type) }]));
    expect(found(posting({ requestBody: { content } }).request("post", "/a"))).toBe(types[index]);
  });

  test("with no schema, a body is any JSON", () => {
    const api = posting({ requestBody: { content: { "application/json": {} } } });
    expect(api.request("post", "/a").decode("[1]")).toEqual([1]);
  });
});

describe("references", () => {
  const to = (name) => ({ $ref: `#/components/${name}` });

  test("a path, a body, a response and a media type may each be one", () => {
    const api = open({
      paths: { "/a": { ...to("pathItems/A"), put: { requestBody: json("own") } } },
      components: {
        pathItems: {
          A: {
            post: { requestBody: to("requestBodies/A"), responses: { 200: to("responses/A") } },
          },
        },
        requestBodies: { A: to("requestBodies/B"), B: json("body") },
        responses: { A: { content: { "application/json": to("mediaTypes/A") } } },
        mediaTypes: { A: { schema: only("media") } },
      },
    });
    expect(found(api.request("put", "/a"))).toBe("own");
    expect(found(api.request("post", "/a"))).toBe("body");
    expect(found(api.response("post", "/a", 200))).toBe("media");
  });

  test("each document is loaded once, when it is reached, and is the base of its own references", () => {
    const body = { content: { "application/json": { schema: { $ref: "../b.json#/B" } } } };
    const files = {
      "paths/a.json": { post: { requestBody: { $ref: "#/x" }, responses: { 200: body } }, x: body },
      "b.json": { B: only("b") },
    };
    const asked = [];
    const load = (uri) => asked.push(uri) && files[uri];
    const api = open({ paths: { "/a": { $ref: "paths/a.json" } } }, { load });
    expect(asked).toEqual([]);
    expect(found(api.request("post", "/a"))).toBe("b");
    expect(found(api.response("post", "/a", 200))).toBe("b");
    expect(asked).toEqual(Object.keys(files));
  });
});

describe("Swagger", () => {
  const body = (name) => ({ in: "body", name: "body", schema: only(name) });

  test("the body is a parameter of the operation, or else of its path", () => {
    const api = swagger({
      paths: {
        "/a": {
          parameters: [{ $ref: "#/parameters/A" }],
          put: { parameters: [{ $ref: "common.json#/Version" }, body("own")] },
          post: { parameters: [{ in: "query", name: "q" }] },
          patch: { parameters: [{ $ref: "common.json#/Body" }] },
        },
        "/b": { post: { parameters: [{ in: "formData", name: "a" }] } },
      },
      parameters: { A: body("shared") },
    });
    expect(found(api.request("put", "/a"))).toBe("own");
    expect(found(api.request("post", "/a"))).toBe("shared");
    expect(() => api.request("patch", "/a")).toThrow("(at #/paths/~1a/patch/parameters/0/$ref)");
    expect(api.request("post", "/b")).toBeUndefined();
  });

  test.each([
    [undefined, undefined, "a"],
    [["text/xml"], undefined, undefined],
    [["text/xml"], ["text/xml", "application/a+json"], "a"],
    [["application/json"], ["text/xml"], undefined],
    [["text/xml"], [], "a"],
  ])("the media types %j, and the operation's %j", (all, own, name) => {
    const post = { parameters: [body("a")], responses: { 200: { schema: only("a") } } };
    const api = (key) =>
      swagger({ [key]: all, paths: { "/a": { post: { ...post, [key]: own } } } });
    expect(found(api("consumes").request("post", "/a"))).toBe(name);
    expect(found(api("consumes").response("post", "/a", 200))).toBe("a");
    expect(found(api("produces").response("post", "/a", 200))).toBe(name);
  });

  test("responses and definitions", () => {
    const responses = {
      200: { $ref: "#/responses/A" },
      201: { schema: { type: "file" } },
      204: {},
    };
    const api = swagger({
      paths: { "/a": { get: { responses } } },
      responses: { A: { schema: { $ref: "#/definitions/Pet" } } },
      definitions: { Pet: only("pet") },
    });
    const names = [200, 201, 204].map((status) => found(api.response("get", "/a", status)));
    expect(names).toEqual(["pet", undefined, undefined]);
    expect(found(api.schema("Pet"))).toBe("pet");
    expect(() => api.schema("Pets")).toThrow(/no schema "Pets".*"Pet"/);
    expect(() => api.schema("toString")).toThrow(TypeError);
    expect(() => api.schema(1)).toThrow("name must be a string");
    expect(() => api.schema("Pet", "both")).toThrow(RangeError);
  });

  test.each([
    [{ parameters: {} }, "parameters"],
    [{ parameters: [null] }, "parameters/0"],
    [{ parameters: [{ in: "body" }] }, "parameters/0"],
    [{ consumes: [1] }, "consumes/0"],
  ])("%j is malformed", (post, pointer) => {
    const ask = () => swagger({ paths: { "/a": { post } } }).request("post", "/a");
    expect(ask).toThrow(TypeError);
    expect(ask).toThrow(`(at #/paths/~1a/post/${pointer})`);
  });
});

describe("a malformed document", () => {
  test.each([
    ["openapi: 3.1.0", "document must be an object"],
    [{}, 'neither "openapi" nor "swagger" (at #)'],
    [{ openapi: 3.1 }, "got 3.1 (at #/openapi)"],
    [{ openapi: "4.0.0" }, "(at #/openapi)"],
    [{ swagger: "1.2" }, "(at #/swagger)"],
    [{ openapi: "3.2.0", $self: 1 }, "(at #/$self)"],
  ])("%j is refused at once", (document, message) => {
    expect(() => fromOpenApi(document)).toThrow(TypeError);
    expect(() => fromOpenApi(document)).toThrow(message);
  });

  const inPost = (post) => ({ "/a": { post } });
  const inBody = (requestBody) => inPost({ requestBody });
  const inMedia = (media) => inBody({ content: { "*/*": media } });

  test.each([
    [[], ""],
    [{ "/a": null }, "/~1a"],
    [{ "/a": { $ref: "#/paths/~1a" } }, "/~1a/$ref"],
    [inPost("a"), "/~1a/post"],
    [inBody([]), "/~1a/post/requestBody"],
    [inBody({ $ref: 1 }), "/~1a/post/requestBody/$ref"],
    [inBody({ $ref: "#/nowhere" }), "/~1a/post/requestBody/$ref"],
    [inBody({ content: 1 }), "/~1a/post/requestBody/content"],
    [inMedia(1), "/~1a/post/requestBody/content/*~1*"],
    [inMedia({ schema: 1 }), "/~1a/post/requestBody/content/*~1*/schema"],
    [inMedia({ schema: { type: 1 } }), "/~1a/post/requestBody/content/*~1*/schema/type"],
  ])("the paths %j", (paths, pointer) => {
    const ask = () => open({ paths }).request("post", "/a");
    expect(ask).toThrow(TypeError);
    expect(ask).toThrow(`(at #/paths${pointer})`);
  });
});

test.each([
  [{ openapi: "3.0.3" }, "https://spec.openapis.org/oas/3.0/schema/2021-09-28"],
  [{ swagger: "2.0" }, "http://swagger.io/v2/schema.json"],
])("the $schema of a whole document %j is no dialect", (version, $schema) => {
  const schemas = { A: only("a") };
  const api = fromOpenApi({ ...version, $schema, definitions: schemas, components: { schemas } });
  expect(found(api.schema("A"))).toBe("a");
});
