import Ajv from "ajv";
import { type } from "arktype";
import { JsonError } from "pulljson";
import { parseWith, placeIssues } from "pulljson/codec";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import * as z from "zod";
import { chunked, utf8 } from "../support/tokens.js";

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
