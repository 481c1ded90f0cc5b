import { inspect } from "node:util";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { Decoder, Kind, kindName, SCALAR, tokenEquals, VALUE_START } from "pulljson";
import { describe, expect, test } from "vitest";
import { chunkSizes, document } from "../../support/documents.js";
import {
  chunked,
  rawsOf,
  summarize,
  text,
  thrown,
  tokensOf,
  trace,
  utf8,
} from "../../support/tokens.js";

test("kinds and their names", () => {
  expect(SCALAR).toBe(Kind.Null | Kind.Bool | Kind.Number | Kind.String);
  expect(VALUE_START).toBe(SCALAR | Kind.ObjectOpen | Kind.ArrayOpen);
  expect(Object.values(Kind).map(kindName).join(" ")).toBe(
    "<invalid> eof null bool number string name { } [ ]",
  );
  expect(kindName(Kind.Number | Kind.String)).toBe("number or string");
  expect(kindName(1024)).toBe("<invalid>");
});

test("tokens have kinds, spans, depths and pointers", () => {
  const steps = trace(new Decoder('{"a/~" : [1, true], "é":null} '));
  expect(
    steps.map(({ kind, pos, end, place }) => `${kindName(kind)} ${pos}-${end} ${place}`),
  ).toEqual([
    "{ 0-1 1 1 ",
    "name 1-6 1 6 /a~1~0",
    "[ 9-10 2 10 /a~1~0",
    "number 10-11 2 11 /a~1~0/0",
    "bool 13-17 2 17 /a~1~0/1",
    "] 17-18 1 18 /a~1~0",
    "name 20-24 1 24 /é",
    "null 25-29 1 29 /é",
    "} 29-30 0 30 ",
    "eof 31-31 0 31 ",
  ]);
});

test("blank input is EOF, which repeats, but is no value", () => {
  const decoder = new Decoder(" \n");
  expect([decoder.read().kind, decoder.read().kind, decoder.read().rawString()]).toEqual([
    1,
    1,
    "",
  ]);
  for (const method of ["skip", "readRaw", "extract"]) {
    expect(thrown(() => decoder[method]())).toMatchObject({ code: "unexpected-eof", offset: 2 });
  }
});

test("a mismatch consumes nothing and does not stick", () => {
  const decoder = new Decoder('{"a":[]}');
  expect(decoder.accept(SCALAR)).toBeUndefined();
  expect(decoder.accept(VALUE_START).kind).toBe(Kind.ObjectOpen);
  expect(thrown(() => decoder.readRaw()).message).toBe("1:2: expected a value, found name (at /a)");
  decoder.expect(Kind.Name);
  expect(thrown(() => decoder.expect(Kind.Number | Kind.String))).toMatchObject({
    code: "unexpected-kind",
    message: "1:6: expected number or string, found [ (at /a)",
  });
  decoder.expect(Kind.ArrayOpen);
  expect(thrown(() => decoder.skip()).code).toBe("unexpected-kind");
  expect(rawsOf(decoder)).toEqual(["]", "}"]);
});

test("error is placed at any token", () => {
  const decoder = new Decoder('{"a":[1,\n2],"b":3}', { filename: "f.json" });
  expect(decoder.error("early")).toMatchObject({ offset: 0, pointer: "" });
  const tokens = tokensOf(decoder);
  expect(decoder.error("no", tokens[4])).toMatchObject({
    code: "invalid-value",
    message: "f.json:2:1: no (at /a/1)",
  });
  expect(decoder.error("no", undefined, "out-of-range")).toMatchObject({
    code: "out-of-range",
    offset: 18,
  });
});

test("typed accessors refuse other kinds", () => {
  const [, name, number] = tokensOf(new Decoder('{"a":1}'));
  for (const method of ["name", "parsedString", "bool"]) {
    expect(thrown(() => number[method]())).toMatchObject({
      code: "unexpected-kind",
      pointer: "/a",
    });
  }
  const results = [
    name.int(),
    name.int(64),
    name.uint(8),
    name.bigint(),
    name.float(),
    name.timestamp(),
  ];
  expect([...results, number.quotedNumber()]).toEqual(Array(7).fill(undefined));
  expect(name.isIntegerLiteral()).toBe(false);
});

