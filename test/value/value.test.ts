import { runInNewContext } from "node:vm";
import fc from "fast-check";
import {
  Decoder,
  Encoder,
  parse,
  RawNumber,
  readValue,
  stringify,
  stringifyBytes,
  writeValue,
} from "pulljson";
import { describe, expect, test } from "vitest";
import { anyString, document, indents, numberText, plainValue } from "../support/documents.js";
import { cases } from "../support/seed.js";
import { text, thrown, utf8, watched } from "../support/tokens.js";

describe("reading", () => {
  test("in number mode equals JSON.parse, the order of names too", () => {
    fc.assert(
      fc.property(document, (json) => {
        const value = parse(json, { numbers: "number" });
        expect(value).toStrictEqual(JSON.parse(json));
        expect(JSON.stringify(value)).toBe(JSON.stringify(JSON.parse(json)));
      }),
    );
  });

  test("in raw mode keeps every spelling", () => {
    fc.assert(
      fc.property(fc.array(numberText), (texts) => {
        expect(stringify(parse(`[${texts}]`, { numbers: "raw" }))).toBe(`[${texts}]`);
      }),
    );
  });

  test("in auto mode gives a bigint for an unsafe integer literal only", () => {
    const json =
      "[9007199254740991,9007199254740992,-9007199254740993,1e20,0.12345678901234567,-0]";
    expect(parse(json)).toEqual([
      2 ** 53 - 1,
      2n ** 53n,
      -(2n ** 53n) - 1n,
      1e20,
      Number("0.12345678901234567"),
      -0,
    ]);
    expect(parse(`1${"0".repeat(400)}`)).toBe(10n ** 400n);
    for (const number of ["1e999", "1".repeat(10_001)]) {
      expect(thrown(() => parse(`{"a":${number}}`))).toMatchObject({
        code: "out-of-range",
        offset: 5,
        pointer: "/a",
      });
    }
    expect(parse("-1e999", { numbers: "number" })).toBe(-Infinity);
  });

  test("makes __proto__ an own key", () => {
    const value = parse('{"__proto__":{"z":1}}');
    expect([Object.getPrototypeOf(value), Object.keys(value), value.z]).toEqual([
      Object.prototype,
      ["__proto__"],
      undefined,
    ]);
    expect(stringify(value)).toBe('{"__proto__":{"z":1}}');
  });

  test("takes exactly one value, and releases its source", () => {
    const source = watched(["1 2 ", "3"]);
    expect(thrown(() => parse(source, { multipleValues: true }))).toMatchObject({
      code: "expected-eof",
      offset: 2,
    });
    expect(source.released).toBe(true);
    expect(thrown(() => parse("", { multipleValues: true })).code).toBe("unexpected-eof");
  });

  test("works in the middle of a document", () => {
    const decoder = new Decoder('{"a":[1,{"b":2}],"c":3}');
    decoder.read();
    expect(thrown(() => readValue(decoder)).code).toBe("unexpected-kind");
    decoder.read();
    expect([readValue(decoder), decoder.read().name()]).toEqual([[1, { b: 2 }], "c"]);
  });

  test("refuses wrong arguments", () => {
    expect(() => parse("1", { numbers: "big" })).toThrow(RangeError);
    expect(() => parse("1", { number: "raw" })).toThrow(TypeError);
    expect(() => readValue("1")).toThrow(/a Decoder/);
    expect(() => writeValue({}, 1)).toThrow(/an Encoder/);
    expect(() => new RawNumber("1,2")).toThrow(RangeError);
    expect(() => new RawNumber(1)).toThrow(TypeError);
    expect([`${new RawNumber("1.0")}`, +new RawNumber("1.0")]).toEqual(["1.0", 1]);
  });
});

