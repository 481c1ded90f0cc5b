import { spawnSync } from "node:child_process";
import { RawNumber } from "pulljson";
import * as c from "pulljson/codec";
import { fromJsonSchema, toJsonSchema, toStandardSchema } from "pulljson/schema";
import { expect, test } from "vitest";

const validate = (codec, value) => toStandardSchema(codec)["~standard"].validate(value);
const target = "draft-07";

const User = c.object({ id: c.int64(), at: c.date(), tags: c.array(c.string({ minLength: 1 })) });

test("it is still the codec, and leaves that unchanged", () => {
  const Standard = toStandardSchema(User);
  expect(Standard["~standard"]).toMatchObject({ version: 1, vendor: "pulljson" });
  expect(User).not.toHaveProperty("~standard");
  expect(Standard.fields).toBe(User.fields);
  expect(toJsonSchema(c.compile(Standard))).toEqual(toJsonSchema(User));
  expect(toStandardSchema(c.int64()).decode("1")).toBe(1n);
});

test("validate takes the JSON form, and gives the codec's value", () => {
  for (const id of [7, 7n, "7", new RawNumber("7.0")]) {
    expect(validate(User, { id, at: "1970-01-01T00:00:00Z", tags: [], more: undefined })).toEqual({
      value: { id: 7n, at: new Date(0), tags: [] },
    });
  }
});

test("each error is an issue", () => {
  expect(validate(User, { id: 1.5, tags: ["a", ""] })).toEqual({
    issues: [
      { path: ["id"], message: "expected a signed 64-bit integer, found 1.5" },
      { path: ["tags", 1], message: 'expected at least 1 character, found ""' },
      { path: ["at"], message: 'missing field "at"' },
    ],
  });
});

test("so is whatever a hand-written codec throws", () => {
  const codec = c.custom({ read: (decoder) => new URL(decoder.read().parsedString()), write() {} });
  expect(validate(codec, "no")).toEqual({ issues: [{ message: "Invalid URL", path: [] }] });
});

test("a value with no JSON is an issue too", () => {
  const cycle = { a: [] };
  cycle.a.push(cycle);
  const getter = {
    get a() {
      throw new Error("no");
    },
  };
  const issueFor = (value) => validate(c.unknown(), value).issues;
  expect(issueFor(undefined)).toEqual([
    { message: "expected a JSON value, got undefined", path: [] },
  ]);
  expect(issueFor({ a: [Number.NaN] })).toEqual([
    { message: "expected a JSON value, got NaN", path: ["a", 0] },
  ]);
  for (const value of [cycle, getter, new Map(), Symbol(), () => {}, "\ud800"])
    expect(issueFor(value)).toHaveLength(1);
});

test.each([
  ["int", c.int()],
  ["int64", c.int64()],
  ["uint64", c.uint64({ minimum: 1 })],
  ["bigint", c.lazy(() => c.nullable(c.bigint()))],
  ["a schema's integer", fromJsonSchema({ type: ["integer", "string"] })],
  ["a schema's int64", fromJsonSchema({ anyOf: [{ format: "int64" }, { maximum: 0 }] })],
])("an unsafe number is an issue for %s", (name, id) => {
  const codec = c.compile(c.array(c.object({ id, size: c.float(), any: c.unknown() })));
  const item = (id) => ({ id, size: 2 ** 60, any: 2 ** 60 });
  const message =
    "the number 9007199254740992 is outside the safe range, so it may have been rounded";
  expect(validate(codec, [item(1), item(2 ** 53)])).toEqual({
    issues: [{ message, path: [1, "id"] }],
  });
  const exact = name === "int" ? 1 : 2n ** 53n;
  expect(validate(codec, [item(exact)])).toEqual({ value: [item(exact)] });
});

test("input is the read side, and output the write side", () => {
  const codec = c.object({ size: c.withDefault(c.int(), () => 0), id: c.int64() });
  const { input, output } = toStandardSchema(codec)["~standard"].jsonSchema;
  expect(input({ target })).toEqual(toJsonSchema(codec, { target }));
  expect(output({ target })).toEqual(toJsonSchema(codec, { target, side: "write" }));
  expect(() => input({ target: "draft-04" })).toThrow(RangeError);
});

test.each([
  c.date(),
  c.bytes(),
  c.int64({ quoted: true }),
  c.set(c.int()),
  c.map(c.string(), c.int()),
  c.object({ a: c.renamed("b", c.int()) }),
  c.transform(c.int(), { decode: String, encode: Number }),
  fromJsonSchema({ items: { format: "date-time" } }, { formats: { "date-time": c.date() } }),
])("output throws where values are not JSON (%#)", (codec) => {
  const { input, output } = toStandardSchema(c.array(codec))["~standard"].jsonSchema;
  expect(input({ target }).type).toBe("array");
  expect(() => output({ target })).toThrow("whose values are not JSON (at /*)");
});

test("it can be the callback of map", () => {
  const [Mapped] = [c.int()].map(toStandardSchema);
  expect(Mapped["~standard"].validate(1)).toEqual({ value: 1 });
});

test("its types are those of the standard", { tags: "slow" }, () => {
  const tsc = "node_modules/typescript/bin/tsc --strict --exactOptionalPropertyTypes --noEmit";
  const rest = "--skipLibCheck --target es2022 --module nodenext test/schema/types.ts";
  const { stdout, status } = spawnSync(process.execPath, `${tsc} ${rest}`.split(" "));
  expect([`${stdout}`, status]).toEqual(["", 0]);
});
