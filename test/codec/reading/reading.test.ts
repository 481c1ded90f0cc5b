import { Decoder, JsonError, Kind, parse, RawNumber, readValue, writeValue } from "pulljson";
import * as c from "pulljson/codec";
import { describe, expect, test, vi } from "vitest";
import { TUNINGS, withTuning } from "../../support/kernel.js";
import { chunked, endless, thrown, utf8 } from "../../support/tokens.js";
import { decode, everyWay, failure } from "../support.js";

const Point = c.object({ x: c.int(), y: c.optional(c.int()) });
const Shape = c.tagged("type", {
  dot: Point,
  line: c.object({ to: Point }, { unknown: "reject" }),
});

test.each([
  [c.string(), '"a\\u00e9"', "aé"],
  [c.boolean(), "false", false],
  [c.literal(null), "null", null],
  [c.literal(0), "-0.0", 0],
  [c.oneOf(["a", 100]), "1e2", 100],
  [c.float(), "-0", -0],
  [c.float(), "1.00000000000000000000000000001e-300", 1e-300],
  [c.float(32), "1.00000005960464478", 1.0000001192092896],
  [c.int(), "-0", 0],
  [c.int(), "-0.0", 0],
  [c.int(8), "-1.28e2", -128],
  [c.uint(), "9007199254740991.000", 2 ** 53 - 1],
  [c.int64(), '"-9223372036854775808"', -(2n ** 63n)],
  [c.uint64({ quoted: true }), "18446744073709551615", 2n ** 64n - 1n],
  [c.bigint(), '"\\u0031e30"', 10n ** 30n],
  [c.rawNumber(), "1.50", new RawNumber("1.50")],
  [c.date(), '"1969-12-31T23:59:59.9999Z"', new Date(-1)],
  [
    c.timestamp(),
    '"1970-01-01T01:00:00.000000001+01:00"',
    { seconds: 0, nanos: 1, offsetMinutes: 60 },
  ],
  [c.array(c.bytes()), '["+/8=","-_8"]', [Uint8Array.of(251, 255), Uint8Array.of(251, 255)]],
  [c.unknown(), "[9007199254740993,1e20]", [9007199254740993n, 1e20]],
  [c.unknown({ numbers: "number" }), "[1e999]", [Infinity]],
  [c.unknown({ numbers: "raw" }), '{"a":1.0}', { a: new RawNumber("1.0") }],
  [c.raw(), '[ 1.0, "é" ]', utf8('[ 1.0, "é" ]')],
  [c.record(c.int()), '{"a":1,"a":2}', { a: 2 }],
  [Point, '{"z":[{"x":2}],"z":1,"\\u0078":1}', { x: 1 }],
  [Shape, '{"to":{"x":1,"type":"dot"},"type":"line"}', { type: "line", to: { x: 1 } }],
  [c.nullable(c.nullable(c.int())), "null", null],
])("case %# is read", (codec, json, value) => {
  expect(decode(codec, json)).toStrictEqual(value);
});

