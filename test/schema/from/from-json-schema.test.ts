import { Encoder, parse, RawNumber, readValue, writeValue } from "pulljson";
import * as c from "pulljson/codec";
import { fromJsonSchema } from "pulljson/schema";
import { describe, expect, test } from "vitest";
import { decode, encode, everyWay, failure, text } from "../../codec/support.js";

const reasons = (codec, json) =>
  c.tryDecode(codec, json).errors?.map(({ pointer, reason }) => `${pointer}: ${reason}`);

/** Checks that the schema accepts the first texts and refuses the others, in reading and in writing. */
function judges(schema, valid, invalid, options) {
  const codec = fromJsonSchema(schema, options);
  const write = (json) => encode(codec, parse(json, { numbers: "raw" }));
  for (const json of valid) {
    expect(decode(codec, json), json).toEqual(parse(json));
    expect(parse(write(json))).toEqual(parse(json));
  }
  for (const json of invalid) {
    failure(codec, json);
    expect(write(json), json).toMatch(/^(Type|Range)Error: /);
  }
}

describe("numbers", () => {
  test.each([
    [
      { type: "integer" },
      ["1.0", "1e2", "-0", "1e308", `${2n ** 70n}`],
      ["1.0000000000000000001", "1e-400"],
    ],
    [{ maximum: 0.1 }, ["0.1", "0.09999999999999999999"], ["0.10000000000000000001"]],
    [{ exclusiveMinimum: 0 }, ["5e-324", "1"], ["0", "-0.0", "-1e-400", "1e-400"]],
    [{ minimum: new RawNumber("1.00000000000000000001") }, ["2"], ["1"]],
    [{ exclusiveMaximum: 2n ** 53n + 1n }, [`${2n ** 53n}`], [`${2n ** 53n + 1n}`]],
    [{ multipleOf: 0.01 }, ["0.07", "19.99", "1e300", "0"], ["0.001", "1e-999999999"]],
    [{ multipleOf: 3 }, [`${3n ** 40n}`], [`${3n ** 40n + 1n}`, "1e300"]],
    [
      { enum: [1, 2n ** 53n + 1n] },
      ["1.0", "9007199254740993"],
      ["9007199254740992", '"1"', "true"],
    ],
    [{ format: "int32" }, ["-2147483648", "2147483647.0", '"a"'], ["2147483648", "0.5"]],
  ])("are judged exactly (%#)", (schema, valid, invalid) => judges(schema, valid, invalid));

  test("int64 and uint64 are bigints, and are checked", () => {
    const int64 = fromJsonSchema({ allOf: [{ type: "integer" }, { format: "int64" }] });
    expect(["1", "1e2", "9223372036854775807.0"].map((json) => decode(int64, json))).toEqual([
      1n,
      100n,
      2n ** 63n - 1n,
    ]);
    expect(failure(int64, `${2n ** 63n}`)).toMatch(
      "out-of-range 1:1: expected at most 9223372036854775807",
    );
    expect(failure(int64, '"1"')).toMatch("unexpected-kind");
    expect([1, 2n].map((value) => encode(int64, value))).toEqual(["1", "2"]);
    expect(encode(int64, 2 ** 60)).toMatch("RangeError: expected a bigint or a safe integer");
    expect(encode(int64, 1.5)).toBe("RangeError: expected an integer, got 1.5 (at the root)");
    expect(failure(fromJsonSchema({ format: "uint64" }), "-1")).toMatch("at least 0");
  });

  test("must be finite", () => {
    const number = fromJsonSchema({ type: "number" });
    expect(failure(number, "1e400")).toMatch("out-of-range 1:1: expected a finite number");
    expect(failure(number, "NaN", { allowNonFinite: true })).toMatch("found NaN");
    expect(encode(number, Infinity, { nonFinite: "null" })).toMatch(
      "RangeError: expected a finite",
    );
  });
});

test("containers are equal by their exact JSON", () => {
  judges(
    { uniqueItems: true },
    ["[0.1,0.10000000000000000001]", '[1,"1",[1],true]', "[9007199254740992,9007199254740993]"],
    ["[1,1.0]", "[9007199254740993,9007199254740993.0]", '[{"a":1,"b":[0]},{"b":[-0],"a":1}]'],
  );
  judges({ items: { type: "string" }, uniqueItems: true }, ['["a","b"]'], ['["a","\\u0061"]']);
  judges({ const: { a: [1n] } }, ['{"a":[1.0]}'], ['{"a":[1.00000000000000000001]}', "{}", "[]"]);
});

