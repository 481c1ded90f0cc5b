import fc from "fast-check";
import { Decoder, Kind, parse, RawNumber, readValue } from "pulljson";
import { PartialValue, parseStream } from "pulljson/stream";
import { describe, expect, test } from "vitest";
import {
  chunkSizes,
  commentedDocument,
  compactDocument,
  decoderOptions,
  document,
  mutated,
  plainValue,
} from "../../support/documents.js";
import { cases } from "../../support/seed.js";
import { chunked, outcome, summarizeError, thrown, utf8 } from "../../support/tokens.js";

const numbers = fc.constantFrom("auto", "number", "raw");
const options = fc
  .tuple(decoderOptions, numbers)
  .map(([decoding, mode]) => ({ ...decoding, numbers: mode }));
const inputs = fc.oneof(document.map(utf8), mutated(document), mutated(commentedDocument));

const ENCODINGS = {
  "UTF-8": utf8,
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  text: (text) => text,
};

function cut(input, sizes) {
  if (typeof input !== "string") return chunked(input, sizes);
  const size = sizes[0] + 1;
  return Array.from({ length: Math.ceil(input.length / size) }, (_, at) =>
    input.slice(at * size, (at + 1) * size),
  );
}

async function resultOf(read) {
  try {
    return { value: await read() };
  } catch (error) {
    return { error: summarizeError(error) };
  }
}

function pushAll(chunks, settings, look = () => {}) {
  const partial = new PartialValue(settings);
  for (const chunk of chunks) look(partial.push(chunk));
  return partial.end();
}

/** Large enough for the kernel, with containers and runs of numbers that cross its slices. */
const LARGE = JSON.stringify({
  numbers: Array.from({ length: 30_000 }, (_, index) => index / 8),
  mixed: [1, 2.5, 2 ** 60, 3, "é", ...Array(3000).fill([[], { a: [1, "語\n"] }])],
  members: Object.fromEntries(Array.from({ length: 3000 }, (_, index) => [`k${index}`, [index]])),
  long: "é\n🦊".repeat(30_000),
});

describe.each([
  ["parseStream", parseStream],
  ["PartialValue", pushAll],
])("%s", (_, read) => {
  test("equals parse, with the same errors, in any chunks", () =>
    fc.assert(
      fc.asyncProperty(inputs, chunkSizes, options, async (bytes, sizes, settings) => {
        expect(await resultOf(() => read(chunked(bytes, sizes), settings))).toEqual(
          await resultOf(() => parse(bytes, settings)),
        );
      }),
    ));

  test.each(Object.entries(ENCODINGS))("does so in %s", (_, encode) =>
    fc.assert(
      fc.asyncProperty(document, chunkSizes, async (json, sizes) => {
        expect(await resultOf(() => read(cut(encode(json), sizes)))).toEqual(
          await resultOf(() => parse(encode(json))),
        );
      }),
      cases(40),
    ),
  );

  test.each([997, 20_000, 1e6])("reads a large document in chunks of %i", async (size) => {
    const value = await read(chunked(utf8(LARGE), [size]), { numbers: "number" });
    expect(JSON.stringify(value)).toBe(LARGE);
  });
});

test("two documents may be read in turns", async () => {
  async function* slowly(json) {
    yield* json;
  }
  const texts = ["[1,2,3,4]", "[5,[6,7],8]"];
  expect(await Promise.all(texts.map((json) => parseStream(slowly(json))))).toEqual(
    texts.map((json) => parse(json)),
  );
});

test("parseStream gives null, and reads a Response and a Blob", async () => {
  expect(await parseStream(new Response("null"))).toBe(null);
  expect(await parseStream(new Blob(["[1.", "0]"]), { numbers: "raw" })).toEqual([
    new RawNumber("1.0"),
  ]);
});

/** Whether more input could turn `part` into `whole` without taking anything back. */
function isPrefix(part, whole) {
  if (typeof part === "string") return whole.startsWith(part) && part.isWellFormed();
  if (typeof part !== "object" || part === null) return Object.is(part, whole);
  const [keys, allKeys] = [Object.keys(part), Object.keys(whole)];
  return (
    Array.isArray(part) === Array.isArray(whole) &&
    keys.every(
      (key, at) =>
        key === allKeys[at] &&
        isPrefix(part[key], whole[key]) &&
        (at === keys.length - 1 || isPrefix(whole[key], part[key])),
    )
  );
}

