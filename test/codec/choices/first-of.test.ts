import { Decoder, parse, readValue, writeValue } from "pulljson";
import * as c from "pulljson/codec";
import { describe, expect, test, vi } from "vitest";
import { Scanner } from "../../../src/core/decoder/scanner.js";
import { TUNINGS, withTuning } from "../../support/kernel.js";
import { chunked, endless, thrown, utf8 } from "../../support/tokens.js";
import { decode, encode, everyWay, failure, outcome, problems } from "../support.js";

const User = c.object({ id: c.int(), name: c.string() });
const Reply = c.firstOf([c.object({ data: User }), c.object({ error: c.string() })]);
const A = c.object({ kind: c.literal("a"), x: c.int() });
const B = c.object({ kind: c.literal("b"), y: c.int() });

test.each([
  [Reply, '{"data":{"id":1,"name":"a"}}', { data: { id: 1, name: "a" } }],
  [Reply, '{"error":"no"}', { error: "no" }],
  [c.array(c.firstOf([c.int(8), c.float(), c.int64()])), "[1,1.5,300]", [1, 1.5, 300]],
  [c.firstOf([c.date(), c.string()]), '"today"', "today"],
  [c.firstOf([A, c.unknown()]), '{"kind":["a"]}', { kind: ["a"] }],
  [
    c.firstOf([c.tuple([c.raw(), c.int()]), c.array(c.raw())]),
    "[[1],[]]",
    [utf8("[1]"), utf8("[]")],
  ],
  [
    c.firstOf([c.tagged("kind", [A]), c.tagged("kind", [B])]),
    '{"kind":"b","y":1}',
    { kind: "b", y: 1 },
  ],
])("case %# is read and written by the first codec that fits", (codec, json, value) => {
  expect(decode(codec, json)).toEqual(value);
  expect(problems(codec, json)).toEqual({ value });
  expect(encode(codec, value)).toBe(json);
  expect(encode(codec, value, { indent: 1 })).toBe(JSON.stringify(JSON.parse(json), null, 1));
});

test("an alternative that only tokens can read is not passed over", () => {
  const byHand = c.lazy(() => c.custom({ read: (it) => [readValue(it)], write: writeValue }));
  expect(decode(c.firstOf([byHand, c.int()]), "1")).toEqual([1]);
  expect(decode(c.firstOf([c.int64(), c.string()]), '"\\u0031"')).toBe(1n);
  const large = JSON.stringify(Array(5000).fill(1));
  const Busy = c.refine(c.int(), () => parse(large), "");
  expect(decode(c.firstOf([Busy, c.int64()]), "1")).toBe(1);
});

test.each([
  [Reply, '{"data":{"id":"1"},"more":[1]}', "/data/id", "/data/id"],
  [Reply, '{"data":{"id":1}}', "/data", "/data/name"],
  [Reply, '{"error":1}', "/error", "/error"],
  [c.firstOf([A, B]), '{"kind":"b","y":""}', "/y", "/y"],
  [c.firstOf([A, B]), '{"kind":"b"}', 'missing field "y"', "/y"],
  [c.firstOf([A, B]), '{"kind":"c"}', 'expected "a"', 'expected "a"'],
  [c.firstOf([A, c.string()]), "1", "expected string or {", "expected a string or an object"],
])("the error of case %# is that of the codec that comes closest", (codec, json, read, written) => {
  expect(failure(codec, json)).toContain(read);
  expect(encode(codec, JSON.parse(json))).toContain(written);
});

test("read leaves the decoder after the value", () => {
  const { value } = everyWay(Reply, ({ read }) => {
    const decoder = new Decoder('[{"error":"a"},{"error":"b"},7]');
    decoder.read();
    return [
      read(decoder),
      read(decoder),
      decoder.pointer(),
      thrown(() => read(decoder)).code,
      decoder.read().int(),
    ];
  });
  expect(value).toEqual([{ error: "a" }, { error: "b" }, "/1", "unexpected-kind", 7]);
});

