import * as c from "pulljson/codec";
import { fromJsonSchema, fromOpenApi, toJsonSchema, toStandardSchema } from "pulljson/schema";
import { describe, expect, test } from "vitest";
import { decode, encode, failure } from "../../codec/support.js";
import { documentOf, frozen, judges, ref, withSchemas } from "./support.js";

const string = { type: "string" };
const object = (properties, ...required) => ({ type: "object", properties, required });

describe.each(["3.0.3", "3.1.0", "3.2.0"])("in %s", (openapi) => {
  const codecOf = (A, others, direction) =>
    withSchemas({ A, ...others }, { openapi }).schema("A", direction);
  const Word = { type: "string", minLength: 1 };

  describe.each(["nullable", "x-nullable"])("%s allows null", (keyword) => {
    test.each([
      Word,
      { type: ["string", "boolean"] },
      ref("Word"),
      { allOf: [ref("Word")] },
      { anyOf: [ref("Word"), { type: "boolean" }] },
      { type: "string", oneOf: [ref("Word")] },
      { type: "string", enum: ["a"] },
      { const: "a" },
      { not: { type: ["null", "number"] } },
      { if: string, else: false },
    ])("beside %j", (schema) => {
      const nullable = { ...schema, [keyword]: true };
      judges(codecOf(nullable, { Word }), [null, "a"], [1]);
      judges(codecOf(object({ a: ref("N") }), { Word, N: nullable }), [{ a: null }], [{ a: 1 }]);
      judges(codecOf({ ...schema, [keyword]: false }, { Word }), ["a"], [null]);
    });
  });

  test("nullable does not reach the schema that is referred to, or one around it", () => {
    const A = object({ a: { ...ref("Word"), nullable: true }, b: ref("Word") });
    judges(codecOf(A, { Word }), [{ a: null }], [{ b: null }]);
    judges(codecOf({ ...string, allOf: [{ ...Word, nullable: true }] }), ["a"], [null]);
  });

  test("null may fit several nullable alternatives of a oneOf", () => {
    const oneOf = [ref("N"), { type: "boolean", nullable: true }];
    judges(codecOf({ oneOf }, { N: { ...Word, nullable: true } }), [null, "a", true], [1]);
    judges(codecOf({ oneOf: [{ enum: [null, 1] }, { enum: [null, 2] }] }), [1], [null]);
  });

  test("an exclusive bound is a flag or a number", () => {
    const flags = { minimum: 1, exclusiveMinimum: true, maximum: 3, exclusiveMaximum: false };
    judges(codecOf(flags), [2, 3], [1, 4]);
    judges(codecOf({ exclusiveMinimum: 1, maximum: 3, exclusiveMaximum: true }), [2], [1, 3]);
    judges(codecOf({ type: "number", exclusiveMinimum: true }), [-1], ["a"]);
    expect(() => codecOf({ minimum: "a", exclusiveMinimum: true })).toThrow("A/minimum)");
  });

  test("$recursiveRef leads to the nearest anchor around it", () => {
    const self = { $recursiveRef: "#" };
    const Inner = { ...object({ next: self }, "inner"), $recursiveAnchor: true };
    const A = { ...object({ next: self, in: Inner }, "outer"), $recursiveAnchor: true };
    judges(
      codecOf(A),
      [{ outer: 1, next: { outer: 1 }, in: { inner: 1, next: { inner: 1 } } }],
      [
        { outer: 1, next: { inner: 1 } },
        { outer: 1, in: { inner: 1, next: { outer: 1 } } },
      ],
    );
    judges(codecOf(ref("B/properties/next"), { B: A }), [{ outer: 1 }], [{}]);
    for (const refused of [{ items: self }, { ...A, items: { $recursiveRef: "#/a" } }])
      expect(() => codecOf(refused)).toThrow("not supported (at #/components/schemas/A/items/$rec");
  });

  test("a pattern that spells a surrogate has no flag u before 3.1", () => {
    const pattern = "^[\\u0020-\\uD7FF\\uD800-\\uDFFF]+$";
    const names = { patternProperties: { [pattern]: {} }, additionalProperties: false };
    if (openapi === "3.0.3") {
      judges(codecOf({ pattern }), ["a😀"]);
      judges(codecOf(names), [{ "😀": 1 }]);
      expect(failure(codecOf({ pattern }), '"\\n"')).toContain("invalid-value");
    } else judges(codecOf({ pattern }), ["a"], ["a😀"]);
    judges(codecOf({ pattern: "^.$" }), ["😀"], ["ab"]);
    judges(codecOf({ pattern: "^.\\\\uD800$" }), ["😀\\uD800"]);
    // This one is valid only with the flag.
    judges(codecOf({ pattern: "^[\\uD800\\uDC00-\\uDBFF\\uDFFF]$" }), ["😀"], ["a"]);
  });

  describe("a discriminator", () => {
    const Cat = object({ kind: string, lives: { type: "integer" } });
    const Dog = object({ kind: string, bark: string });
    const choice = (keyword, mapping) => ({
      [keyword]: [ref("Cat"), ref("Dog")],
      discriminator: { propertyName: "kind", mapping },
    });
    const pets = (...given) => codecOf(choice(...given), { Cat, Dog });

    test.each(["oneOf", "anyOf"])("selects in a %s, by name and by mapping", (keyword) => {
      judges(
        pets(keyword, { cat: ref("Cat").$ref, dog: "Dog" }),
        ["Cat", "cat"].map((kind) => ({ bark: 1, kind })).concat({ kind: "dog", lives: "" }),
        [{ kind: "Cat", lives: "" }, { kind: "dog", bark: 1 }, "Cat"],
      );
      expect(failure(pets(keyword), '{"lives":"","kind":"Cat"}')).toContain("/lives");
    });

    test("leaves any other tag to the choice", () => {
      const valid = [{ kind: "Cow", lives: "" }, { bark: 1 }];
      judges(pets("oneOf", { Cow: "Nothing" }), valid, [{ kind: "Cow" }, {}, { kind: 1 }]);
      judges(pets("anyOf"), [...valid, { kind: "Cow" }, {}], [{ lives: "", bark: 1 }]);
    });

    test("cannot be misled by a second tag", () => {
      const codec = codecOf(choice("oneOf"), { Cat: {}, Dog });
      expect(failure(codec, '{"kind":"Cat","bark":1,"kind":"Dog"}')).toContain("duplicate");
    });

    test("leaves the keywords beside it in force", () => {
      const codec = codecOf({ ...choice("oneOf"), required: ["id"] }, { Cat, Dog });
      judges(codec, [{ kind: "Cat", id: 1 }], [{ kind: "Cat" }]);
    });

    test("is spelt as a plain choice where the alternatives have constant tags", () => {
      const tagged = (name) => object({ kind: { enum: [name] } }, "kind");
      const codec = codecOf(choice("oneOf"), { Cat: tagged("Cat"), Dog: tagged("Dog") });
      judges(codec, [{ kind: "Dog" }], [{ kind: "Cow" }]);
      expect(toJsonSchema(codec).oneOf).toHaveLength(2);
    });

    test("decides which members are skipped, and keeps its tag", () => {
      const A = { anyOf: [object({ pet: choice("oneOf") }), { required: ["other"] }] };
      const schemas = { A, Cat: object({ lives: {} }), Dog: object({ bark: {} }) };
      const codec = withSchemas(schemas, { openapi, unknown: "skip" }).schema("A");
      const given = { pet: { kind: "Dog", lives: 9, bark: 1 } };
      expect(decode(codec, JSON.stringify(given))).toEqual({ pet: { kind: "Dog", bark: 1 } });
      expect(JSON.parse(encode(codec, given))).toEqual({ pet: { kind: "Dog", bark: 1 } });
    });

    test("knows an escaped name, and passes over an alternative that is no object", () => {
      const oneOf = [ref("a~1b%20c"), ref("Dog"), ref("Word")];
      const A = { oneOf, discriminator: { propertyName: "kind" } };
      const codec = codecOf(A, { "a/b c": Cat, Dog, Word });
      judges(codec, [{ kind: "a/b c" }, { kind: "Word", bark: 1 }, "a"], [{ kind: "Word" }]);
    });
  });

  describe("marks are spelt by toJsonSchema", () => {
    const id = { type: "integer", readOnly: true };
    const password = { ...ref("Word"), writeOnly: true };
    const User = object({ id, password, name: string }, "id", "password", "name");
    const [request, response] = [
      { password: "a", name: "b" },
      { id: 1, name: "b" },
    ];

    test("for each direction", () => {
      const of = (direction) => codecOf(User, { Word }, direction);
      judges(of("request"), [request, { ...request, id: "any" }], [response]);
      judges(of("response"), [response, { ...response, password: 1 }], [request]);
      judges(of(), [request, response], [{ ...request, id: "a" }, {}]);
      const { validate, jsonSchema } = toStandardSchema(of("response"))["~standard"];
      expect(validate({ ...request, ...response })).toEqual({ value: response });
      expect(jsonSchema.output({ target: "draft-07" }).required).toEqual(["id", "name"]);
    });

    test.each([
      [{ required: ["id"] }, request],
      [{ oneOf: [{ required: ["id"] }, { required: ["name"] }] }, request],
      [{ properties: { id: string } }, { ...request, id: 1 }],
      [{ additionalProperties: string }, { ...request, id: 1 }],
      [{ patternProperties: { "^i": string } }, { ...request, id: 1 }],

      [{ dependencies: { name: ["id"] } }, request],
    ])("in the schema %j beside them", (other, value) => {
      judges(codecOf({ allOf: [ref("User"), other] }, { User, Word }, "request"), [value], [{}]);
      const inside = (schema) => object({ a: { items: schema } });
      const A = { allOf: [inside(ref("User")), inside(other)] };
      judges(codecOf(A, { User, Word }, "request"), [{ a: [value] }], [{ a: [{}] }]);
    });

    test("but not in another alternative, or for another codec", () => {
      const Needs = { required: ["id"] };
      judges(codecOf({ oneOf: [User, Needs] }, { Word }, "request"), [request], [{}]);
      const twice = (schema) => object({ a: schema, b: schema });
      const schemas = { User, Word, Needs, B: twice(ref("Needs")) };
      const A = { allOf: [ref("B"), twice(ref("User"))] };
      const api = withSchemas({ ...schemas, A }, { openapi });
      const both = c.tuple([api.schema("B", "request"), api.schema("A", "request")]);
      judges(both, [[{}, { a: request }]], [[{ a: request }, {}]]);
    });

    test("beside the keywords for names", () => {
      const A = {
        allOf: [{ additionalProperties: id }, { additionalProperties: { minimum: 1 } }],
      };
      judges(codecOf(A, {}, "request"), [{ a: 0 }]);
      const B = { properties: { id }, propertyNames: { minLength: 3 } };
      judges(codecOf(B, {}, "request"), [{ id: 1 }]);
    });
  });
});