describe("PartialValue", () => {
  const shownBy = (...chunks) => {
    const partial = new PartialValue();
    return chunks.map((chunk) => structuredClone(partial.push(chunk)));
  };

  test.each(Object.entries(ENCODINGS))(
    "shows only prefixes, each of the next, in %s",
    (_, encode) =>
      fc.assert(
        fc.property(plainValue, chunkSizes, (value, sizes) => {
          const shown = [];
          const whole = pushAll(cut(encode(JSON.stringify(value)), sizes), undefined, (part) => {
            if (part !== undefined || shown.length > 0) shown.push(structuredClone(part));
          });
          for (const [at, part] of shown.entries()) {
            expect(isPrefix(part, at + 1 < shown.length ? shown[at + 1] : whole)).toBe(true);
          }
        }),
      ),
  );

  test("shows the same however the input so far was cut", () =>
    fc.assert(
      fc.property(document, fc.nat(), chunkSizes, (json, length, sizes) => {
        const bytes = utf8(json);
        const start = bytes.subarray(0, length % (bytes.length + 1));
        const partial = new PartialValue({ numbers: "raw" });
        const shown = Array.from(chunked(start, sizes), (chunk) => partial.push(chunk));
        expect(shown.at(-1)).toEqual(new PartialValue({ numbers: "raw" }).push(start));
      }),
    ));

  test("shows a string as it grows, and a member once its value has begun", () => {
    expect(
      shownBy(" ", '{"a', '":', '"', "x\\u00", "e9\\ud83e", '\\udd8a","b":[', '"y', '","'),
    ).toEqual([
      undefined,
      {},
      {},
      { a: "" },
      { a: "x" },
      { a: "xé" },
      { a: "xé🦊", b: [] },
      { a: "xé🦊", b: ["y"] },
      { a: "xé🦊", b: ["y", ""] },
    ]);
    expect(shownBy('"a', "b", '"')).toEqual(["a", "ab", "ab"]);
  });

  test("shows a number or a literal only when it is whole", () => {
    expect(shownBy("[1", "2,tr", "ue,3", "]")).toEqual([[], [12], [12, true], [12, true, 3]]);
    expect(shownBy("1", "2", " ")).toEqual([undefined, undefined, 12]);
  });

  test("says which value is still open", () => {
    const partial = new PartialValue();
    const steps = [
      [" ", []],
      ['{"a":', []],
      ['"x', ["a"]],
      ['","7":[', ["7"]],
      ['"', ["7", 0]],
      ['",1', ["7"]],
      [',{},"', ["7", 3]],
      ['",{"b', ["7", 4]],
      ['":null}]', []],
      ["}", undefined],
    ];
    expect(partial.open).toEqual([]);
    for (const [chunk, open] of steps) {
      partial.push(chunk);
      expect([chunk, partial.open]).toEqual([chunk, open]);
    }
  });

  test.each(['"ab', "12"])("%s is open until it is whole", (start) => {
    const partial = new PartialValue();
    partial.push(start);
    expect(partial.open).toEqual([]);
    if (start[0] === '"') partial.push('"');
    partial.end();
    expect(partial.open).toBeUndefined();
  });

  test("after an error, the open path is that of what was shown last", () => {
    const [cutShort, faulty] = [new PartialValue(), new PartialValue()];
    for (const partial of [cutShort, faulty]) partial.push('{"a":["x');
    expect(() => cutShort.end()).toThrow("unexpected end");
    expect(() => faulty.push('"],"b":[? ')).toThrow("?");
    for (const partial of [cutShort, faulty]) expect(partial.open).toEqual(["a", 0]);
  });

  test("the open path is that of the last container or string that has begun and not ended", () =>
    fc.assert(
      fc.property(compactDocument, chunkSizes, (json, sizes) => {
        const bytes = utf8(json);
        const [spans, containers] = [[], []];
        const decoder = new Decoder(bytes);
        for (const { kind, pos, end } of decoder) {
          const span = { pos, end, pointer: decoder.pointer() };
          if (kind & (Kind.ArrayOpen | Kind.ObjectOpen)) containers.push(span);
          if (kind & (Kind.ArrayOpen | Kind.ObjectOpen | Kind.String)) spans.push(span);
          if (kind & (Kind.ArrayClose | Kind.ObjectClose)) containers.pop().end = end;
        }
        const partial = new PartialValue({ numbers: "raw", encoding: "utf-8" });
        const step = (key) => `/${String(key).replaceAll("~", "~0").replaceAll("/", "~1")}`;
        let length = 0;
        for (const chunk of chunked(bytes, sizes)) {
          length += chunk.length;
          const whole = partial.push(chunk) === undefined ? "" : undefined;
          const open = spans.findLast(({ pos, end }) => pos < length && length < end);
          expect(partial.open?.map(step).join("")).toBe(open?.pointer ?? whole);
        }
      }),
    ));

  test("changes one value in place", () => {
    const partial = new PartialValue();
    const root = partial.push('{"__proto__":[[1,');
    const outer = Object.values(root)[0];
    const [inner] = outer;
    expect(partial.push("2],3]}")).toBe(root);
    expect(partial.end()).toBe(root);
    expect(Object.values(root)[0]).toBe(outer);
    expect(outer[0]).toBe(inner);
    expect(JSON.stringify(root)).toBe('{"__proto__":[[1,2],3]}');
  });

  test("goes 100,000 deep a bracket at a time", () => {
    const partial = new PartialValue({ maxDepth: Infinity });
    let value: unknown;
    for (let depth = 0; depth < 100_000; depth++) value = partial.push("[");
    let depth = 0;
    for (; value; value = value[0]) depth++;
    expect(depth).toBe(100_000);
  });

  test.each(["[1,x ", "[1e999,", "1 2 ", '"12345678'])("throws at %s, and from then on", (json) => {
    const partial = new PartialValue({ maxTokenBytes: 8 });
    const error = thrown(() => partial.push(json));
    expect(summarizeError(error)).toEqual(
      summarizeError(thrown(() => parse(json, { maxTokenBytes: 8 }))),
    );
    expect(thrown(() => partial.push("]"))).toBe(error);
    expect(thrown(() => partial.end())).toBe(error);
  });

  test("refuses wrong arguments, and input after its end", () => {
    expect(() => new PartialValue({ signal: undefined })).toThrow(/unknown option/);
    const partial = new PartialValue();
    expect(() => partial.push(7)).toThrow(TypeError);
    partial.push("7");
    expect([partial.end(), partial.end()]).toEqual([7, 7]);
    expect(() => partial.push(" ")).toThrow("cannot push after end()");
  });
});

