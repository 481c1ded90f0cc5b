import { fromJsonSchema, toJsonSchema } from "pulljson/schema";
import { describe, expect, test } from "vitest";
import { decode, encode, failure, problems } from "../../../codec/support.js";
import { directed } from "./directed.js";

const id = { type: "integer", readOnly: true };
const ref = { $ref: "#/components/schemas/Id" };
const a = { type: "integer" };
const components = { schemas: { Id: id, Plain: a } };
const needs = (...names) => ({ required: names });

/** Checks that reading and writing both leave `expected` of a value. */
function leaves(codec, value, expected) {
  expect(decode(codec, JSON.stringify(value))).toEqual(expected);
  expect(problems(codec, JSON.stringify(value))).toEqual({ value: expected });
  expect(JSON.parse(encode(codec, value))).toEqual(expected);
}

describe.each([
  ["on the member", { properties: { id, a }, ...needs("id", "a") }],
  ["behind a $ref", { properties: { id: ref, a }, ...needs("id", "a") }],
  [
    "beside a $ref",
    {
      properties: { id: { $ref: "#/components/schemas/Plain", readOnly: true }, a },
      ...needs("id"),
    },
  ],
  [
    "in a choice with null",
    { properties: { id: { anyOf: [ref, { enum: [null] }] }, a }, ...needs("id") },
  ],
  ["in another part", { allOf: [{ properties: { a }, ...needs("id") }, { properties: { id } }] }],
  ["in a closed object", { properties: { id, a }, ...needs("id"), additionalProperties: false }],
  ["on a pattern", { properties: { a }, patternProperties: { "^i": id }, ...needs("id") }],
  ["around a choice", { properties: { id, a }, oneOf: [needs("id", "x"), needs("id", "a")] }],
  [
    "in an alternative",
    { ...needs("id"), anyOf: [needs("x"), { properties: { id, a }, ...needs("a") }] },
  ],
  ["beside a dependency", { properties: { id, a }, dependentRequired: { a: ["id"] } }],
  ["around a branch", { properties: { id, a }, if: needs("x"), else: needs("id") }],
  ["in a branch", { ...needs("id", "a"), if: needs("x"), else: { properties: { id } } }],
  [
    "under unevaluatedProperties",
    { allOf: [{ properties: { id, a } }], ...needs("id"), unevaluatedProperties: false },
  ],
  [
    "around a tag",
    {
      properties: { id },
      oneOf: [1, 2].map((tag) => ({ properties: { a: { enum: [tag] } }, ...needs("id", "a") })),
    },
  ],
])("readOnly %s", (_, schema) => {
  describe.each(["keep", "skip"])("with unknown: %s", (unknown) => {
    const of = (direction, given = schema) => directed(given, direction, { components, unknown });

    test("is dropped from a request, at any depth", () => {
      leaves(of("request"), { id: 7, a: 1 }, { a: 1 });
      leaves(of("request"), { a: 1 }, { a: 1 });
      const nested = of("request", { items: { additionalProperties: schema } });
      leaves(nested, [{ x: { id: 7, a: 1 } }], [{ x: { a: 1 } }]);
    });

    test("is required in a response", () => {
      leaves(of("response"), { id: 7, a: 1 }, { id: 7, a: 1 });
      expect(failure(of("response"), '{"a":1}')).toContain("missing");
    });

    test("is kept and not required with no direction", () => {
      leaves(of("either"), { id: 7, a: 1 }, { id: 7, a: 1 });
      leaves(of("either"), { a: 1 }, { a: 1 });
      expect(failure(of("either"), '{"id":"7","a":1}')).toBeTruthy();
    });
  });
});

const User = { properties: { name: {}, password: { type: "string", writeOnly: true } } };

test("writeOnly is dropped from a response, unchecked, and other members stay", () => {
  const user = { name: "Ada", password: 5, more: 1 };
  leaves(directed(User, "response"), user, { name: "Ada", more: 1 });
  expect(encode(directed(User, "response"), { password: new Map() })).toBe("{}");
  expect(failure(directed(User, "request"), JSON.stringify(user))).toContain("/password");
});

test("a mark around a choice reaches the members of members", () => {
  const owners = (item) => ({ properties: { owners: { items: item } } });
  const schema = {
    ...owners({ anyOf: [{ type: "object", properties: { id } }, { enum: [null] }] }),
    anyOf: [needs("x"), owners({ properties: { a }, ...needs("id"), additionalProperties: false })],
  };
  leaves(directed(schema, "request"), { owners: [{ id: 7, a: 1 }] }, { owners: [{ a: 1 }] });
  expect(failure(directed(schema, "request"), '{"owners":[{"b":1}]}')).toBeTruthy();
});

