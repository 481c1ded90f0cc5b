import { readValue, writeValue } from "pulljson";
import * as c from "pulljson/codec";
import { toStandardSchema } from "pulljson/schema";
import { expect, test } from "vitest";
import { encode } from "../support.js";

test("a compiled codec keeps its other properties", () => {
  const User = c.object({ id: c.int() });
  const compiled = c.compile(toStandardSchema(User));
  expect(compiled["~standard"].validate({ id: 1 })).toEqual({ value: { id: 1 } });
  expect(compiled.fields).toBe(User.fields);
  expect(compiled.decode).not.toBe(User.decode);
});

test("a hand-written codec keeps its own decode, or gains one", () => {
  const methods = { read: readValue, write: writeValue };
  expect(c.compile({ ...c.custom(methods), decode: () => "own" }).decode("1")).toBe("own");
  expect(c.compile(methods).decode("1")).toBe(1);
});

test("toJSON is refused before a bad field, compiled or not", () => {
  const Open = c.object({ id: c.int() }, { unknown: "keep" });
  expect(encode(Open, { id: "x", toJSON() {} })).toContain("has toJSON");
  expect(encode(Open, { id: 1, toJSON: 2 })).toBe('{"id":1,"toJSON":2}');
});
