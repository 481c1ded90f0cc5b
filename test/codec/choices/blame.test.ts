import * as c from "pulljson/codec";
import { fromJsonSchema } from "pulljson/schema";
import { expect, test } from "vitest";
import { encode, everyWay, failure } from "../support.js";

function orders(items) {
  if (items.length <= 1) return [items];
  return items.flatMap((item) =>
    orders(items.filter((other) => other !== item)).map((rest) => [item, ...rest]),
  );
}

const rotations = (items) => items.map((_, at) => [...items.slice(at), ...items.slice(0, at)]);

/** The pointers of the errors for an object, with each member first, and with white space. */
function blamed(codec, value, wrap = (it) => it) {
  const lines = rotations(Object.entries(value)).flatMap((entries) =>
    [0, 2].map((indent) => {
      const json = JSON.stringify(wrap(Object.fromEntries(entries)), null, indent);
      const { value } = everyWay(codec, (form) => c.tryDecode(form, json).errors);
      return value
        .map(({ pointer, reason }) => pointer || reason)
        .sort()
        .join();
    }),
  );
  return [...new Set(lines)];
}

const A = c.object({ k: c.literal("a"), n: c.optional(c.string()) });
const B = c.object({ k: c.literal("b") });
const Wide = c.object({ k: c.oneOf(["b", "c"]), x: c.int(), y: c.int() });
const Point = c.object({ x: c.int(), y: c.int(), z: c.int() });
const Failure = c.object({ error: c.string() });

test.each([
  ["a tag", A, B, { n: 5, k: "a" }, "/n"],
  ["a tag, against more members", A, Wide, { n: 5, k: "a", x: 1, y: 2 }, "/n"],
  ["the tag of a variant", c.tagged("k", [A]), c.tagged("k", [B]), { n: 5, k: "a" }, "/n"],
  ["a tag inside wrappers", c.lazy(() => c.refine(A, Boolean, "")), B, { n: 5, k: "a" }, "/n"],
  ["its members, despite a constant", Wide, Failure, { k: "d", x: 1, y: 2 }, "/k"],
  ["its members, against a record", Point, c.record(c.string()), { x: 1, y: 2, z: "", w: 1 }, "/z"],
  ["a member that it knows", Failure, Point, { error: 1, w: 1 }, "/error"],
  ["failing only its last check", c.refine(B, () => false, "no"), A, { k: "b" }, "no"],
])("the alternative that was meant is known by %s", (_, meant, other, value, pointer) => {
  for (const pair of orders([meant, other])) {
    expect(blamed(c.firstOf(pair), value)).toEqual([pointer]);
  }
});

test("alternatives may differ only deep inside", () => {
  for (const pair of orders([A, B])) {
    const codec = c.firstOf(pair.map((it) => c.object({ list: c.array(c.lazy(() => it)) })));
    expect(blamed(codec, { n: 5, k: "a" }, (it) => ({ list: [it] }))).toEqual(["/list/0/n"]);
  }
});

test("tuples are known by their constants and their length", () => {
  const named = [c.tuple([c.literal("a"), c.string()]), c.tuple([c.literal("b"), c.int()])];
  const sized = [c.tuple([c.int()]), c.tuple([c.int(), c.string({ minLength: 1 })])];
  for (const pair of orders(named)) expect(failure(c.firstOf(pair), '["a",1]')).toMatch("at /1");
  for (const pair of orders(sized)) expect(failure(c.firstOf(pair), '[1,""]')).toMatch("character");
});

test("a hand-written alternative is judged by the depth of its error", () => {
  const byHand = (codec) => c.custom({ read: codec.read, write: codec.write });
  for (const pair of orders([byHand(c.array(c.int())), Failure])) {
    expect(blamed(c.firstOf(pair), { error: 1 })).toEqual(["/error"]);
  }
});

test.each(["anyOf", "oneOf"])("%s blames the alternative that was meant", (keyword) => {
  const schemas = [
    { properties: { k: { const: "a" }, n: { type: "string" } } },
    { properties: { k: { const: "b" } } },
    { required: ["other"] },
  ];
  for (const alternatives of orders(schemas)) {
    expect(blamed(fromJsonSchema({ [keyword]: alternatives }), { n: 5, k: "a" })).toEqual(["/n"]);
  }
});

test("a number serves as a schema's tag too", () => {
  const schemas = [
    { properties: { k: { const: 1 }, n: { type: "string" } } },
    { properties: { k: { const: 2 }, n: { type: "integer" } } },
    { required: ["other"] },
  ];
  for (const anyOf of orders(schemas)) {
    expect(blamed(fromJsonSchema({ anyOf }), { n: 5, k: 1 })).toEqual(["/n"]);
  }
});

test("in writing too, a tag says which alternative was meant", () => {
  const Late = c.object({ n: c.string(), k: c.literal("a") });
  for (const meant of [A, Late, c.lazy(() => c.refine(Late, Boolean, "")), c.tagged("k", [Late])]) {
    for (const pair of orders([meant, c.object({ n: c.int(), k: c.literal("b") })])) {
      expect(encode(c.firstOf(pair), { n: 5, k: "a" })).toMatch("(at /n)");
    }
  }
});