test("a pattern is unanchored and Unicode, or else in the older syntax", () => {
  judges({ pattern: "\\p{Lu}.$" }, ['"aÉ😀"', "1"], ['"aé😀"']);
  judges({ pattern: "^a\\-b" }, ['"a-b"'], ['"ab"']);
  judges(
    { enum: ["ab", "a", "b"], maxLength: 1, allOf: [{ pattern: "a" }] },
    ['"a"'],
    ['"ab"', '"b"'],
  );
});

describe("objects", () => {
  test("keep the members that the schema does not name", () => {
    const schema = parse('{"properties":{"__proto__":{"type":"null"}},"required":["toString"]}');
    judges(
      schema,
      ['{"__proto__":null,"toString":1,"b":1e21}'],
      ["{}", '{"__proto__":1,"toString":1}'],
    );
  });

  test("refuse an unknown member in writing too", () => {
    const codec = fromJsonSchema({ properties: { a: true }, additionalProperties: false });
    expect(failure(codec, '{"a":1,"b":2}')).toBe('invalid-value 1:8: unknown member "b" (at /b)');
    expect(encode(codec, { b: 2 })).toBe('TypeError: unknown member "b" (at /b)');
    expect(encode(codec, { a: 1, b: undefined })).toBe('{"a":1}');
  });

  test("check the names of declared members too", () => {
    const propertyNames = { anyOf: [{ maxLength: 1 }, { const: "abc" }] };
    judges(
      { propertyNames, properties: { ab: true } },
      ['{"a":1,"abc":1}'],
      ['{"ab":1}', '{"bc":1}'],
    );
    judges({ propertyNames, required: ["ab"] }, ["1"], ['{"ab":1}', "{}"]);
  });

  test("cannot get past a check with a repeated name", () => {
    const oneOf = [{ properties: { x: { required: ["a"] } } }, { required: ["b"] }];
    expect(failure(fromJsonSchema({ oneOf }), '{"x":{"a":1,"a":1},"b":1}')).toMatch(
      "duplicate-name",
    );
    expect(failure(fromJsonSchema({ required: ["a"] }), '{"a":1,"a":2}')).toMatch("duplicate-name");
    expect(failure(fromJsonSchema({ minProperties: 2 }), '{"a":1,"a":2}')).toMatch(
      "at least 2 members",
    );
  });
});

describe("choices", () => {
  const variant = (kind, required = ["kind"]) => ({
    properties: { kind: { const: kind }, [`${kind}`]: { type: "string" } },
    required: [...required, `${kind}`],
  });

  test("a constant member chooses the variant, and so the errors", () => {
    const oneOf = [variant("a"), variant(2), variant(null)];
    const codec = fromJsonSchema({
      type: "object",
      properties: { id: { format: "int64" } },
      oneOf,
    });
    expect(decode(codec, '{"id":1,"2":"","kind":2.0}')).toEqual({ id: 1n, kind: 2, 2: "" });
    expect(encode(codec, { kind: 2n, 2: "" })).toBe('{"2":"","kind":2}');
    expect(reasons(codec, '{"id":0.5,"a":"","kind":null}')).toEqual([
      "/id: expected an integer, found 0.5",
      ': missing field "null"',
    ]);
    expect(reasons(codec, '{"kind":"b"}')).toEqual(['/kind: expected "a", 2 or null, found "b"']);
    expect(reasons(codec, "{}")).toEqual([': missing tag "kind"']);
  });

  test("a tag that may be absent, or that variants share, still means exactly one", () => {
    judges(
      { oneOf: [variant("a", []), variant("b", [])] },
      ['{"a":""}'],
      ['{"a":"","b":""}', "{}"],
    );
    const oneOf = [variant("a"), variant("b"), { ...variant("a"), required: ["kind", "c"] }];
    judges({ oneOf }, ['{"kind":"a","c":1}'], ['{"kind":"a","a":"","c":1}']);
  });

  test("constants with titles are one list", () => {
    const codec = fromJsonSchema({
      oneOf: [{ const: "a", title: "A" }, { enum: ["b", "c"] }, { const: "c" }],
    });
    expect(reasons(codec, '"c"')).toEqual([': expected "a" or "b", found "c"']);
  });

  test("a discriminator chooses the errors, and changes no verdict", () => {
    const schemas = { Cat: { required: ["lives"] }, Dog: { required: ["bark"] } };
    const root = { openapi: "3.0.3", components: { schemas } };
    const oneOf = Object.keys(schemas).map((name) => ({ $ref: `#/components/schemas/${name}` }));
    const mapping = { dog: oneOf[1].$ref, hound: "Dog", fish: "elsewhere.json" };
    const schema = { oneOf, discriminator: { propertyName: "pet", mapping } };
    for (const pet of ["Dog", "dog", "hound"])
      expect(reasons(fromJsonSchema(schema, { root }), `{"pet":"${pet}"}`)).toEqual([
        ': missing field "bark"',
      ]);
    const valid = ['{"pet":"Cat","lives":9}', '{"pet":"fish","bark":1}', '{"bark":1}'];
    judges(schema, valid, ['{"pet":"Cat","lives":9,"bark":1}'], { root });
  });

  test("the alternative that accepts a value converts it", () => {
    const id = (format) => ({ properties: { id: { format } }, required: [format] });
    const codec = fromJsonSchema({ required: ["id"], anyOf: [id("int32"), id("int64")] });
    expect(decode(codec, '{"id":1,"int32":0}').id).toBe(1);
    expect(decode(codec, '{"id":1,"int64":0}').id).toBe(1n);
  });

  test("a refused write has its pointer at any depth, and changes nothing", () => {
    const codec = c.array(
      fromJsonSchema({ items: { $ref: "#" }, oneOf: [{ minimum: 1 }, { type: "integer" }] }),
    );
    const nest = (value) => Array.from({ length: 40 }).reduce((inner) => [inner], value);
    expect(encode(codec, nest(0), { indent: 1 })).toBe(JSON.stringify(nest(0), null, 1));
    const encoder = new Encoder();
    expect(() => codec.write(encoder, nest(2))).toThrow(
      `more than one schema of a "oneOf" accepts the value (at ${"/0".repeat(40)})`,
    );
    expect(encoder.length).toBe(0);
  });
});

