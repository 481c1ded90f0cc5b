import { Readable } from "node:stream";
import { text as readText } from "node:stream/consumers";
import { setTimeout as sleep, setImmediate as turn } from "node:timers/promises";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { RawNumber, stringify } from "pulljson";
import { encodeStream, stringifyStream } from "pulljson/stream";
import { parseTree } from "pulljson/tree";
import { describe, expect, test } from "vitest";
import { indents, plainValue } from "../../support/documents.js";
import { outcome, text } from "../../support/tokens.js";
import { collect } from "../sources.js";

const written = (value, options) => readText(stringifyStream(value, options));
const summary = ({ name, message, option }) => ({ name, message, option });

async function expectAsStringify(value, options, streamed = value) {
  const { value: json, error } = outcome(() => stringify(value, options));
  expect(await written(streamed, options).catch(summary)).toEqual(json ?? summary(error));
}

const encoderOptions = fc.record(
  {
    indent: indents,
    escapeHtml: fc.boolean(),
    multipleValues: fc.boolean(),
    allowLoneSurrogates: fc.boolean(),
    maxDepth: fc.constantFrom(1000, 1000, 2),
    prefix: fc.constant(Uint8Array.of(0x20)),
  },
  { requiredKeys: [] },
);

const anything = fc.anything({
  withBigInt: true,
  withBoxedValues: true,
  withDate: true,
  withMap: true,
  withNullPrototype: true,
  withSparseArray: true,
  withTypedArray: true,
  stringUnit: "binary",
  maxDepth: 3,
});

async function* later(items) {
  yield* items;
}

/** The same value, with some arrays made sequences and some values promises, as `choices` says. */
function disguised(value, choices) {
  let result = value;
  if (Array.isArray(value)) {
    const items = value.map((item) => disguised(item, choices));
    const kinds = [
      () => items,
      () => items.values(),
      () => later(items),
      () => ReadableStream.from(items),
    ];
    result = kinds[choices.next().value % kinds.length]();
  } else if (typeof value === "object" && value !== null) {
    result = Object.fromEntries(
      Object.entries(value).map(([name, item]) => [name, disguised(item, choices)]),
    );
  }
  return choices.next().value % 3 === 0 ? Promise.resolve(result) : result;
}

