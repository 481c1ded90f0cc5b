// Small cases of what published documents do.

import { fromOpenApi } from "pulljson/schema";
import { describe, expect, test } from "vitest";
import { decode, encode } from "../../codec/support.js";
import { documentOf, judges, ref, withSchemas } from "./support.js";

const string = { type: "string" };
const object = (properties, ...required) => ({ type: "object", properties, required });
const codecOf = (A, others, options) =>
  withSchemas({ A, ...others }, { openapi: "3.0.3", ...options }).schema("A");
const B = object({ id: string }, "id");

test("a member that is an id, an object or null", () => {
  const A = { anyOf: [{ type: "string", maxLength: 9 }, ref("B")], nullable: true };
  judges(codecOf(A, { B }), ["b_1", { id: "b_1" }, null], [{}, 1]);
});

test("nullable in a part that only describes the reference beside it", () => {
  for (const part of [{ nullable: true }, { "x-nullable": true, type: "object", title: "B" }]) {
    judges(codecOf({ allOf: [ref("B"), part] }, { B }), [null, { id: "" }], [{}]);
    judges(codecOf({ allOf: [part, ref("B")], type: "object" }, { B }), [null], [{}]);
    judges(codecOf({ allOf: [ref("B"), part], nullable: false }, { B }), [], [null]);
    judges(codecOf({ allOf: [ref("B"), { ...part, required: ["a"] }] }, { B }), [], [null]);
    judges(codecOf({ allOf: [part, B] }), [], [null]);
  }
  judges(codecOf({ allOf: [ref("B"), ref("B")] }, { B }), [], [null]);
});

test.each([
  [{ type: "integer", enum: ["0", "1"] }, [0, 1], ["0", 2]],
  [{ type: "boolean", enum: ["true"] }, [true], [false, "true"]],
  [{ type: "boolean", enum: ["false"] }, [false], [true]],
  [{ type: "string", enum: [true, 1.5] }, ["true", "1.5"], [true, "1"]],
  [{ type: "array", enum: ["a", "b"], items: string }, [[], ["b", "a"]], ["a", ["c"]]],
  [{ type: "array", enum: ["a"] }, [["a"]], [[1]]],
])("an enum with no value of its type, before 3.1: %j", (A, valid, invalid) => {
  judges(codecOf(A), valid, invalid);
  judges(codecOf(A, {}, { openapi: "3.1.0" }), [], valid);
});

test("any other enum is taken as it is", () => {
  judges(codecOf({ type: "string", enum: ["a", 1] }), ["a"], ["1", 1]);
  judges(codecOf({ type: "integer", enum: ["one"] }), [], [1, "one"]);
  judges(codecOf({ type: "boolean", enum: ["yes"] }), [], [true]);
});

test("a 64-bit integer in a string", () => {
  judges(codecOf({ type: "string", format: "int64" }), ["9007199254740993"], [1]);
});

test("a map whose values are all writeOnly is empty in a response", () => {
  const api = withSchemas({ A: { additionalProperties: { writeOnly: true } } });
  expect(encode(api.schema("A", "response"), { a: 1 })).toBe("{}");
});

test("a discriminator that is only the name of its tag, as in Swagger", () => {
  const A = { oneOf: [ref("B"), ref("C")], discriminator: "kind" };
  judges(codecOf(A, { B, C: B }), [{ kind: "C", id: "" }], [{ id: "" }]);
});

test("a mapping in a document whose references have been replaced by their targets", () => {
  const C = { ...B };
  const A = {
    oneOf: [B, C],
    discriminator: { propertyName: "kind", mapping: { c: ref("C").$ref } },
  };
  judges(codecOf(A, { B, C }), [{ kind: "c", id: "" }], [{ id: "" }]);
});

test("such a document may contain itself", () => {
  const A = { ...object({}), $recursiveAnchor: true, minimum: 0, exclusiveMinimum: true };
  A.properties.next = A;
  judges(fromOpenApi(documentOf({ A })).schema("A"), [{ next: { next: {} } }], [{ next: 1 }]);
});

describe.each(["3.0.3", "3.1.0"])(
  "children that extend the parent of their choice, in %s",
  (openapi) => {
    const child = (parent, name) => ({ allOf: [ref(parent), object({ [name]: string }, name)] });
    const schemas = {
      Pet: {
        ...object({ kind: string, name: string }, "kind"),
        oneOf: [ref("Dog"), ref("Kitten")],
        discriminator: { propertyName: "kind" },
      },
      Dog: child("Pet", "bark"),
      Cat: child("Pet", "purr"),
      Kitten: child("Cat", "toy"),
      Named: { allOf: [ref("Pet"), { required: ["name"] }] },
    };
    const dog = { kind: "Dog", bark: "" };

    test("inherit all but the choice", () => {
      const api = withSchemas(schemas, { openapi });
      judges(api.schema("Dog"), [dog], [{ bark: "" }, { ...dog, name: 1 }]);
      const kitten = { kind: "Kitten", purr: "", toy: "" };
      judges(api.schema("Pet"), [dog, kitten], [{ ...dog, kind: "Kitten" }]);
      judges(api.schema("Named"), [{ ...dog, name: "" }], [dog, { kind: "Dog", name: "" }]);
    });

    test("still skip what they do not declare", () => {
      const codec = withSchemas(schemas, { openapi, unknown: "skip" }).schema("Pet");
      expect(decode(codec, JSON.stringify({ ...dog, toy: "" }))).toEqual(dog);
    });
  },
);

test("a pattern of another language is refused with its place", () => {
  expect(() => codecOf({ pattern: "\\p{IsLetter}" })).toThrow("schemas/A/pattern)");
});
