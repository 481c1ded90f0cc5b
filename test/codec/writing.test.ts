import { Encoder, RawNumber, readValue, stringify } from "pulljson";
import * as c from "pulljson/codec";
import { describe, expect, test } from "vitest";
import { thrown, utf8 } from "../support/tokens.js";
import { encode, everyWay } from "./support.js";

const Point = c.object({ x: c.int(), y: c.optional(c.renamed("Y", c.int())) });
const Shape = c.tagged("type", { dot: Point });
const Kept = c.object({ a: c.renamed("b", c.int()) }, { unknown: "keep" });
const Link = c.transform(c.string(), {
  decode: (text) => new URL(text),
  encode: (url) => url.href,
});
const writing = (write) => c.custom({ read: readValue, write });
const time = { seconds: 0, nanos: 0, offsetMinutes: 0 };

class Place {
  get x() {
    return 1;
  }
}

test.each([
  [c.array(c.float()), [-0, 1e21, 0.1], "[-0,1e+21,0.1]"],
  [c.float(32), 0.10000000149011612, "0.1"],
  [c.int(), -0, "0"],
  [
    c.tuple([c.int64(), c.uint64({ quoted: true })]),
    [-1n, 2n ** 63n],
    '[-1,"9223372036854775808"]',
  ],
  [c.rawNumber(), new RawNumber("1.50"), "1.50"],
  [c.date(), new Date(0), '"1970-01-01T00:00:00.000Z"'],
  [
    c.timestamp(),
    { seconds: 0, nanos: 5000, offsetMinutes: -90 },
    '"1969-12-31T22:30:00.000005-01:30"',
  ],
  [c.bytes(), Uint8Array.of(251, 255), '"+/8="'],
  [c.raw(), utf8("[ 1.0 ]"), "[1.0]"],
  [Point, { y: undefined, other: 1, x: 2 }, '{"x":2}'],
  [Point, new Place(), '{"x":1}'],
  [c.object({ a: c.withDefault(c.int(), () => 1) }), {}, "{}"],
  [Kept, { z: [1], a: 1, none: undefined }, '{"b":1,"z":[1]}'],
  [Shape, { x: 1, type: "dot" }, '{"type":"dot","x":1}'],
  [c.tagged("t", { a: c.object({ t: c.literal("a") }) }), { t: "a" }, '{"t":"a"}'],
  [
    c.array(c.union([Link, Point, c.literal(null)])),
    [new URL("a:b"), { x: 1 }, null],
    '["a:b",{"x":1},null]',
  ],
  [c.array(c.union([c.int64(), c.boolean(), Point])), [1n, true, new Place()], '[1,true,{"x":1}]'],
])("case %# is written", (codec, value, json) => {
  expect(encode(codec, value)).toBe(json);
});

