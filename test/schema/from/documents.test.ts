import { fromJsonSchema, toJsonSchema } from "pulljson/schema";
import { afterEach, describe, expect, test, vi } from "vitest";
import { everyWay } from "../../codec/support.js";

const DRAFT_4 = "http://json-schema.org/draft-04/schema#";
const DRAFT_7 = "http://json-schema.org/draft-07/schema#";
const DRAFT_2019 = "https://json-schema.org/draft/2019-09/schema";

/** Those of the values that a codec reads. */
const accepted = (codec, ...values) =>
  values.filter((it) => !everyWay(codec, (way) => way.decode(JSON.stringify(it))).error);

/** The codec of a schema, and the addresses that it has asked for. */
function withDocuments(schema, documents, options) {
  const asked = [];
  const load = (uri) => {
    asked.push(uri);
    return structuredClone(documents[uri]);
  };
  return { codec: fromJsonSchema(schema, { load, ...options }), asked };
}

afterEach(() => vi.unstubAllGlobals());

describe("drafts", () => {
  test.each([
    DRAFT_4,
    "https://json-schema.org/draft-04/schema",
    "http://www.json-schema.org/draft-4/hyper-schema#",
  ])("%s has flags for exclusive bounds", ($schema) => {
    const codec = fromJsonSchema({ $schema, minimum: 0, exclusiveMinimum: true });
    expect(accepted(codec, 0, 1)).toEqual([1]);
  });

  test("only draft 4 has id, and it ignores what stands beside a $ref", () => {
    const definitions = { a: { id: "#a", type: "number" }, b: { $id: "#b" } };
    const schema = { $ref: "#a", maximum: 0, definitions };
    expect(accepted(fromJsonSchema(schema, { target: "draft-04" }), 1, "")).toEqual([1]);
    expect(() => fromJsonSchema(schema, { target: "draft-07" })).toThrow("leads to nothing");
    expect(() => fromJsonSchema({ $schema: DRAFT_4, $ref: "#b", definitions })).toThrow("nothing");
  });

  test("draft 4 keeps const, and may be bundled in a later draft", () => {
    const $defs = { old: { $schema: DRAFT_4, $id: "old", const: 1 } };
    expect(accepted(fromJsonSchema({ $ref: "old", $defs }), 1, 2)).toEqual([1]);
  });

  test("draft 2019-09 has the old tuples, and keywords beside a $ref", () => {
    const tuple = { items: [{ type: "null" }], additionalItems: false, prefixItems: [false] };
    const schema = { $schema: DRAFT_2019, $ref: "#/$defs/tuple", minItems: 1, $defs: { tuple } };
    expect(accepted(fromJsonSchema(schema), [], [null], [1], [null, 1])).toEqual([[null]]);
  });

  test("a keyword that a draft lacks may be anything", () => {
    const schema = { $schema: DRAFT_7, anyOf: [true], discriminator: "a", unevaluatedItems: false };
    expect(accepted(fromJsonSchema(schema), [1])).toEqual([[1]]);
  });
});

describe("references", () => {
  test.each([
    ["#/definitions/a%2Fb", { "a/b": { type: "null" } }],
    ["#/properties/a", { a: { $id: "#/properties/a", type: "null" } }],
    ["HTTP://Example.com:80/./é", { a: { $id: "http://example.com/%C3%A9", type: "null" } }],
    ["https://example.com", { a: { $id: "https://example.com/", type: "null" } }],
    ["/a", { a: { $id: "a", type: "null" } }],
  ])("%s is found", ($ref, definitions) => {
    expect(accepted(fromJsonSchema({ $ref, definitions }), null, 1)).toEqual([null]);
  });

  test("an $id beside the $ref at the top gives way to another", () => {
    const definitions = { a: { $id: "a", type: "null" } };
    const codec = fromJsonSchema({ $schema: DRAFT_7, $id: "a", $ref: "a", definitions });
    expect(accepted(codec, null, 1)).toEqual([null]);
  });

  test('"#/" is the top', () => {
    const codec = fromJsonSchema({ type: "array", items: { $ref: "#/" } });
    expect(accepted(codec, [[]], [1])).toEqual([[[]]]);
  });
});