test("tokens compare by kind, place and bytes, and cannot be changed through their bytes", () => {
  const first = (json) => new Decoder(Buffer.from(json)).read();
  const token = first("12");
  token.rawBytes().fill(0);
  expect(tokenEquals(token, first("12 "))).toBe(true);
  for (const other of ["13", " 12", "123", '""'])
    expect(tokenEquals(token, first(other))).toBe(false);
  expect(inspect(token)).toBe("{ kind: 'number', pos: 0, end: 2, raw: '12' }");
  expect(JSON.stringify(token)).toBe('{"kind":8,"pos":0,"end":2,"raw":"12"}');
});

test("every kind of whole input, and only the view of it", () => {
  const shared = new Uint8Array(new SharedArrayBuffer(3));
  shared.set(utf8("[1]"));
  const foreign = runInNewContext("new Uint8Array([91, 49, 93])");
  for (const input of [
    utf8("x[1]x").subarray(1, 4),
    Buffer.from("[1]"),
    utf8("[1]").buffer,
    shared,
    foreign,
    foreign.buffer,
  ]) {
    expect(rawsOf(new Decoder(input))).toEqual(["[", "1", "]"]);
  }
});

test("unread is what follows a prefix, and reset goes on with it", () => {
  const decoder = new Decoder('{"a":1} [1,] tail', { allowTrailingCommas: true });
  decoder.skip();
  expect([text(decoder.unread()), decoder.bytesRead]).toEqual([" [1,] tail", 17]);
  decoder.reset(decoder.unread());
  expect(text(decoder.readRaw())).toBe("[1,]");
  expect(thrown(() => decoder.read()).code).toBe("expected-eof");
  expect(text(decoder.unread())).toBe(" tail");
});

test("an extracted value keeps its place, and ends where it does", () => {
  const decoder = new Decoder('{"a":[\n7,{"b":2}]}', { allowStandaloneValues: false });
  for (let count = 0; count < 3; count++) decoder.read();
  const [scalar, object] = [decoder.extract(), decoder.extract()];
  expect(rawsOf(decoder)).toEqual(["]", "}"]);
  expect(trace(scalar)).toMatchObject([{ line: 2, place: "0 8 /a/0" }, { kind: Kind.EOF }]);
  expect(trace(object)[2]).toMatchObject({ raw: "2", column: 8, place: "1 15 /a/1/b" });
});

describe("positions", () => {
  test("columns count code points, and LF, CRLF and CR end lines", () => {
    const decoder = new Decoder('\ufeff["🦊é",\r\n1,\r2,\n3]');
    const places = tokensOf(decoder).map((token) =>
      Object.values(decoder.position(token.pos)).join(":"),
    );
    expect(places).toEqual(["1:1", "1:2", "2:1", "3:1", "4:1", "4:2"]);
    expect(decoder.position(14)).toEqual({ line: 1, column: 8 });
    for (const offset of [-1, 0.5, 24]) expect(() => decoder.position(offset)).toThrow(RangeError);
  });

  test("agree with counting the text, in any order", () => {
    fc.assert(
      fc.property(document, fc.boolean(), (json, backward) => {
        const tokens = tokensOf(new Decoder(json));
        for (const token of backward ? tokens.reverse() : tokens) {
          const before = text(utf8(json).subarray(0, token.pos)).split(/\r\n|\r|\n/);
          expect(token.position()).toEqual({
            line: before.length,
            column: [...before.at(-1)].length + 1,
          });
        }
      }),
    );
  });

  test("of every token on one long line, backward", { tags: "slow" }, () => {
    const tokens = tokensOf(new Decoder(`[${'"é",'.repeat(100_000)}0]`)).slice(1, -1);
    expect(tokens.findLastIndex((token, index) => token.position().column !== 2 + 4 * index)).toBe(
      -1,
    );
  });
});

