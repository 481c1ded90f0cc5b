import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { canonicalize, Decoder, Encoder, format, parse, validate } from "pulljson";
import * as c from "pulljson/codec";
import { Lexer } from "pulljson/lexer";
import { fromJson } from "pulljson/protojson";
import { parseStream, readRecordsSync } from "pulljson/stream";
import { parseTree } from "pulljson/tree";
import { describe, expect, test } from "vitest";
import { Legacy, Modern, registry } from "../support/messages.js";
import { chunked, thrown } from "../support/tokens.js";

describe("reason and path", () => {
  test("an index is a number and a name is a string, under any chunking", () => {
    const bytes = Buffer.from(`{"0":[{"a/~":[${"0,".repeat(5000)}{"1":x}]}]}`);
    for (const input of [bytes, chunked(bytes, [1]), chunked(bytes, [3000])]) {
      const error = validate(input, { filename: "f" });
      expect(error.path).toEqual(["0", 0, "a/~", 5000, "1"]);
      expect(error.reason).toBe('expected a value, found "x"');
      expect(error.message).toBe(`f:1:10020: ${error.reason} (at /0/0/a~1~0/5000/1)`);
    }
  });

  test("the reason has the advice, and the root has an empty path", () => {
    const { reason, path } = validate("1,");
    expect(reason).toMatch(/^expected the end.*allowTrailingTopLevelComma option accepts it$/);
    expect(path).toEqual([]);
  });

  test("an extracted value keeps the path from the real root", () => {
    const decoder = new Decoder('{"7":[[true]]}');
    for (let count = 0; count < 3; count++) decoder.next();
    expect(thrown(() => c.array(c.int()).read(decoder.extract())).path).toEqual(["7", 0, 0]);
  });

  const proto = (schema) => (json) => fromJson(schema, json, { registry });
  const any = (type) => `{"any":{"@type":"x/${type}"}}`;
  test.each([
    [c.array(c.object({ 1: c.int() })).decode, "[{}]", "/0", [0, "1"]],
    [c.array(c.tagged("type", { a: c.object({}) })).decode, "[{}]", "/0", [0, "type"]],
    [proto(Modern), '{"any":{"a":1}}', "/any", ["any", "@type"]],
    [proto(Modern), any("google.protobuf.Value"), "/any", ["any", "value"]],
    [proto(Modern), any("sample.Legacy"), "/any", ["any", "id"]],
    [proto(Legacy), '{"[sample.twin]":{}}', "/[sample.twin]", ["[sample.twin]", "id"]],
  ])("a missing member ends the path and not the pointer %#", (read, json, pointer, path) => {
    expect(thrown(() => read(json))).toMatchObject({ pointer, path });
  });

  test("a program may still put its own in their place", () => {
    expect(Object.assign(validate("x"), { path: "a.json", reason: 1 }).path).toBe("a.json");
  });
});

describe("a kept error does not keep", () => {
  setFlagsFromString("--expose-gc");
  const gc = runInNewContext("gc");
  async function collect() {
    await new Promise(setImmediate);
    gc();
  }
  function refuse() {
    throw new Error("outer", { cause: new Error("inner") });
  }
  const refusing = c.array(c.transform(c.int(), { decode: refuse, encode: refuse }));

  test("its input", async () => {
    const ways = {
      validate,
      parse: (bytes) => thrown(() => parse(bytes)),
      format: (bytes) => thrown(() => format(bytes)),
      canonicalize: (bytes) => thrown(() => canonicalize(bytes)),
      parseTree: (bytes) => thrown(() => parseTree(bytes)),
      parseStream: (bytes) => parseStream([bytes]).catch((error) => error),
      fromJson: (bytes) => thrown(() => fromJson(Modern, bytes)),
      lexer: (bytes) => new Lexer(bytes).next().error("no"),
      cause: (bytes) => thrown(() => refusing.decode(bytes)),
      custom: (bytes) => thrown(() => c.custom({ read: refuse, write: refuse }).decode(bytes)),
      pushBack: (bytes) => thrown(() => new Lexer(bytes).pushBack()),
      writeRaw: (bytes) => thrown(() => new Encoder({ maxDepth: 0 }).writeRaw(bytes)),
      argument: (bytes) => thrown(() => new Decoder(bytes).read().int(7)),
    };
    const kept = await Promise.all(
      Object.entries(ways).map(async ([name, way]) => {
        const bytes = new TextEncoder().encode(`[1,${" ".repeat(999)}x]`);
        return { name, input: new WeakRef(bytes), error: await way(bytes) };
      }),
    );
    async function stillAlive() {
      await collect();
      return kept.filter(({ input }) => input.deref()).map(({ name }) => name);
    }
    // V8 may hold an object for a moment, such as while it compiles a function in the background.
    await expect.poll(stillAlive, { timeout: 10_000 }).toEqual([]);
    for (const { error } of kept) expect(error.stack).toContain(`${error.name}: ${error.message}`);
  });

  test("a long string that its message quotes", async () => {
    const size = 500_000;
    const bytes = Buffer.from(`"${"a".repeat(size)}"`);
    await collect();
    const before = process.memoryUsage().heapUsed;
    const errors = Array.from({ length: 20 }, () => {
      const decoder = new Decoder(bytes);
      return decoder.error(decoder.read().parsedString().slice(0, 40));
    });
    await collect();
    expect(process.memoryUsage().heapUsed - before).toBeLessThan((size * errors.length) / 4);
  });
});

test.each([
  ['{\n\t\t"a":\t1\t"b":\t2}', '  "a": 1 "b": 2}\n         ^'],
  ['\t["a\tb",\t1]', ' ["a\\tb", 1]\n    ^'],
])("the frame of %j shows a tab as a space, unless it is the fault", (json, frame) => {
  expect(validate(json).frame()).toBe(frame);
});

test("the frame of a long record shows the tab that it starts with as a space", () => {
  const [{ error }] = readRecordsSync("\t[1, 2, 3]\n", { maxTokenBytes: 8 });
  expect(error.frame()).toMatch(/^ \[1, /);
});