test.each([
  [c.string(), 1, "TypeError: expected a string, got 1 (at the root)"],
  [
    c.array(c.string()),
    ["\ud800"],
    "RangeError: a string has a lone surrogate; the allowLoneSurrogates option writes it (at /0)",
  ],
  [c.boolean(), 0, "TypeError: expected a boolean, got 0 (at the root)"],
  [c.oneOf(["a", 1]), "1", 'TypeError: expected "a" or 1, got "1" (at the root)'],
  [
    c.record(c.float()),
    { "a/b": Number.NaN },
    "RangeError: expected a finite number, got NaN (at /a~1b)",
  ],
  [c.float(32), 1e39, "RangeError: expected a finite 32-bit float, got 1e+39 (at the root)"],
  [c.float(32), "1", 'TypeError: expected a finite 32-bit float, got "1" (at the root)'],
  [c.uint(8), -1, "RangeError: expected an integer from 0 to 255, got -1 (at the root)"],
  [c.int64(), 1, "TypeError: expected a signed 64-bit integer as a bigint, got 1 (at the root)"],
  [
    c.uint64(),
    -1n,
    "RangeError: expected an unsigned 64-bit integer as a bigint, got -1 (at the root)",
  ],
  [c.rawNumber(), 1, "TypeError: expected a RawNumber, got 1 (at the root)"],
  [c.date(), 0, "TypeError: expected a Date, got 0 (at the root)"],
  [
    c.date(),
    new Date(Number.NaN),
    "RangeError: expected a valid time in the years 0 to 9999 (at the root)",
  ],
  [
    c.timestamp(),
    { ...time, seconds: 3e11 },
    "RangeError: expected a valid time in the years 0 to 9999 (at the root)",
  ],
  [
    c.timestamp(),
    { ...time, nanos: -1 },
    "RangeError: expected nanos to be an integer from 0 to 999999999, got -1 (at the root)",
  ],
  [c.timestamp(), null, "TypeError: expected a timestamp, got null (at the root)"],
  [c.bytes(), "", 'TypeError: expected a Uint8Array, got "" (at the root)'],
  [c.raw(), "1", 'TypeError: expected a Uint8Array of JSON, got "1" (at the root)'],
  [c.tuple([c.int()]), [1, 2], "TypeError: expected 1 element, got 2 (at the root)"],
  [c.array(c.int()), "", 'TypeError: expected an array, got "" (at the root)'],
  [c.record(c.int()), new Map(), "TypeError: expected an object, got [object Map] (at the root)"],
  [c.array(Point), [[]], "TypeError: expected an object, got [object Array] (at /0)"],
  [c.object({ a: c.boolean() }), {}, "TypeError: expected a boolean, got undefined (at /a)"],
  [
    c.object({ a: c.renamed("", c.boolean()) }),
    { a: null },
    "TypeError: expected a boolean, got null (at /)",
  ],
  [Kept, { a: 1, b: 2 }, "TypeError: a renamed field has this name (at /b)"],
  [
    Kept,
    { a: 1, z: [{ y: Infinity }] },
    "RangeError: expected a finite number, got Infinity (at /z/0/y)",
  ],
  [c.unknown(), undefined, "TypeError: expected a JSON value, got undefined (at the root)"],
  [Shape, { type: "arc" }, 'TypeError: expected "dot", got "arc" (at /type)'],
  [Shape, null, "TypeError: expected an object, got null (at the root)"],
  [
    c.union([c.string(), c.int()]),
    undefined,
    "TypeError: expected a number or a string, got undefined (at the root)",
  ],
  [c.array(writing(() => {})), [1], "TypeError: write must write one whole value (at /0)"],
  [
    c.array(writing(c.array(c.boolean()).write)),
    [[1]],
    "TypeError: expected a boolean, got 1 (at /0/0)",
  ],
])("case %# is refused", (codec, value, error) => {
  expect(encode(codec, value)).toBe(error);
});

test("unknown writes as stringify does", () => {
  const value = {
    a: [undefined, new Date(0), 1n],
    b: () => {},
    omitted: { toJSON() {} },
    keys: [{ toJSON: (key) => key }, { toJSON() {} }, { name: { toJSON: (key) => key } }],
    own: new RawNumber("1.0"),
    c: Object.assign(new Place(), { d: [1] }),
  };
  expect(encode(c.unknown(), value, { indent: 2 })).toBe(stringify(value, { indent: 2 }));
  expect(encode(c.unknown(), { a: new Set() })).toBe(
    "TypeError: expected a JSON value, got [object Set] (at /a)",
  );
});

test("an object takes its fields from an instance of any class that is not a collection", () => {
  const Failure = c.tagged("name", { RangeError: c.object({ message: c.string() }) });
  expect(encode(Failure, new RangeError("no"))).toBe('{"name":"RangeError","message":"no"}');
  const Link = c.object({ href: c.optional(c.string()) });
  expect(encode(Link, new URL("a:b"))).toBe('{"href":"a:b"}');
  for (const value of [
    [],
    new Map(),
    new Date(0),
    Promise.resolve({}),
    new Uint8Array(1),
    "",
    null,
  ]) {
    expect(encode(Link, value)).toMatch(/^TypeError: expected an object/);
  }
});

test("names follow the encoder's options", () => {
  const codec = c.object({ "<": c.int(), "\ud800": c.optional(c.int()) });
  expect(encode(codec, { "<": 1 }, { escapeHtml: true })).toBe('{"\\u003c":1}');
  expect(encode(codec, { "<": 1, "\ud800": 2 }, { allowLoneSurrogates: true })).toBe(
    '{"<":1,"\\ud800":2}',
  );
  expect(encode(codec, { "<": 1, "\ud800": 2 })).toMatch(/^RangeError/);
});