describe("stringifyStream", () => {
  test("equals stringify, with the same errors", () =>
    fc.assert(fc.asyncProperty(fc.oneof(anything, plainValue), encoderOptions, expectAsStringify)));

  test("writes sequences as arrays, and waits for promises, anywhere", () =>
    fc.assert(
      fc.asyncProperty(
        plainValue,
        encoderOptions,
        fc.infiniteStream(fc.nat(11)),
        (value, options, choices) => expectAsStringify(value, options, disguised(value, choices)),
      ),
    ));

  test("encodeStream follows the same rules for each of its values", () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(plainValue, { maxLength: 3 }),
        indents,
        fc.infiniteStream(fc.nat(11)),
        async (values, indent, choices) => {
          const streamed = values.map((value) => disguised(value, choices));
          const json = await readText(encodeStream(streamed, { indent }));
          expect(json).toBe(stringify(values, { indent }));
        },
      ),
    ));

  const cycle = { list: [] };
  cycle.list.push(cycle);
  test.each([
    ["values with their own JSON", [new RawNumber("1.0"), { tree: parseTree('{"a":[1.0]}') }]],
    ["toJSON and its key", { a: [{ toJSON: (key) => ({ key, toJSON: () => 1 }) }] }],
    ["what has no JSON form", { a() {}, b: [Symbol.iterator, undefined], c: undefined }],
    ["an object that only has a next method", { page: 1, next() {} }],
    ["a cycle", cycle],
    ["a Set", { a: new Set([1]) }],
    ["a function", () => {}],
    ["long strings", { a: `a${"🦊\n".repeat(30_000)}`, b: ["é".repeat(0x8000)] }],
    ["a lone surrogate in a long string", [`${"a".repeat(50_000)}\ud800`]],
  ])("is as stringify on %s", (_, value) => expectAsStringify(value, { indent: 1 }));

  test("applies the rules to what a promise gives", async () => {
    const value = {
      absent: Promise.resolve(undefined),
      date: Promise.resolve(new Date(0)),
      // biome-ignore lint/suspicious/noThenProperty: query builders are such objects
      thenable: { then: (resolve) => resolve([1n].values()) },
      slow: {
        id: 1,
        async toJSON() {
          return this;
        },
      },
    };
    expect(await written(value)).toBe(
      '{"date":"1970-01-01T00:00:00.000Z","thenable":[1],"slow":{"id":1}}',
    );
  });

  test("applies the rules to what an async toJSON gives, and does not go round in circles", async () => {
    const giving = (make) => ({ toJSON: async () => make() });
    const hidden = { secret: 1, toJSON: (key) => key };
    const copied = {
      id: 1,
      async toJSON() {
        return { ...this, id: this.id + 1 };
      },
    };
    const endless = () => giving(endless);
    const value = [
      giving(() => new Date(0)),
      giving(() => giving(() => hidden)),
      copied,
      endless(),
    ];
    const expected = '["1970-01-01T00:00:00.000Z","1",{"id":2},{}]';
    expect(await written(value)).toBe(expected);
    expect(await readText(encodeStream(value))).toBe(expected);
  });

  test.each([
    ["a Blob's stream", () => new Blob(["hi"]).stream()],
    ["a Node stream", () => Readable.from([Buffer.from("hi")])],
    ["an iterator of buffers", () => [new ArrayBuffer(2)].values()],
    ["an iterator of promises", () => [Promise.resolve(Uint8Array.of(1))].values()],
  ])("refuses the bytes of %s", async (_, make) => {
    const refusal = (pointer) => ({
      name: "TypeError",
      message: expect.stringMatching(`chunks of bytes.*base64.*\\(at ${pointer}\\)$`),
    });
    await expect(written({ data: make() })).rejects.toMatchObject(refusal("/data/0"));
    await expect(collect(encodeStream(make()))).rejects.toMatchObject(refusal("/0"));
    const inside = encodeStream([0, { data: make() }]);
    await expect(collect(inside)).rejects.toMatchObject(refusal("/1/data/0"));
  });

  test("writes other typed arrays as stringify does", async () => {
    const rows = [{ bytes: Uint8Array.of(1) }, Float32Array.of(2)];
    await expectAsStringify(rows, undefined, rows.values());
    expect(await readText(encodeStream(rows))).toBe(stringify(rows));
  });

  test("places an error inside sequences, and finds a cycle through a promise", async () => {
    await expect(written({ rows: later([1, { a: Promise.resolve(Number.NaN) }]) })).rejects.toThrow(
      "cannot write NaN (at /rows/1/a)",
    );
    const looped = {};
    looped.self = Promise.resolve(looped);
    await expect(written(looped, { maxDepth: Infinity })).rejects.toThrow(
      "cannot write a cycle (at /self)",
    );
  });

  test("reads a member only when its turn has come", async () => {
    let count = 0;
    function* rows() {
      for (; count < 3; count++) yield count;
    }
    const value = {
      rows: rows(),
      get count() {
        return count;
      },
    };
    expect(await written(value)).toBe('{"rows":[0,1,2],"count":3}');
  });

  test.each([
    ["a long string", "x".repeat(1e6)],
    ["a plain array", Array(1e5).fill("12345678")],
    ["a fast async source", later(Array(1e5).fill("12345678"))],
  ])("gives %s in chunks of moderate size", async (_, value) => {
    const sizes = (await collect(stringifyStream(value))).map(({ length }) => length);
    expect(Math.max(...sizes)).toBeLessThan(40_000);
    expect(sizes.length).toBeLessThan(100);
  });

  test("takes items only as its chunks are read", async () => {
    let taken = 0;
    async function* rows() {
      for (;;) yield `${taken++}`.padEnd(1000);
    }
    const reader = stringifyStream({ rows: rows() }).getReader();
    await sleep(5);
    expect(taken).toBe(0);
    await reader.read();
    await sleep(5);
    expect(taken).toBeLessThan(20);
    await reader.cancel();
  });

  test("holds nothing back while a source is slow", async () => {
    const rows = new Readable({ objectMode: true, read() {} });
    const reader = stringifyStream({ rows }).getReader();
    const read = async () => text((await reader.read()).value);
    expect(await read()).toBe('{"rows":[');
    rows.push(1);
    expect(await read()).toBe("1");
    rows.push(null);
    expect(await read()).toBe("]}");
  });
});