test.each([
  [c.string(), "1", "unexpected-kind 1:1: expected string, found number"],
  [c.array(c.boolean()), "[true,\n0]", "unexpected-kind 2:1: expected bool, found number (at /1)"],
  [
    c.array(c.nullable(c.int())),
    "[{}]",
    "unexpected-kind 1:2: expected null or number, found { (at /0)",
  ],
  [c.array(Point), "[[]]", "unexpected-kind 1:2: expected {, found [ (at /0)"],
  [c.literal("a"), '"b"', 'invalid-value 1:1: expected "a", found "b"'],
  [
    c.oneOf([..."0123456789"].map(Number)),
    "1e999",
    "invalid-value 1:1: expected 0, 1, 2, 3, 4, 5, 6, 7 or 2 others, found 1e999",
  ],
  [c.float(), "1e999", "out-of-range 1:1: expected a 64-bit float, found 1e999"],
  [c.float(32), "1e39", "out-of-range 1:1: expected a 32-bit float, found 1e39"],
  [c.uint(8), "256", "out-of-range 1:1: expected an integer from 0 to 255, found 256"],
  [c.int(8), "1.5", "invalid-value 1:1: expected an integer from -128 to 127, found 1.5"],
  [c.uint64(), '"-1"', 'out-of-range 1:1: expected an unsigned 64-bit integer, found "-1"'],
  [c.int64(), '"0x1"', 'invalid-value 1:1: expected a signed 64-bit integer, found "0x1"'],
  [
    c.bigint(),
    "1e10000",
    "out-of-range 1:1: expected an integer of up to 10,000 digits, found 1e10000",
  ],
  [
    c.date(),
    '"2023-02-29T00:00:00Z"',
    'invalid-value 1:1: expected an RFC 3339 time, found "2023-02-29T00:00:00Z"',
  ],
  [c.bytes(), '"AQ="', "invalid-value 1:1: expected base64, found a string of 3 characters"],
  [
    c.unknown(),
    "1e999",
    'out-of-range 1:1: a number is too large; the numbers option keeps it if set to "raw"',
  ],
  [c.tuple([c.int(), c.int()]), "[1]", "invalid-value 1:1: expected 2 elements, found 1"],
  [c.tuple([c.int()]), "[1,2]", "invalid-value 1:4: expected 1 element, found more (at /1)"],
  [c.array(Point), '[{"y":1}]', 'invalid-value 1:2: missing field "x" (at /0)'],
  [Point, '{"x":1,"x":1}', 'duplicate-name 1:8: duplicate name "x" (at /x)'],
  [Point, '{"x":1,"y":null}', "unexpected-kind 1:12: expected number, found null (at /y)"],
  [Shape, '{"x":1}', 'invalid-value 1:1: missing tag "type"'],
  [
    Shape,
    '{"x":1,"type":"arc"}',
    'invalid-value 1:15: expected "dot" or "line", found "arc" (at /type)',
  ],
  [Shape, '{"type":[]}', "unexpected-kind 1:9: expected string, found [ (at /type)"],
  [Shape, '{"type":"dot","type":"dot"}', 'duplicate-name 1:15: duplicate name "type" (at /type)'],
  [Shape, '{"a":1,"type":"line"}', 'invalid-value 1:2: unknown member "a" (at /a)'],
  [c.tagged("t", {}), '{"t":"a"}', 'invalid-value 1:6: expected no tag at all, found "a" (at /t)'],
  [c.union([c.string(), Point]), "1", "unexpected-kind 1:1: expected string or {, found number"],
  [
    c.object({ a: c.renamed("b", c.int()) }, { unknown: "keep" }),
    '{"b":1,"a":2}',
    'invalid-value 1:8: cannot keep "a": a renamed field has that key (at /a)',
  ],
])("case %# is refused", (codec, json, error) => {
  expect(failure(codec, json)).toBe(error);
});

test.each(["1.0000000000000001", "1e-400", "9007199254740992", "4503599627370496.5"])(
  "%s does not round to an integer",
  (json) => {
    expect(failure(c.int(), json)).toContain("expected an integer");
  },
);

test.each(["1e-400", "1.0000000000000000001", "9007199254740993.5"])(
  "the fraction %s is invalid for an integer, though its nearest double is one",
  (json) => {
    for (const codec of [c.int(), c.uint64()])
      expect(failure(codec, json)).toMatch(/^invalid-value/);
  },
);

test("decode takes exactly one value, however short the input", () => {
  const code = (json) => everyWay(c.int(), (form) => form.decode(utf8(json))).error?.code;
  expect(["", " ", "1 2", "1,", "1 \0", "1\r\n", "\ufeff1"].map(code)).toEqual([
    "unexpected-eof",
    "unexpected-eof",
    "expected-eof",
    "expected-eof",
    "expected-eof",
    undefined,
    undefined,
  ]);
  expect(everyWay(Point, (form) => form.decode(Buffer.from('{"x":1}', "utf16le")))).toEqual({
    value: { x: 1 },
  });
});

