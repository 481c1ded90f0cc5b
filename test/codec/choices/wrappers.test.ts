import * as c from "pulljson/codec";
import { fromJsonSchema } from "pulljson/schema";
import { expect, test } from "vitest";
import { encode } from "../support.js";

/** Each has the JSON 5, or another scalar, and no properties that say so. */
const WRAPPERS = [
  [Object(5), "5"],
  [Object(5n), "5"],
  [Object(true), "true"],
  [Object("a"), '"a"'],
  ...(JSON.rawJSON ? [[JSON.rawJSON("5"), "5"]] : []),
];

test.each(WRAPPERS)("a choice does not take wrapper %# for an object", (value, json) => {
  const Empty = c.object({});
  const refusing = [
    c.union([Empty, c.int()]),
    c.firstOf([Empty, c.object({ a: c.int() })]),
    fromJsonSchema({ maximum: 1 }),
    fromJsonSchema({ format: "day" }, { formats: { day: c.date() } }),
  ];
  for (const codec of refusing) expect(encode(codec, value)).toMatch(/^TypeError: expected/);
  expect(encode(c.firstOf([Empty, c.unknown()]), value)).toBe(json);
});

test("a schema does not write what a toJSON gives without checking it", () => {
  expect(encode(fromJsonSchema({ maximum: 1 }), { toJSON: () => 5 })).toMatch(/^TypeError/);
});