test("a setter on Object.prototype takes no member of a large document", () => {
  const json = JSON.stringify(Array(600).fill({ trap: 1, ["__proto__"]: 2 }));
  const read = () => JSON.stringify(parse(json, { wasm: false }));
  expect(read()).toBe(json);
  Object.defineProperty(Object.prototype, "trap", { set() {}, configurable: true });
  try {
    expect(read()).toBe(json);
  } finally {
    delete Object.prototype.trap;
  }
});

test("readValue leaves a decoder where reading tokens would", { tags: "slow" }, () => {
  const json = JSON.stringify(Array(2000).fill({ a: [1, { b: null }], c: "é" }));
  const [decoder, plain] = [new Decoder(json), new Decoder(json, { wasm: false })];
  const both = (action) => expect(action(decoder)).toEqual(action(plain));
  const place = (it) => [it.pointer(), it.offset, it.depth, it.last().rawString()];
  const attempt = (it) => outcome(() => readValue(it)).error?.message;
  both((it) => it.next());
  for (let turn = 0; turn < 2000; turn += 2) {
    // An element, a name, a member's value, and a closing bracket.
    both((it) => [readValue(it), place(it), it.next(), attempt(it)]);
    both((it) => [it.next(), readValue(it), place(it), it.next(), readValue(it), place(it)]);
    both((it) => [attempt(it), it.next()]);
  }
  expect(decoder.next()).toBe(Kind.ArrayClose);
});

test("parseStream takes a reviver, as parse does", async () => {
  const reviver = (key, value) => (key === "b" ? undefined : [key, value]);
  const chunks = ['{"a":[90071992', '54740993],"b":1}'];
  expect(await parseStream(chunks, { reviver })).toEqual(parse(chunks.join(""), reviver));
  await expect(parseStream("1", { reviver: 1 })).rejects.toThrow("reviver must be a function");
});