test("alternatives that differ in marked members may all fit", () => {
  const secret = { writeOnly: true };
  const schema = {
    properties: { password: secret, token: secret },
    oneOf: [needs("password"), needs("token")],
  };
  leaves(directed(schema, "response"), { token: "t" }, {});
  expect(failure(directed(schema, "request"), '{"password":1,"token":1}')).toContain(
    "more than one",
  );
});

test("a dropped member counts in reading, and not in writing", () => {
  const codec = directed({ ...User, minProperties: 1 }, "response");
  expect(decode(codec, '{"password":"x"}')).toEqual({});
  expect(encode(codec, { password: "x" })).toContain("at least 1 member");
});

test("fromJsonSchema keeps to the letter", () => {
  const codec = fromJsonSchema({ properties: { id }, ...needs("id") }, { unknown: "skip" });
  expect(failure(codec, "{}")).toContain("missing");
  leaves(codec, { id: 7 }, { id: 7 });
});

test("a member that is not required is not spelt as required", () => {
  const schema = { properties: { id, a }, ...needs("id", "a") };
  expect(toJsonSchema(directed(schema, "request")).required).toEqual(["a"]);
  expect(toJsonSchema(directed(schema, "response")).required).toEqual(["id", "a"]);
});

test("a not that forbids a marked member still means its presence", () => {
  const codec = directed({ properties: { id, a }, not: needs("id") }, "either");
  leaves(codec, { a: 1 }, { a: 1 });
  expect(failure(codec, '{"id":1}')).toContain('"id"');
});

describe("a later alternative of an anyOf", () => {
  const summary = { properties: { a } };
  const full = { properties: { a, password: { writeOnly: true } }, ...needs("b") };
  const user = { a: 1, b: 2, password: "secret" };
  const response = (anyOf, unknown) => directed({ anyOf }, "response", { unknown });

  test.each([
    ["the value", (schema) => schema, (value) => value],
    ["a member", (user) => ({ properties: { user } }), (user) => ({ user })],
    ["an element", (items) => ({ items }), (value) => [value]],
    ["a record", (it) => ({ additionalProperties: it }), (value) => ({ key: value })],
  ])("drops what the first does not know from %s, if it fits too", (_, around, wrap) => {
    for (const first of [around(summary), {}]) {
      const codec = response([first, around(full)]);
      leaves(codec, wrap(user), wrap({ a: 1, b: 2 }));
      leaves(codec, wrap({ password: "hint" }), wrap({ password: "hint" }));
    }
  });

  test("does so at any depth of a recursive schema", () => {
    const next = { $ref: "#/components/schemas/schema/anyOf/1" };
    const codec = response([summary, { properties: { ...full.properties, next } }]);
    leaves(codec, { next: { next: user } }, { next: { next: { a: 1, b: 2 } } });
  });

  test("does so where the choice is inside itself", () => {
    const next = { $ref: "#/components/schemas/schema" };
    const codec = response([
      { properties: { next } },
      { properties: { ...full.properties, next } },
    ]);
    const nested = (members) => ({ ...members, next: { ...members, next: members } });
    leaves(codec, nested(user), nested({ a: 1, b: 2 }));
  });

  test.each([{ properties: { id: a } }, needs("id"), { anyOf: [needs("x"), needs("id")] }])(
    "leaves a member that the first knows, as %j does",
    (first) => {
      const codec = directed({ anyOf: [first, { properties: { id } }] }, "request");
      leaves(codec, { id: 7 }, { id: 7 });
    },
  );

  test('declares no member under "skip", and drops from an object that is spared', () => {
    const later = { properties: { user: full, b: a } };
    leaves(response([summary, later], "skip"), { a: 1, b: 2, user }, { a: 1 });
    leaves(response([{}, later], "skip"), { user }, { user: { a: 1, b: 2 } });
  });
});

describe("a mark that the test of an alternative cannot see", () => {
  const requiring = { anyOf: [needs("id", "a"), needs("id", "b")] };

  test("counts if it is in a later choice", () => {
    const marking = { anyOf: [needs("x"), { properties: { id } }] };
    leaves(directed({ allOf: [requiring, marking] }, "request"), { a: 1 }, { a: 1 });
  });

  test("never makes a value vanish with no error", () => {
    const codec = directed(
      { ...requiring, if: needs("x"), else: { properties: { id } } },
      "request",
    );
    expect(failure(codec, '{"a":1}')).toContain('missing field "id"');
    expect(encode(codec, { a: 1 })).toContain('missing field "id"');
  });
});