test.each([0, 1])(
  "write works wherever the encoder is, and is all or nothing (indent %i)",
  (indent) => {
    const { value } = everyWay(c.array(Point), ({ write }) => {
      const encoder = new Encoder({ indent, multipleValues: true });
      write(encoder, []);
      encoder.startObject();
      expect(() => write(encoder, [])).toThrow("cannot write a value here");
      encoder.writeName("a");
      expect(() => write(encoder, [...Array(500).fill({ x: 1 }), {}])).toThrow("(at /500/x)");
      write(encoder, [{ x: 1 }]);
      encoder.endObject();
      return encoder.toString();
    });
    expect(value).toBe(`[]\n${JSON.stringify({ a: [{ x: 1 }] }, null, indent)}\n`);
    expect(() => Point.write({}, { x: 1 })).toThrow("encoder must be an Encoder");
  },
);

test("what encode or write throws is the cause, and what a getter throws passes unchanged", () => {
  const cause = new RangeError("no");
  const refuse = () => {
    throw cause;
  };
  for (const item of [writing(refuse), c.transform(c.int(), { decode: refuse, encode: refuse })]) {
    const { error } = everyWay(c.array(item), (form) => form.encode([1]));
    expect(error).toMatchObject({ name: "RangeError", message: "no (at /0)", cause });
  }
  expect(thrown(() => Point.encode(Object.defineProperty({}, "x", { get: refuse })))).toBe(cause);
});

describe("recursion", () => {
  const List = c.object({ next: c.optional(c.lazy(() => List)) });
  const Copied = c.transform(c.object({ next: c.lazy(() => Copied) }), {
    decode: (it) => it,
    encode: (it) => ({ ...it }),
  });
  const ByHand = c.object({ next: writing((encoder, value) => ByHand.write(encoder, value)) });
  const list = (depth) => Array.from({ length: depth - 1 }).reduce((next) => ({ next }), {});

  test.each([List, Copied, ByHand, c.unknown()])(
    "a cycle is a TypeError where it closes",
    (codec) => {
      const value = { next: { next: {} } };
      value.next.next.next = value.next;
      for (const maxDepth of [5, 1000, Infinity]) {
        expect(encode(codec, value, { maxDepth })).toBe(
          "TypeError: cannot write a cycle (at /next/next/next)",
        );
      }
    },
  );

  test("a value may appear twice", () => {
    const shared = list(40);
    expect(encode(c.array(List), [shared, shared])).toBe(JSON.stringify([shared, shared]));
  });

  test("depth is limited by maxDepth", () => {
    expect(encode(List, list(3), { maxDepth: 2 })).toBe(
      "RangeError: nesting is deeper than 2; the maxDepth option raises the limit (at /next/next)",
    );
    expect(encode(List, list(1001))).toMatch(/^RangeError: nesting is deeper than 1000;/);
  });

  const Wrapped = c.transform(c.object({ inner: c.lazy(() => Mixed) }), {
    decode: ({ inner }) => inner,
    encode: (inner) => ({ inner }),
  });
  const Mixed = c.nullable(
    c.union([
      c.tuple([c.int(), c.record(c.array(Wrapped))]),
      c.tagged("t", {
        a: c.object(
          { no: c.optional(c.int()), next: c.renamed("n", Wrapped) },
          { unknown: "keep" },
        ),
      }),
    ]),
  );
  const mixed = (rounds, last = null) =>
    Array.from({ length: rounds }).reduce(
      (next) => [1, { r: [{ t: "a", next, kept: [{ u: undefined }, undefined], f() {} }, null] }],
      last,
    );
  const mixedJson = (rounds) =>
    `${'[1,{"r":[{"inner":{"t":"a","n":{"inner":'.repeat(rounds)}null${'},"kept":[{},null]}},{"inner":null}]}]'.repeat(rounds)}`;

  test("no depth needs the call stack", { tags: "slow" }, () => {
    const options = { maxDepth: Infinity };
    expect(encode(Mixed, mixed(3000), options)).toBe(mixedJson(3000));
    const deep = `${"[".repeat(20_000)}${"]".repeat(20_000)}`;
    expect(encode(c.unknown(), c.unknown().decode(deep, options), options)).toBe(deep);
  });

  test("deep values are indented, and their errors placed, as shallow ones are", () => {
    const indented = JSON.stringify(JSON.parse(mixedJson(10)), null, 1);
    expect(encode(Mixed, mixed(10), { indent: 1 })).toBe(indented);
    const pointer = "/1/r/0/inner/n/inner".repeat(7);
    expect(encode(Mixed, mixed(7, ["1", {}]))).toContain(`got "1" (at ${pointer}/0)`);
    expect(encode(Mixed, mixed(7, { t: "a", next: null, n: 1 }))).toBe(
      `TypeError: a renamed field has this name (at ${pointer}/n)`,
    );
  });
});