describe("writing", () => {
  const withoutNegativeZero = (value) => JSON.parse(JSON.stringify(value));

  test("equals JSON.stringify at every indent", () => {
    const values = fc
      .oneof(plainValue, fc.dictionary(anyString, anyString))
      .map(withoutNegativeZero);
    fc.assert(
      fc.property(values, indents, (value, indent) => {
        const expected = JSON.stringify(value, null, indent);
        expect(stringify(value, { indent })).toBe(expected);
        expect(stringifyBytes(value, { indent })).toEqual(utf8(expected));
      }),
      cases(1000),
    );
  });

  test("follows JSON.stringify on values that are not plain", () => {
    class Point {
      x = 1;
    }
    const shared = { n: 1 };
    const values = [
      { a: undefined, b() {}, c: Symbol(), [Symbol()]: 1 },
      [undefined, () => {}, Symbol(), Array(2)],
      [
        new Date(0),
        Object(1),
        Object("s"),
        Object(false),
        new Point(),
        Object.create(null),
        Object.create(shared),
      ],
      { key: { toJSON: (key) => key }, list: [{ toJSON: (key) => key }], gone: { toJSON() {} } },
      [
        Object.assign(() => {}, { toJSON: () => 1 }),
        { toJSON: 1 },
        { constructor: null },
        Uint8Array.of(1),
        /x/,
      ],
      [
        shared,
        shared,
        [shared],
        new Proxy([1], {}),
        { [Symbol.toStringTag]: "Number", constructor: 0 },
      ],
      runInNewContext("({ a: [Object(1), {}] })"),
    ];
    for (const value of values) expect(stringify(value)).toBe(JSON.stringify(value));
  });

  test("writes a bigint exactly and keeps -0", () => {
    expect(stringify([10n ** 30n, Object(-1n), -0])).toBe(`[1${"0".repeat(30)},-1,-0]`);
  });

  const ring = { list: [0, {}] };
  ring.list[1].back = ring.list;

  test.each([
    [{ a: [Number.NaN] }, new RangeError("cannot write NaN (at /a/0)")],
    [{ "a/b": Object(Infinity) }, new RangeError("cannot write Infinity (at /a~1b)")],
    [[new Map()], new TypeError("cannot write a Map (at /0)")],
    [runInNewContext("new Set()"), new TypeError("cannot write a Set (at the root)")],
    [undefined, new TypeError("cannot write undefined (at the root)")],
    [() => {}, new TypeError("cannot write a function (at the root)")],
    [ring, new TypeError("cannot write a cycle (at /list/1/back)")],
    [{ a: "\ud800" }, /lone surrogate.*\(at \/a\)/],
    [[[[[]]]], /deeper than 3.*\(at \/0\/0\/0\)/],
  ])("case %# is an error that names its pointer", (value, error) => {
    expect(() => stringify(value, { maxDepth: 3 })).toThrow(error);
  });

  test("finds a cycle without a depth limit, and passes on a getter's own error", () => {
    expect(() => stringify(ring, { maxDepth: Infinity })).toThrow(
      "cannot write a cycle (at /list/1/back)",
    );
    const failure = new RangeError("mine");
    const value = {
      get a() {
        throw failure;
      },
    };
    expect(thrown(() => stringify(value))).toBe(failure);
  });

  test("works in the middle of a document, all or nothing", () => {
    const encoder = new Encoder({ indent: 1 });
    encoder.startArray();
    expect(() => writeValue(encoder, { a: [1, new Set()] })).toThrow(TypeError);
    writeValue(encoder, { a: 1 });
    encoder.endArray();
    expect(text(encoder.finish())).toBe(JSON.stringify([{ a: 1 }], null, 1));
  });

  test("leaves nothing of one call in the next, whatever their sizes", () => {
    for (const length of [1, 3e6, 1, 3e6, 0]) {
      expect(stringifyBytes("x".repeat(length))).toHaveLength(length + 2);
      if (length === 0) expect(() => stringify([[Number.NaN]])).toThrow(RangeError);
    }
    expect(stringify([])).toBe("[]");
  });

  test("can be called again from toJSON", () => {
    expect(stringify(["a", { toJSON: () => stringify([1]) }, "b"])).toBe('["a","[1]","b"]');
  });
});

test("200,000 levels are read and written", { tags: "slow" }, () => {
  const json = `${'[{"a":'.repeat(100_000)}0${"}]".repeat(100_000)}`;
  const options = { maxDepth: 200_000 };
  expect(stringify(parse(json, options), options) === json).toBe(true);
});

test("values nested deeper than the call stack is used are written whole", () => {
  for (const depth of [127, 128, 129, 300, 700]) {
    let value: unknown = new RawNumber("1.50");
    let plain: unknown = 1.5;
    const wrap = (inner, level) =>
      level % 3 ? [level, inner, {}, [[]]] : { a: undefined, b: inner, c: [level] };
    for (let level = 0; level < depth; level++) {
      [value, plain] = [wrap(value, level), wrap(plain, level)];
    }
    for (const indent of [0, 1]) {
      const expected = JSON.stringify(plain, null, indent).replace("1.5", "1.50");
      expect(stringify(value, { indent })).toBe(expected);
    }
  }
});

test("an error far down has its whole pointer", () => {
  let value: unknown = Number.NaN;
  for (let level = 0; level < 90; level++) value = { "": [0, value] };
  expect(() => stringify(value)).toThrow(`cannot write NaN (at ${"//1".repeat(60)}`);
});

test("a getter cannot write into the value that it is part of", () => {
  const encoder = new Encoder();
  const meddler = { toJSON: () => encoder.writeNull() };
  expect(() => writeValue(encoder, ["text", meddler])).toThrow("wrote to the encoder");
  expect(encoder.length).toBe(0);
});

test("names that share a slot of the cache, or need escapes, are written as they are", () => {
  const names = ["a1xb", "a2xb", 'a"xb', "a<xb", "aéxb", "", "n".repeat(38), "n".repeat(39)];
  const value = [0, 1].map(() => Object.fromEntries(names.map((name) => [name, name])));
  expect(stringify(value)).toBe(JSON.stringify(value));
  expect(stringify(value, { escapeHtml: true })).toBe(
    JSON.stringify(value).replaceAll("<", "\\u003c"),
  );
});