describe("load", () => {
  test.each([
    [undefined, "./a.json#", "./a.json"],
    ["http://a/b/c/d?q", "g", "http://a/b/c/g"],
    ["http://a/b/c/d?q", "../../../g#", "http://a/g"],
    ["http://a/b/c/d?q", "/./g", "http://a/g"],
    ["http://a/b/c/d?q", "//g", "http://g"],
    ["http://a/b/c/d?q", "?y", "http://a/b/c/d?y"],
    ["http://a/b/c/d?q", "..", "http://a/b/"],
    ["http://a/b/c/d?q", "file:///x/../y", "file:///y"],
    ["http://a", "g", "http://a/g"],
    ["a/b.json", "../../../c.json", "../../c.json"],
    ["urn:a:b", "c.json", "c.json"],
    ["http://a/b", "urn:a:b", "urn:a:b"],
  ])("from %s, %s asks for %s, on a host with no URL", ($id, $ref, uri) => {
    vi.stubGlobal("URL", undefined);
    expect(withDocuments({ $schema: DRAFT_7, $id, $ref }, { [uri]: true }).asked).toEqual([uri]);
  });

  const documents = {
    "lists/list.json": { type: "array", items: { $ref: "../item.json#/$defs/item" } },
    "item.json": {
      $defs: {
        item: { anyOf: [{ $ref: "#id" }, { $ref: "./lists/list.json" }] },
        id: { $anchor: "id", type: "integer", format: "int64" },
        unused: { $ref: "unused.json" },
      },
    },
  };

  test("is called once for each document that is reached, even in a cycle", () => {
    const { codec, asked } = withDocuments({ $ref: "lists/list.json" }, documents);
    expect(codec.decode("[1,[2]]")).toEqual([1n, [2n]]);
    expect(accepted(codec, [[""]])).toEqual([]);
    expect(asked).toEqual(["lists/list.json", "item.json"]);
  });

  test("may give a document whose $id is the relative address that was asked for", () => {
    const others = { "a/b.json": { $id: "a/b.json", $ref: "c.json" }, "a/c.json": true };
    expect(withDocuments({ $ref: "a/b.json" }, others).asked).toEqual(["a/b.json", "a/c.json"]);
  });

  test("leaves a codec whose schema is self-contained", () => {
    const { codec } = withDocuments({ $ref: "lists/list.json" }, documents);
    expect(accepted(fromJsonSchema(toJsonSchema(codec)), [1, [2]], [[""]])).toEqual([[1, [2]]]);
  });

  test("is not called for an $id that is known, or for the mapping of a discriminator", () => {
    const cat = { $id: "https://b/cat", required: ["lives"], items: { $ref: "https://a/pet" } };
    const schema = {
      $id: "https://a/pet",
      oneOf: [{ $ref: "dog" }, { $ref: "cat" }],
      discriminator: { propertyName: "is", mapping: { c: "./cat", f: "fish" } },
    };
    const dog = { required: ["bark"] };
    const { codec, asked } = withDocuments(schema, { "https://a/cat": cat, "https://a/dog": dog });
    expect(asked).toEqual(["https://a/dog", "https://a/cat"]);
    expect(() => codec.decode('{"is":"c"}')).toThrow('missing field "lives"');
  });

  test("gives documents that have their own draft, or else that of the reference", () => {
    const flagged = { minimum: 0, exclusiveMinimum: true };
    const others = { old: { $schema: DRAFT_4, $ref: "flagged", maximum: 0 }, flagged };
    const { codec } = withDocuments({ $ref: "old" }, others, { target: "draft-2020-12" });
    expect(accepted(codec, 0, 1)).toEqual([1]);
  });

  test("gives documents that may claim the same $id", () => {
    const claiming = (type) => ({ $id: "x", $ref: "x#a", $defs: { a: { $anchor: "a", type } } });
    const schema = { prefixItems: [{ $ref: "a" }, { $ref: "b" }] };
    const { codec } = withDocuments(schema, { a: claiming("null"), b: claiming("string") });
    expect(accepted(codec, [null, ""], [null, null])).toEqual([[null, ""]]);
  });

  test.each([
    [undefined, 'the "$ref" "a.json" leads to nothing in the document (at #/$ref)'],
    [{ items: { type: 1 } }, "(at a.json#/items/type)"],
    [{ $ref: "b.json" }, '"b.json" leads to nothing in the document (at a.json#/$ref)'],
    [{ $ref: "a.json" }, "must pass through a member or an element (at a.json#)"],
    [{ $schema: "https://example.com/s" }, "is not supported (at a.json#/$schema)"],
    ["{}", 'load must give an object, a boolean or undefined for "a.json", got "{}" (at #/$ref)'],
    [Promise.resolve({}), "got [object Promise]"],
  ])("an error names the document (%#)", (document, message) => {
    const load = (uri) => (uri === "a.json" ? document : undefined);
    expect(() => fromJsonSchema({ $ref: "a.json" }, { load })).toThrow(TypeError);
    expect(() => fromJsonSchema({ $ref: "a.json" }, { load })).toThrow(message);
  });

  test("does not go on without end", () => {
    const document = { items: { $ref: `${"folder".repeat(100)}/a.json` } };
    expect(() => fromJsonSchema(document, { load: () => document })).toThrow("without end");
  });

  test("must be a function", () => {
    expect(() => fromJsonSchema({}, { load: {} })).toThrow("load must be a function");
  });
});
