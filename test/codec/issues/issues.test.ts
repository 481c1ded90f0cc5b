import Ajv from "ajv";
import Ajv2020 from "ajv/dist/2020.js";
import { type } from "arktype";
import { JsonError } from "pulljson";
import { parseWith, placeIssues } from "pulljson/codec";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import * as z from "zod";
import { chunked, utf8 } from "../../support/tokens.js";

const BAD = '{\n  "ports": [80, "x"],\n  "a/b": {}\n}';
const places = (errors) =>
  errors.map(({ line, column, pointer }) => `${line}:${column} ${pointer}`);
const PLACES = ["2:17 /ports/1", "3:10 /a~1b"];

describe.each([
  ["Zod", z.object({ ports: z.array(z.number()), "a/b": z.object({ host: z.string() }) })],
  ["Valibot", v.object({ ports: v.array(v.number()), "a/b": v.object({ host: v.string() }) })],
  ["ArkType", type({ ports: "number[]", "a/b": { host: "string" } })],
])("parseWith and %s", (_, schema) => {
  test("gives the value", () => {
    const value = { ports: [1], "a/b": { host: "h" } };
    expect(parseWith(schema, JSON.stringify(value))).toEqual({ value });
  });

  test("places each issue, in input that can be pulled only once too", () => {
    for (const input of [BAD, chunked(utf8(BAD), [3])]) {
      const { errors } = parseWith(schema, input, { filename: "f.json" });
      expect(places(errors).sort()).toEqual(PLACES);
      expect(Object.getPrototypeOf(errors)).toBe(Array.prototype);
      expect(errors[0]).toBeInstanceOf(JsonError);
      expect(errors[0]).toMatchObject({ code: "invalid-value", filename: "f.json" });
    }
  });

  test("gives a syntax error alone", () => {
    expect(parseWith(schema, '{"ports":1,}').errors.map(({ code }) => code)).toEqual([
      "expected-name",
    ]);
  });
});

test("parseWith gives the schema's output, and takes the options of parse", () => {
  expect(
    parseWith(z.number().transform(String), "/**/9007199254740993", {
      numbers: "number",
      allowComments: true,
    }),
  ).toEqual({
    value: "9007199254740992",
  });
});

test("parseWith places an issue far into chunked input", () => {
  const json = `[${"1,\n".repeat(100_000)}"x"]`;
  const { errors } = parseWith(z.array(z.number()), chunked(utf8(json), [4096]));
  expect(places(errors)).toEqual(["100001:1 /100000"]);
});

test("parseWith throws for a caller's mistakes", () => {
  const slow = z.number().refine(async () => true);
  const failing = { "~standard": { validate: () => Promise.reject(new Error("late")) } };
  expect(() => parseWith(failing, "1")).toThrow("the schema is asynchronous");
  expect(() => parseWith(slow, "1")).toThrow("the schema is asynchronous");
  expect(() => parseWith({}, "1")).toThrow("schema must be a Standard Schema");
  expect(() => parseWith(z.number(), 1)).toThrow("input must be");
});

test("placeIssues takes the pointers of Ajv", () => {
  const properties = {
    ports: { type: "array", items: { type: "number" } },
    "a/b": { type: "object", required: ["host"] },
  };
  const validate = new Ajv({ allErrors: true }).compile({ type: "object", properties });
  validate(JSON.parse(BAD));
  const errors = placeIssues(
    BAD,
    validate.errors.map(({ message, instancePath }) => ({ message, path: instancePath })),
  );
  expect(places(errors)).toEqual(PLACES);
  expect(errors[0].message).toBe("2:17: must be number (at /ports/1)");
  expect(errors[0].frame()).toBe('  "ports": [80, "x"],\n                ^');
});

test("placeIssues keeps the order, and finds the deepest value that exists", () => {
  const json = '{"a":{"b":1,"c":2},"":[5],"a":{"c":3},"__proto__":4}';
  const paths = [
    "/a/c",
    "/a/b",
    undefined,
    "",
    "/",
    ["", 0, "x"],
    "//01",
    ["a", Symbol(), "c"],
    [{ key: "__proto__" }],
    "/a/c",
  ];
  const errors = placeIssues(
    json,
    paths.map((path) => ({ message: "m", path })),
  );
  expect(errors.map(({ offset }) => offset)).toEqual([35, 30, 0, 0, 22, 23, 22, 30, 50, 35]);
});

