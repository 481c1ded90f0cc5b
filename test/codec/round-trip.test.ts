// What a codec writes, it reads, and what it reads, it writes.
import { RawNumber } from "pulljson";
import * as c from "pulljson/codec";
import { parseTree } from "pulljson/tree";
import { expect, test } from "vitest";
import { rawJson } from "../support/awkward-values.js";
import { encode } from "./support.js";

test.each([
  c.record(c.unknown()),
  c.record(c.string(), c.unknown()),
  c.map(c.string(), c.unknown()),
  c.object({}),
  c.object({ rawJSON: c.optional(c.string()) }, { unknown: "keep" }),
  c.union([c.int(), c.object({})]),
  c.firstOf([c.object({}), c.record(c.unknown())]),
])("a wrapper is not written as an object: %#", (codec) => {
  const boxes = [5, "a", true, 5n, Symbol()].map(Object);
  for (const wrapper of [rawJson("5"), new RawNumber("5"), parseTree("[5]"), ...boxes]) {
    expect(encode(codec, wrapper)).toMatch(/^TypeError: expected .* \(at the root\)$/);
  }
});
