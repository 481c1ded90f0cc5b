// Rows of the manual's table of differences, each checked against protobuf-es itself.
import { create, fromJsonString } from "@bufbuild/protobuf";
import {
  AnySchema,
  DurationSchema,
  FieldMaskSchema,
  TimestampSchema,
  ValueSchema,
} from "@bufbuild/protobuf/wkt";
import { fromJson, toJson } from "pulljson/protojson";
import { expect, test } from "vitest";
import { Modern, registry } from "../support/messages.js";
import { thrown } from "../support/tokens.js";

const theirs = (schema, json) => fromJsonString(schema, json, { registry });
const ours = (schema, json) => fromJson(schema, json, { registry });
const nested = (depth) => "[".repeat(depth) + "]".repeat(depth);

test.each([
  ["a type URL with no slash", AnySchema, '{"@type":"sample.Modern"}'],
  ["an empty path", FieldMaskSchema, '"a,,b"'],
  ["a day that the month lacks", TimestampSchema, '"2023-02-30T00:00:00Z"'],
  ["text after a duration", DurationSchema, '"1sx"'],
])("only protobuf-es reads %s", (_, schema, json) => {
  expect(theirs(schema, json).$typeName).toBe(schema.typeName);
  expect(() => ours(schema, json)).toThrow(SyntaxError);
});

test.each([
  ["a tenth digit that is zero", TimestampSchema, '"2000-01-01T00:00:00.1234567890Z"'],
  ["a Value 100 deep", ValueSchema, nested(100)],
  ["a null message beside a set oneof", Modern, '{"text":"a","boxed":null}'],
])("only pulljson reads %s", (_, schema, json) => {
  expect(ours(schema, json).$typeName).toBe(schema.typeName);
  expect(() => theirs(schema, json)).toThrow();
});

test.each([
  ["a tenth digit that is not zero", TimestampSchema, '"2000-01-01T00:00:00.1234567891Z"'],
  ["a Value 101 deep", ValueSchema, nested(101)],
])("both refuse %s", (_, schema, json) => {
  expect(() => ours(schema, json)).toThrow(SyntaxError);
  expect(() => theirs(schema, json)).toThrow();
});

test("only pulljson keeps the host of a type URL", () => {
  const json = '{"@type":"example.com/sample.Modern"}';
  expect(ours(AnySchema, json).typeUrl).toBe("example.com/sample.Modern");
  expect(theirs(AnySchema, json).typeUrl).toBe("type.googleapis.com/sample.Modern");
});

test.each(["sample.Modern", "example.com/"])("no registry is advised for the URL %s", (typeUrl) => {
  const any = create(AnySchema, { typeUrl });
  for (const fail of [
    () => ours(AnySchema, `{"@type":"${typeUrl}"}`),
    () => toJson(AnySchema, any, { registry }),
  ]) {
    const { option, message } = thrown(fail);
    expect([option, message]).toEqual([undefined, expect.stringContaining("a slash and a name")]);
  }
});