test("read takes the next value wherever it is, and leaves one of the wrong kind", () => {
  const { value } = everyWay(Point, ({ read }) => {
    const decoder = new Decoder('{"a":[{"x":1},{"x":2},7]}');
    for (let count = 0; count < 3; count++) decoder.read();
    const first = read(decoder);
    decoder.peek();
    return [
      first,
      read(decoder),
      decoder.pointer(),
      thrown(() => read(decoder)).code,
      decoder.read().int(),
    ];
  });
  expect(value).toEqual([{ x: 1 }, { x: 2 }, "/a/1", "unexpected-kind", 7]);
  expect(() => Point.read("{}")).toThrow("decoder must be a Decoder");
});

test("fields nest in any order, and come in the order declared", () => {
  const steps = [c.optional, (it) => c.withDefault(it, () => []), (it) => c.renamed("A", it)];
  for (const order of ["012", "021", "102", "120", "201", "210"]) {
    const a = [...order].reduce((field, step) => steps[step](field), c.array(c.int()));
    const codec = c.object({ a, b: c.optional(c.int()), z: c.int() });
    const keys = everyWay(codec, (form) => Object.keys(form.decode(utf8('{"z":1,"b":2,"A":[3]}'))));
    expect(keys.value).toEqual(["a", "b", "z"]);
    expect(decode(codec, '{"z":1,"a":[1]}')).toStrictEqual({ a: [], z: 1 });
  }
});

test.each(["__proto__", "constructor", "toString", "", '"]);throw 1;//', "\u2028"])(
  "%j is only a name",
  (name) => {
    const json = `{${JSON.stringify(name)}:{"x":1}}`;
    const optional = c.object({ [name]: c.optional(Point) });
    for (const codec of [
      c.object({ [name]: Point }),
      optional,
      c.record(Point),
      c.object({}, { unknown: "keep" }),
    ]) {
      const { value } = everyWay(codec, (form) => {
        const object = form.decode(utf8(json));
        return [
          Object.getPrototypeOf(object) === Object.prototype,
          Object.entries(object),
          form.encode(object),
        ];
      });
      expect(value).toEqual([true, [[name, { x: 1 }]], utf8(json)]);
    }
    expect(everyWay(optional, (form) => form.encode({})).value).toEqual(utf8("{}"));
    expect(failure(c.tagged("t", { a: Point }), JSON.stringify({ t: name }))).toContain(
      'expected "a"',
    );
  },
);

test.each([31, 61, 300])("an object of %i fields", (count) => {
  const entries = Array.from({ length: count }, (_, index) => [`f${index}`, index]);
  const codec = c.object(Object.fromEntries(entries.map(([name]) => [name, c.int()])));
  const json = (list) => JSON.stringify(Object.fromEntries(list));
  expect(decode(codec, json(entries.toReversed()))).toEqual(Object.fromEntries(entries));
  expect(failure(codec, json(entries.slice(0, -1)))).toContain(`missing field "f${count - 1}"`);
});

test("many optional fields give a plain object, in the order declared", () => {
  const keys = ["__proto__", "toString", ..."abcdefghijklmnopqrst"];
  const fields = Object.fromEntries(keys.map((key) => [key, c.optional(c.int())]));
  const codec = c.object({ ...fields, z: c.withDefault(c.int(), () => 0) }, { unknown: "keep" });
  for (const present of [[], keys.slice(0, 3), keys]) {
    const entries = present.map((key, index) => [key, index]);
    const json = JSON.stringify(Object.fromEntries([["kept", 1], ...entries.toReversed()]));
    const { value } = everyWay(c.array(codec), (form) =>
      form
        .decode(`[${json},${json}]`)
        .map((it) => [Object.getPrototypeOf(it) === Object.prototype, ...Object.entries(it)]),
    );
    expect(value).toEqual(Array(2).fill([true, ...entries, ["z", 0], ["kept", 1]]));
  }
});

test("an array may come in thousands of batches", () => {
  const values = Array.from({ length: 6000 }, (_, index) => index);
  const json = JSON.stringify(values);
  expect(everyWay(c.array(c.int()), (form) => form.decode(chunked(utf8(json), [16])))).toEqual({
    value: values,
  });
});

