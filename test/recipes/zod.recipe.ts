import { parseWith } from "pulljson/codec";
import { expect, test } from "vitest";
import * as z from "zod";
import { User } from "../../generated/recipes/zod.js";

const userWith = (id) => parseWith(User, `{"id": ${id}, "name": "a"}`);

test.each([7n, 2n ** 53n, 2n ** 63n - 1n, -(2n ** 63n)])("the id %s is an exact bigint", (id) => {
  expect(userWith(id)).toEqual({ value: { id, name: "a" } });
});

test.each(["9223372036854775808", "9007199254740993.0", "true", '""', "null"])(
  "the id %s is refused at its place",
  (id) => expect(userWith(id).errors).toMatchObject([{ pointer: "/id", column: 8 }]),
);

test("an id is required, and checked in encoding too", () => {
  expect(parseWith(User, '{"name": "a"}').errors).toHaveLength(1);
  expect(z.encode(User, { id: 7n, name: "a" })).toEqual({ id: 7n, name: "a" });
  expect(z.safeEncode(User, { id: 2n ** 63n, name: "a" }).success).toBe(false);
});

test.each(["input", "output"])("the JSON Schema of the %s has the id as an integer", (io) => {
  const { properties, required } = z.toJSONSchema(User, { io });
  expect([properties.id, required]).toEqual([{ type: "integer", format: "int64" }, ["id", "name"]]);
});

test("the page's warnings hold", () => {
  const coerced = parseWith(z.array(z.coerce.bigint()), '[true, "", 9007199254740993.0]');
  expect(coerced).toEqual({ value: [1n, 0n, 9007199254740992n] });
  expect(parseWith(z.number(), "9007199254740993").errors).toHaveLength(1);
});