describe("formats", () => {
  const formats = { "date-time": c.date(), byte: c.bytes() };
  const TIME = '"1970-01-01T00:00:00.000Z"';

  test.each([
    { type: "string", format: "date-time" },
    { format: "date-time" },
    { type: ["string", "null"], format: "date-time", pattern: "^1970" },
    { allOf: [{ minLength: 1 }, { anyOf: [{ type: "object" }, { format: "date-time" }] }] },
    { oneOf: [{ format: "byte" }, { format: "date-time" }] },
  ])("convert in both directions (%#)", (schema) => {
    const codec = fromJsonSchema(schema, { formats });
    expect(decode(codec, TIME)).toEqual(new Date(0));
    expect(encode(codec, new Date(0))).toBe(TIME);
    failure(codec, '"soon!"');
  });

  test("leave the other keywords in force", () => {
    const codec = fromJsonSchema({ format: "date-time", pattern: "^2" }, { formats });
    expect(failure(codec, TIME)).toMatch("a string that matches");
    expect(encode(codec, new Date(0))).toMatch("a string that matches");
    expect([decode(codec, "1"), encode(codec, 1)]).toEqual([1, "1"]);
  });

  test("may replace a built-in one, and must write what the schema allows", () => {
    const withCodec = (int64) =>
      fromJsonSchema({ type: "string", format: "int64" }, { formats: { int64 } });
    expect(decode(withCodec(c.int64()), '"1"')).toBe(1n);
    expect(encode(withCodec(c.int64({ quoted: true })), 1n)).toBe('"1"');
    expect(encode(withCodec(c.int64()), 1n)).toMatch("expected string, found number");
  });

  test("may be hand-written, and count only if they are given", () => {
    const upper = c.custom({
      read: (decoder) => readValue(decoder).toUpperCase(),
      write: writeValue,
    });
    const codec = fromJsonSchema({ items: { format: "upper" } }, { formats: { upper } });
    expect(decode(codec, '["a",1,null]')).toEqual(["A", 1, null]);
    judges({ items: [{ format: "date-time" }, { format: "constructor" }] }, ['["a","b"]'], []);
  });
});