test("members are found after the kernel has numbered its names anew", { tags: "slow" }, () => {
  const values = Array.from({ length: 20_000 }, (_, x) => ({
    [`other${x}`]: 0,
    x,
    ["n".repeat(70)]: 0,
  }));
  const { value } = everyWay(c.array(Point), (form) =>
    String(form.decode(JSON.stringify(values)).map(({ x }) => x)),
  );
  expect(value).toBe(String(values.map(({ x }) => x)));
});

describe("depth", () => {
  const Nest = c.lazy(() =>
    c.nullable(
      c.transform(c.union([c.array(Nest)]), { decode: ([depth]) => depth + 1, encode: () => [] }),
    ),
  );
  const nested = (depth) => `${"[".repeat(depth)}null${"]".repeat(depth)}`;

  test("past maxDepth is limit-exceeded", () => {
    expect(Nest.decode(nested(1000))).toBe(1000);
    expect(failure(Nest, nested(1001))).toMatch(/^limit-exceeded 1:1001/);
  });

  test("needs no call stack", () => {
    const json = nested(50_000);
    for (const codec of [Nest, c.compile(Nest)])
      expect(codec.decode(json, { maxDepth: Infinity })).toBe(50_000);
  });
});

describe("late tags", () => {
  const Chain = c.lazy(() => c.tagged("t", { link: c.object({ next: c.array(Chain) }) }));
  const chain = (depth, end = "") =>
    `${'{"next":['.repeat(depth)}${end}${'],"t":"link"}'.repeat(depth)}`;

  test("send two clones ahead, however deep they nest", () => {
    const clone = vi.spyOn(Decoder.prototype, "clone");
    expect(Chain.decode(chain(400), { wasm: false }).next[0].next[0].t).toBe("link");
    expect(clone).toHaveBeenCalledTimes(2);
    clone.mockClear();
    Chain.decode('{"t":"link","next":[]}', { wasm: false });
    expect(clone).not.toHaveBeenCalled();
    clone.mockRestore();
  });

  test("send no more clones when a custom lies between them", () => {
    const ByHand = c.tagged("t", {
      link: c.object({ next: c.array(c.custom({ read: (it) => ByHand.read(it), write() {} })) }),
    });
    const clone = vi.spyOn(Decoder.prototype, "clone");
    expect(ByHand.decode(chain(100)).next[0].next[0].t).toBe("link");
    expect(clone).toHaveBeenCalledTimes(2);
    clone.mockRestore();
  });

  test("give the same errors when nested", () => {
    expect(failure(Chain, chain(2, '{"next":[]}'))).toBe(
      'invalid-value 1:19: missing tag "t" (at /next/0/next/0)',
    );
    expect(failure(Chain, chain(1, '{"next":[]}'))).toBe(
      'invalid-value 1:10: missing tag "t" (at /next/0)',
    );
    expect(failure(Chain, chain(2, '{"next":[],"t":"link","t":1}'))).toMatch(
      /^duplicate-name 1:41/,
    );
  });

  test("hold no more of chunked input than maxTokenBytes", () => {
    const error = thrown(() =>
      Chain.decode(endless('{"next":[', "0,".repeat(500)), { maxTokenBytes: 100_000 }),
    );
    expect([error.code, error.offset, error.option]).toEqual([
      "limit-exceeded",
      0,
      "maxTokenBytes",
    ]);
  });

  test("leave a syntax error for every later read", () => {
    const decoder = new Decoder('{"next":[],?}');
    expect(thrown(() => Chain.read(decoder))).toBe(thrown(() => decoder.read()));
  });
});

test("raw holds no more of chunked input than maxTokenBytes", () => {
  const json = utf8(`[[${"1,".repeat(50)}1]]`);
  const { error } = everyWay(c.array(c.raw()), (form) =>
    form.decode(chunked(json, [200]), { maxTokenBytes: 20 }),
  );
  expect(error.code).toBe("limit-exceeded");
});