test("numbers have their declared types, unless the option says otherwise", () => {
  const A = object({ n: { type: "number" }, id: { type: "integer", format: "int64" } });
  const json = '{"n":9007199254740993,"id":1}';
  expect(decode(withSchemas({ A }).schema("A"), json)).toEqual({ n: 2 ** 53, id: 1n });
  expect(decode(withSchemas({ A }, { numbers: "auto" }).schema("A"), json).n).toBe(2n ** 53n + 1n);
  expect(() => withSchemas({}, { root: {} })).toThrow(TypeError);
});

test("formats convert, and leave null alone", () => {
  const A = { type: "string", format: "date-time", nullable: true };
  const codec = withSchemas({ A }, { formats: { "date-time": c.date() } }).schema("A");
  expect(decode(codec, '"1970-01-01T00:00:00Z"')).toEqual(new Date(0));
  expect(encode(codec, null)).toBe("null");
});

test("$self is the base of references, and an address of the document", () => {
  const asked = [];
  const load = (uri) => asked.push(uri) && { $ref: "shop#/components/schemas/Word" };
  const document = documentOf({ A: { $ref: "a.json" }, Word: string }, "3.2.0");
  const api = fromOpenApi(frozen({ ...document, $self: "https://example.com/v1/shop" }), { load });
  judges(api.schema("A"), ["a"], [1]);
  expect(asked).toEqual(["https://example.com/v1/a.json"]);
});

describe("fromJsonSchema points to fromOpenApi", () => {
  const codecOf = (a, openapi = "3.0.3") =>
    fromJsonSchema(object({ a }), {
      root: documentOf({ B: object({}), N: { ...ref("B"), nullable: true } }, openapi),
    });

  test.each([
    [ref("N")],
    [{ anyOf: [ref("B")], nullable: true }],
    [{ type: "string", enum: ["a"], nullable: true }],
    [{ type: "integer", "x-nullable": true }],
    [{ type: "array", nullable: true }, "3.1.0"],
  ])("for a null in %j", (schema, openapi) => {
    const codec = codecOf(schema, openapi);
    expect(failure(codec, '{"a":null}')).toMatch(/^unexpected-kind .*fromOpenApi.*\/a/);
    expect(failure(codec, '{"a":true}')).not.toContain("fromOpenApi");
  });

  test("but not where that would refuse it too", () => {
    for (const schema of [ref("B"), { type: "object", allOf: [ref("N")] }])
      expect(failure(codecOf(schema), '{"a":null}')).not.toContain("fromOpenApi");
    expect(encode(codecOf(ref("N")), { a: {} })).toBe('{"a":{}}');
  });
});