describe("targets", () => {
  const narrowed = { $ref: "#/definitions/a", maximum: 1, definitions: { a: { type: "number" } } };

  test("keywords beside a $ref count from draft 2020-12 on", () => {
    judges(narrowed, ["1"], ["2"]);
    judges({ ...narrowed, $schema: "http://json-schema.org/draft-07/schema#" }, ["2"], ['""']);
    judges(narrowed, ["2"], ['""'], { root: { openapi: "3.0.0" } });
    judges(narrowed, ["1"], ["2"], { root: { openapi: "3.1.0" } });
  });

  test("OpenAPI 3.0 has nullable, and flags for exclusive bounds", () => {
    const target = "openapi-3.0";
    const bounds = { minimum: 0, exclusiveMinimum: true, maximum: 1, exclusiveMaximum: false };
    judges({ type: "number", nullable: true, ...bounds }, ["null", "1"], ["0"], { target });
    judges({ type: "string", nullable: true, enum: ["a"] }, ['"a"'], ["null"], { target });
    judges({ type: "string", nullable: true }, ["null"], ["1"]);
    judges({ type: "string", nullable: true }, [], ["null"], { target: "draft-2020-12" });
  });

  test("a schema's own $schema counts, and only if the schema is used", () => {
    const $defs = {
      old: { $id: "old", $schema: "http://json-schema.org/draft-03/schema#" },
      seven: { $schema: "http://json-schema.org/draft-07/schema#", items: [{ $ref: "#no" }] },
      no: { $anchor: "no", type: "null" },
    };
    judges({ $ref: "#/$defs/seven", $defs }, ["[null,1]"], ["[1]"], { root: { openapi: "3.1.0" } });
    expect(() => fromJsonSchema({ $ref: "old", $defs })).toThrow("(at #/$defs/old/$schema)");
  });

  test("an $id and an anchor can be referred to", () => {
    const b = { $id: "b.json", $ref: "#/$defs/x", $defs: { x: { $anchor: "x", type: "null" } } };
    const prefixItems = [{ $ref: "b.json" }, { $ref: "b.json#x" }, { $ref: "#/$defs/a~1%25" }];
    const schema = { $id: "https://example.com/a.json", prefixItems, $defs: { b, "a/%": false } };
    judges(schema, ["[null,null]"], ["[1]", "[null,1]", "[null,null,null]"]);
  });
});

test.each([
  [
    { properties: { "a/b": { $dynamicRef: "#a" } } },
    'the keyword "$dynamicRef" is not supported (at #/properties/a~1b/$dynamicRef)',
  ],
  [
    { $ref: "#/$defs/a", $defs: { a: { $recursiveRef: "#" } } },
    'the keyword "$recursiveRef" is not supported (at #/$defs/a/$recursiveRef)',
  ],
  [
    { $ref: "https://example.com/a" },
    '"https://example.com/a" leads to nothing in the document (at #/$ref)',
  ],
  [{ $ref: "#/constructor" }, "leads to nothing"],
  [{ $ref: "#" }, 'a cycle of "$ref" must pass through a member or an element (at #)'],
  [{ items: { anyOf: [true, { $ref: "#/items" }] } }, "a cycle"],
  [{ $schema: "http://json-schema.org/draft-03/schema#" }, "pass a target"],
  [{ $schema: "https://example.com/dialect" }, "is not supported (at #/$schema)"],
  [null, "a schema must be an object or a boolean, got null"],
  [{ properties: { a: "string" } }, "(at #/properties/a)"],
  [{ type: "int" }, '"type" must be the name of a JSON type'],
  [{ required: true }, '"required" must be an array of names, got true (at #/required)'],
  [{ minLength: -1 }, '"minLength" must be'],
  [{ maxItems: 1.5 }, '"maxItems" must be'],
  [{ minimum: "1" }, '"minimum" must be a number'],
  [{ exclusiveMinimum: true }, '"exclusiveMinimum" must be a number'],
  [{ multipleOf: 0 }, '"multipleOf" must be greater than 0'],
  [{ pattern: "(" }, '"pattern" must be a regular expression'],
  [{ enum: [Number.NaN] }, '"enum" must hold only JSON values'],
  [{ oneOf: [] }, '"oneOf" must be an array of at least one schema'],
  [{ anyOf: [true], discriminator: "a" }, '"discriminator" must be'],
])("a schema that cannot be translated is a TypeError (%#)", (schema, message) => {
  expect(() => fromJsonSchema(schema)).toThrow(TypeError);
  expect(() => fromJsonSchema(schema)).toThrow(message);
});

test("options are checked", () => {
  expect(() => fromJsonSchema({}, { target: "draft-03" })).toThrow(RangeError);
  expect(() => fromJsonSchema({}, { root: "a" })).toThrow("root must be an object");
  expect(() => fromJsonSchema({}, { formats: [] })).toThrow("formats must be an object");
  expect(() => fromJsonSchema({}, { formats: { a: /a/ } })).toThrow(
    'the format "a" must be a codec',
  );
});

test("a schema may contain itself, and may change afterwards", () => {
  const schema = { type: "array", enum: [[], [[]]] };
  schema.items = schema;
  const codec = fromJsonSchema(schema);
  schema.enum[1].pop();
  expect(everyWay(codec, (form) => text(form.encode(form.decode("[[]]"))))).toEqual({
    value: "[[]]",
  });
});