test("of chunked input it holds no more than maxTokenBytes", () => {
  const options = { maxTokenBytes: 50 };
  expect(thrown(() => Reply.decode(endless('{"a":[', "0,"), options)).option).toBe("maxTokenBytes");
  const json = (count) => utf8(`[${Array(9).fill(`{"error":"","a":[${Array(count).fill(0)}]}`)}]`);
  const read = (input) => everyWay(c.array(Reply), (form) => form.decode(input(), options));
  expect(read(() => chunked(json(30), [999])).error.code).toBe("limit-exceeded");
  expect(read(() => chunked(json(3), [7])).value).toHaveLength(9);
  expect(read(() => json(30)).value).toHaveLength(9);
});

test("an alternative that fails makes no error", () => {
  const made = vi.spyOn(Object.getPrototypeOf(new Decoder("1").read()), "error");
  const Odd = c.refine(c.int(), (it) => it % 2, "even");
  const codec = c.array(c.firstOf([A, B, c.record(Odd), c.record(c.int(8)), c.unknown()]));
  expect(decode(codec, '[{"kind":"c"},{"a":2},{"a":200}]')).toHaveLength(3);
  expect(made).not.toHaveBeenCalled();
  expect(failure(c.firstOf([A, B]), '{"kind":"c"}')).toContain("expected");
  expect(made).toHaveBeenCalled();
  made.mockRestore();
});

test("a user's function is called once for a value, however many alternatives share it", () => {
  let calls = [];
  const note = (it) => calls.push(it) && it;
  const fields = {
    n: c.transform(c.int(), { decode: note, encode: note }),
    o: c.object({ made: c.withDefault(c.string(), () => note("default")) }),
  };
  const codec = c.array(c.firstOf([A, B].map((it) => c.object({ ...fields, ...it.fields }))));
  for (const y of ["1", '""']) {
    const { value } = everyWay(codec, (form) => {
      calls = [];
      c.tryDecode(form, `[{"n":1,"o":{},"kind":"b","y":1},{"n":2,"o":{},"kind":"b","y":${y}}]`);
      return calls;
    });
    expect(value).toEqual([1, "default", 2, "default"]);
  }
});