// An unhandled rejection or error event fails the run.
describe("a source whose turn has not come", () => {
  const FAILURE = new Error("it failed");
  const idle = () => new Readable({ objectMode: true, read() {} });
  const PLACES = {
    "in the value": (make) => [sleep(10), { inner: make() }],
    "in what a promise gives": (make) => [sleep(10), turn().then(() => ({ inner: make() }))],
    "in an item": (make) =>
      (function* () {
        yield { first: later([sleep(10)]), inner: make() };
      })(),
    "in an item that arrives between reads": (make) =>
      (async function* () {
        await sleep(5);
        yield { inner: make() };
      })(),
  };

  describe.each(Object.entries(PLACES))("%s", (_, place) => {
    test.each([
      ["promise", () => Promise.reject(FAILURE)],
      ["promise of another realm", () => runInNewContext("Promise").reject(FAILURE)],
      // biome-ignore lint/suspicious/noThenProperty: query builders are such objects
      ["thenable", () => ({ then: (_, reject) => reject(FAILURE) })],
      ["stream", () => idle().destroy(FAILURE)],
    ])("fails the output, and not the process, if it is a failing %s", async (_, make) => {
      const reader = stringifyStream(place(make)).getReader();
      const drain = async () => {
        await reader.read();
        await sleep(20);
        while (!(await reader.read()).done);
      };
      await expect(drain()).rejects.toBe(FAILURE);
    });

    test("is released", async () => {
      const source = idle();
      const reader = stringifyStream(place(() => source)).getReader();
      await reader.read();
      await sleep(20);
      await reader.cancel();
      expect(source.destroyed).toBe(true);
    });
  });

  test("is released even if it arrives after the end", async () => {
    const source = idle();
    const arrival = sleep(5, source);
    await stringifyStream([arrival]).cancel();
    await arrival;
    await turn();
    expect(source.destroyed).toBe(true);
  });

  test("is left alone if toJSON leaves it out", async () => {
    const socket = idle();
    expect(await written([{ socket, toJSON: () => 1 }])).toBe("[1]");
    expect(socket.destroyed).toBe(false);
  });
});

test.each([
  ["Blob", () => new Blob(["hi"])],
  ["Response", () => new Response("hi")],
])("a %s is refused, and not written as {}", async (tag, make) => {
  const message = new RegExp(`^cannot write the bytes of a ${tag}; read them .* \\(at /1/data\\)$`);
  for (const first of [1, Promise.resolve(1)]) {
    await expect(collect(stringifyStream([first, { data: make() }]))).rejects.toThrow(message);
    await expect(collect(encodeStream([first, { data: make() }]))).rejects.toThrow(message);
  }
});

test("a promise that fails early in an instance or a Set fails the output, not the process", async () => {
  class Page {
    rows = Promise.reject(new Error("early"));
  }
  await expect(collect(stringifyStream([sleep(5), new Page()]))).rejects.toThrow("early");
  await expect(collect(encodeStream(new Set([sleep(5), new Page().rows])))).rejects.toThrow(
    "early",
  );
});