test("any mix of peek, clone, skip and read agrees with plain reading", () => {
  const actions = fc.array(
    fc.constantFrom("read", "read", "next", "peek", "clone", "ahead", "skip", "readRaw", "extract"),
    { size: "medium" },
  );
  fc.assert(
    fc.property(document, actions, fc.option(chunkSizes), (json, script, sizes) => {
      const bytes = utf8(json);
      const steps = trace(new Decoder(bytes));
      const depthAt = (index) => (index < 0 ? 0 : Number.parseInt(steps[index].place, 10));
      let decoder = new Decoder(sizes ? chunked(bytes, sizes) : bytes);
      let next = 0;
      for (const action of script) {
        const { kind, pos } = steps[next];
        if (kind === Kind.EOF) break;
        if (action === "read") expect(summarize(decoder.read(), decoder)).toEqual(steps[next++]);
        else if (action === "next") expect(decoder.next()).toBe(steps[next++].kind);
        else if (action === "peek") expect(decoder.peek().pos).toBe(pos);
        else if (action === "clone") decoder = decoder.clone();
        else if (action === "ahead") expect(trace(decoder.clone())).toEqual(steps.slice(next));
        else if (kind & VALUE_START || (kind === Kind.Name && action === "skip")) {
          const first = next;
          if (kind === Kind.Name) next++;
          while (depthAt(next) > depthAt(first - 1)) next++;
          const { end } = steps[next++];
          const result = decoder[action]();
          if (action === "readRaw") expect(text(result)).toBe(text(bytes.subarray(pos, end)));
          const withoutDepth = (step) => ({ ...step, place: step.place.replace(/^\d+/, "") });
          if (action === "extract") {
            expect(trace(result).slice(0, -1).map(withoutDepth)).toEqual(
              steps.slice(first, next).map(withoutDepth),
            );
          }
        }
        expect(`${decoder.depth} ${decoder.offset} ${decoder.pointer()}`).toBe(
          steps[next - 1]?.place ?? "0 0 ",
        );
        const last = decoder.last();
        if (next === 0) expect(last.kind).toBe(Kind.Invalid);
        else expect(summarize(last, decoder)).toEqual(steps[next - 1]);
        const isText = last.kind & (Kind.Name | Kind.String);
        expect(decoder.lastText()).toBe(isText ? steps[next - 1].value : undefined);
        expect(decoder.lastInt()).toBe(last.int());
      }
      expect(trace(decoder)).toEqual(steps.slice(next));
    }),
  );
});

test("a last token asked for in the middle of a skip does not expire", () => {
  const kept = [];
  function* source() {
    yield utf8("[");
    for (let index = 0; index < 40; index++) {
      yield utf8(`"${index}",`.padEnd(5000));
      kept.push(decoder.last());
    }
    yield utf8("0]");
  }
  const decoder = new Decoder(source());
  decoder.skip();
  expect(kept.map((token) => token.parsedString())).toEqual(kept.map((_, index) => `${index}`));
  expect(kept).toHaveLength(40);
});

test("a clone at every level of deep input, and at every name of a wide object, is cheap", () => {
  const names = Array.from({ length: 50_000 }, (_, index) => `"${index}":0`);
  for (const json of ["[".repeat(50_000) + "]".repeat(50_000), `{${names}}`]) {
    const decoder = new Decoder(json, { maxDepth: Infinity, allowDuplicateNames: false });
    let agreed = true;
    while (decoder.peek().kind !== Kind.EOF)
      agreed &&= tokenEquals(decoder.clone().read(), decoder.read());
    expect(agreed).toBe(true);
  }
});

test.each([
  [() => new Decoder({ a: 1 }), TypeError, /input must be a Uint8Array/],
  [() => new Decoder([1, 2]), TypeError, /each chunk/],
  [() => new Decoder(null), TypeError, /got null/],
  [() => new Decoder(new Uint16Array(2)), TypeError, /Uint16Array/],
  [() => new Decoder(new Set(["1"])).read(), TypeError, /each chunk/],
  [() => new Decoder("", "utf-8"), TypeError, /options must be an object/],
  [
    () => new Decoder("", { allowComment: true }),
    TypeError,
    /unknown option "allowComment".*allowComments/,
  ],
  [() => new Decoder("", { allowComments: 1 }), TypeError, /boolean/],
  [() => new Decoder("", { filename: 1 }), TypeError, /filename/],
  [() => new Decoder("", { maxDepth: -1 }), RangeError, /maxDepth/],
  [() => new Decoder("", { maxTokenBytes: Number.NaN }), RangeError, /maxTokenBytes/],
  [() => new Decoder("", { encoding: "klingon" }), RangeError, /TextDecoder label/],
  [() => new Decoder("1").read().int(12), RangeError, /8, 16, 32 or 64/],
  [() => new Decoder("1").read().float(16), RangeError, /32 or 64/],
  [() => new Decoder("1").expect(undefined), RangeError, /mask/],
  [() => new Decoder("1").error("no", {}), TypeError, /Token/],
])("a wrong argument says what was expected: %s", (action, type, message) => {
  expect(action).toThrow(type);
  expect(action).toThrow(message);
});