describe("recursion", () => {
  const byHand = (get) => ({ read: (it) => get().read(it), write() {} });
  const ending = (next, k) => c.object({ next, k: c.literal(k) });
  const Lists = c.lazy(() => c.object({ next: c.nullable(Lists) }));
  /** Each makes the alternatives that come before the right one, given the whole codec. */
  const DETOURS = {
    "reads the same": (self) => ending(self, 1),
    skips: () => c.object({ other: c.int() }),
    "reads anything": () => ending(c.unknown(), 1),
    "keeps bytes": () => ending(c.raw(), 1),
    "recurs by itself": () => ending(Lists, 1),
    "has a late tag": (self) => c.tagged("k", [ending(self, 1)]),
  };
  const recursive = (detour) => {
    const self = c.lazy(() => c.firstOf([detour(self), ending(self, 2), c.literal(null)]));
    return self;
  };
  const nested = (depth, leaf) => `${'{"next":'.repeat(depth)}${leaf}${',"k":2}'.repeat(depth)}`;

  /** How many bytes the scanner passes during an action. */
  function bytesScanned(action) {
    const { scan } = Scanner.prototype;
    let count = 0;
    Scanner.prototype.scan = function (floor, pause) {
      const { at } = this;
      const result = scan.call(this, floor, pause);
      count += this.at - at;
      return result;
    };
    try {
      withTuning(TUNINGS.off, () => outcome(action));
    } finally {
      Scanner.prototype.scan = scan;
    }
    return count;
  }

  test.each(Object.entries(DETOURS))("takes linear time if an alternative %s", (_, detour) => {
    const codec = recursive(detour);
    const [good, bad] = [nested(200, "null"), nested(200, "1")];
    expect(everyWay(codec, (form) => JSON.stringify(form.decode(good))).value).toBe(good);
    expect(everyWay(codec, (form) => form.decode(bad)).error.code).toBeDefined();
    for (const json of [good, bad]) {
      const count = bytesScanned(() => codec.decode(json));
      expect(count).toBeGreaterThan(json.length);
      expect(count).toBeLessThan(15 * json.length);
    }
  });

  test("does not take exponential time through hand-written codecs", () => {
    const self = c.firstOf([1, 2].map((k) => ending(c.nullable(byHand(() => self)), k)));
    expect(self.decode(nested(40, "null")).k).toBe(2);
    expect(thrown(() => self.decode(nested(40, "1"))).path).toHaveLength(40);
  });

  test("does not take exponential time if alternatives repeat each other", () => {
    const codec = Array.from({ length: 40 }).reduce((it) => c.firstOf([it, it]), c.int(8));
    expect(failure(codec, "300")).toMatch(/^out-of-range/);
    expect(encode(codec, 300)).toMatch(/^RangeError/);
  });

  test("writes each value a bounded number of times, at any depth", () => {
    const codec = recursive(DETOURS["reads the same"]);
    let reads = 0;
    const chain = (leaf) =>
      Array.from({ length: 200 }).reduce(
        (next) => Object.defineProperty({ k: 2 }, "next", { get: () => ++reads && next }),
        leaf,
      );
    expect(codec.encode(chain(null))).toEqual(utf8(nested(200, "null")));
    expect(reads).toBe(3 * 200);
    expect(encode(codec, chain(1))).toMatch(
      /^TypeError: expected null or an object, got 1 \(at \/next\/next/,
    );
  });

  describe.each([
    ["a custom", (get) => c.custom({ read() {}, write: (out, it) => get().write(out, it) })],
    [
      "a custom with an encoder of its own",
      (get) => c.custom({ read() {}, write: (out, it) => out.writeRaw(get().encode(it)) }),
    ],
    [
      "a transform that copies",
      (get) => c.transform(c.lazy(get), { decode: (it) => it, encode: (it) => ({ ...it }) }),
    ],
  ])("in writing through %s", (_, through) => {
    let writes = 0;
    const next = c.nullable(through(() => self));
    const counted = c.transform(c.literal(2), {
      decode: (it) => it,
      encode: (it) => ++writes && it,
    });
    // The last alternative takes any object, and must not hide that the limit was passed.
    const self = c.firstOf([ending(next, 1), c.object({ next, k: counted }), c.object({})]);

    test("a shallow value is written, however many of them there are", () => {
      const json = `[${Array(100).fill(nested(4, "null"))}]`;
      const codec = c.firstOf([c.array(self), c.array(c.int())]);
      expect(codec.encode(JSON.parse(json))).toEqual(utf8(json));
    });

    test("a deep value is refused before the work grows exponentially", { tags: "slow" }, () => {
      writes = 0;
      const error = thrown(() => self.encode(JSON.parse(nested(60, "null"))));
      expect(error).toBeInstanceOf(RangeError);
      expect(error.message).toContain("more than 1000 times");
      expect(writes).toBeLessThan(20_000);
      expect(self.encode({ next: null, k: 2 })).toEqual(utf8(nested(1, "null")));
    });
  });

  test("a large tree is written, though each alternative comes to a new part of it", () => {
    const child = c.lazy(() => self);
    const self = c.firstOf([
      c.object({ left: child, op: c.literal("neg") }),
      c.object({ left: child, right: child, op: c.literal("add") }),
      c.object({ n: c.int() }),
    ]);
    const tree = (depth) =>
      depth === 0 ? { n: 1 } : { left: tree(depth - 1), right: tree(depth - 1), op: "add" };
    expect(self.encode(tree(14)).length).toBe(JSON.stringify(tree(14)).length);
  });

  test("the limit on rewriting holds for values that need no call stack", () => {
    const next = c.transform(
      c.lazy(() => self),
      { decode: (it) => it, encode: (it) => it && { ...it } },
    );
    const self = c.firstOf([ending(next, 1), ending(next, 2), c.literal(null)]);
    expect(() => self.encode(JSON.parse(nested(60, "null")))).toThrow("more than 1000 times");
  });

  test("does not take a cycle or too much depth for a reason to try the next codec", () => {
    const self = c.firstOf([c.object({ next: c.lazy(() => self) }), c.object({})]);
    const loop = {};
    loop.next = loop;
    expect(encode(self, loop)).toBe("TypeError: cannot write a cycle (at /next)");
    expect(encode(self, { next: { next: {} } }, { maxDepth: 2 })).toMatch("maxDepth");
  });

  test("needs no call stack", { tags: "slow" }, () => {
    const codec = recursive(DETOURS["reads the same"]);
    const [json, options] = [nested(20_000, "null"), { maxDepth: Infinity }];
    expect(Buffer.from(codec.encode(codec.decode(json, options), options)).toString()).toBe(json);
    expect(thrown(() => codec.decode(nested(20_000, "1"), options)).path).toHaveLength(20_000);
  });
});