test("placeIssues refuses what it cannot place", () => {
  expect(() => placeIssues("[", [])).toThrow(JsonError);
  expect(() => placeIssues("1", {})).toThrow("issues must be an array");
  expect(() => placeIssues("1", [{}])).toThrow("each message must be a string");
  expect(() => placeIssues("1", [{ message: "", path: "a.b" }])).toThrow("each path must be");
});

describe("each validator's own issues", () => {
  const json = '{"o": {\n"extra": 1}}';
  const standard = (schema) => () => parseWith(schema, json).errors;
  const ajv = (o, options?) => () => {
    const validate = new Ajv2020({ allErrors: true, strict: false, ...options }).compile({
      properties: { o },
    });
    validate(JSON.parse(json));
    return placeIssues(json, validate.errors);
  };

  test.each([
    ["Zod", standard(z.object({ o: z.object({ host: z.string(), user: z.string() }) }))],
    ["Valibot", standard(v.object({ o: v.object({ host: v.string(), user: v.string() }) }))],
    ["ArkType", standard(type({ o: { host: "string", user: "string" } }))],
    ["Ajv", ajv({ required: ["host", "user"] })],
    ["Ajv's dependentRequired", ajv({ dependentRequired: { extra: ["host", "user"] } })],
    ["Ajv with no messages", ajv({ required: ["host", "user"] }, { messages: false })],
  ])("%s: a missing member is named, and placed at its object", (_, find) => {
    const errors = find();
    expect(places(errors)).toEqual(["1:7 /o", "1:7 /o"]);
    for (const [index, name] of ["host", "user"].entries()) {
      expect(errors[index].path).toEqual(["o", name]);
      expect(errors[index].reason.match(new RegExp(`["']${name}["']`, "g"))).toHaveLength(1);
    }
  });

  test.each([
    ["Zod", standard(z.object({ o: z.strictObject({}) }))],
    ["Zod's record", standard(z.object({ o: z.record(z.string().max(1), z.number()) }))],
    ["Valibot", standard(v.object({ o: v.strictObject({}) }))],
    ["ArkType", standard(type({ o: { "+": "reject" } }))],
    ["Ajv", ajv({ additionalProperties: false })],
    ["Ajv's unevaluatedProperties", ajv({ unevaluatedProperties: false })],
    ["Ajv's propertyNames", ajv({ propertyNames: { maxLength: 1 } })],
  ])("%s: an unknown or badly named member is placed at its name", (_, find) => {
    const errors = find();
    expect(new Set(places(errors))).toEqual(new Set(["2:1 /o/extra"]));
    expect(errors[0].path).toEqual(["o", "extra"]);
  });

  test("Ajv: a bad value is placed at the value, and no errors give none", () => {
    expect(places(ajv({ additionalProperties: { type: "string" } })())).toEqual(["2:10 /o/extra"]);
    expect(ajv({})()).toEqual([]);
  });
});

test("an error has its issue as a cause that is not enumerable", () => {
  const issue = { message: "m", path: ["a"] };
  const [error] = placeIssues("{}", [issue]);
  expect(error.cause).toBe(issue);
  expect(Object.keys(error)).not.toContain("cause");
  expect(parseWith(z.string(), "1").errors[0].cause).toMatchObject({ code: "invalid_type" });
});

test.each([
  ["/a/1", "missing element 1: m", ["a", 1]],
  [["b", "c"], 'missing member "b"."c": m', ["b", "c"]],
  [[0], 'missing member "0": m', ["0"]],
  ["/a/0/x", "m", ["a", 0]],
])("what %j lacks is named", (path, reason, errorPath) => {
  const [error] = placeIssues('{"a":[1]}', [{ message: "m", path }]);
  expect([error.reason, error.path]).toEqual([reason, errorPath]);
});

test("parseWith allows that a promise from Zod may mean a throw", () => {
  const schema = z.string().transform((text) => new URL(text));
  expect(() => parseWith(schema, '"no URL"')).toThrow("a transform or a check in it threw");
});