describe("a user's functions", () => {
  const large = JSON.stringify(Array(5000).fill(1));
  const documents = {
    good: '[{"n":1},{"n":2},{"n":3}]',
    "with a later error": '[{"n":1},{"n":2},{"n":"3"}]',
    "that they refuse": '[{"n":1},{"n":-2},{"n":3}]',
  };

  describe.each(Object.entries(documents))("on a document %s", (_, json) => {
    test.each([false, true])(
      "run once for each value, in order (using a decoder: %s)",
      (usesDecoder) => {
        let calls = [];
        const note = (what) => {
          if (usesDecoder) parse(large);
          calls.push(what);
          if (what < 0) throw new RangeError("negative");
          return what;
        };
        const Item = c.object({
          made: c.withDefault(c.string(), () => note("default")),
          n: c.transform(c.int(), { decode: note, encode: note }),
        });
        const { value } = everyWay(c.array(Item), (form) => {
          calls = [];
          try {
            return [calls, form.decode(utf8(json))];
          } catch (error) {
            return [calls, error.message];
          }
        });
        const [first, second, third] = parse(json).map(({ n }) => n);
        const expected =
          second < 0 ? [second] : [second, "default", ...(third === 3 ? [3, "default"] : [])];
        expect(value[0]).toEqual([first, "default", ...expected]);
      },
    );
  });

  test.each([c.lazy, (make) => c.union([c.lazy(make)])])("of lazy may use a decoder", (lazy) => {
    const { value } = everyWay(c.int(), () =>
      c.array(lazy(() => parse(large) && c.int())).decode(utf8("[7,8]")),
    );
    expect(value).toEqual([7, 8]);
  });

  test.each([new Error("no"), "no", 0])(
    "what decode throws is the cause of an error at the value",
    (cause) => {
      const refuse = () => {
        throw cause;
      };
      const codec = c.record(c.transform(Point, { decode: refuse, encode: refuse }));
      const { error } = everyWay(codec, (form) => form.decode(utf8('{"a": {"x":1}}')));
      expect(error).toMatchObject({
        code: "invalid-value",
        message: `1:7: ${cause && "no"} (at /a)`,
        cause,
      });
    },
  );

  test("a transform may give undefined", () => {
    const codec = c.object({
      a: c.transform(c.literal(null), { decode: () => undefined, encode: () => null }),
    });
    expect(decode(codec, '{"a":null}')).toStrictEqual({ a: undefined });
    expect(failure(codec, '{"a":null,"a":null}')).toMatch(/^duplicate-name/);
  });

  test("custom reads from the decoder, and so does any object with read and write", () => {
    const methods = {
      read: (decoder) => [decoder.peek().position().column, readValue(decoder)],
      write: writeValue,
    };
    for (const codec of [c.custom(methods), methods, c.lazy(() => c.custom(methods))]) {
      const { value } = everyWay(c.array(codec), (form) => form.decode(utf8("[1, [2]]")));
      expect(value).toEqual([
        [2, 1],
        [5, [2]],
      ]);
    }
  });

  test.each([0, 1, 3])("custom must not read %i tokens of an empty array", (count) => {
    const read = (decoder) => Array.from({ length: count }, () => decoder.next());
    const error = thrown(() => c.array(c.custom({ read, write: writeValue })).decode("[[],1]"));
    expect(error).toEqual(new TypeError("read must read exactly one value (at /0)"));
  });

  test("an error of custom passes unchanged", () => {
    const codec = c.custom({ read: (decoder) => decoder.expect(Kind.Null), write: writeValue });
    expect(() => codec.decode("1")).toThrow(JsonError);
  });
});

test("the tape is used again after a miss", () => {
  const values = Array(30_000).fill(1);
  const codec = c.array(c.int());
  const json = JSON.stringify(["a miss", ...values, "another"]);
  const read = vi.spyOn(Decoder.prototype, "read");
  const { errors } = withTuning(TUNINGS.forced, () => c.tryDecode(codec, json, { wasm: true }));
  expect(errors.map(({ pointer }) => pointer)).toEqual(["/0", "/30001"]);
  expect(read.mock.calls.length).toBeLessThan(values.length / 3);
  read.mockRestore();
});

test("a short input may have more tokens than the tape holds", () => {
  const values = Array(30_000).fill(1);
  const codec = c.array(c.int());
  const json = utf8(JSON.stringify(values));
  expect([codec.decode(json), codec.decode(json)]).toEqual([values, values]);
});
