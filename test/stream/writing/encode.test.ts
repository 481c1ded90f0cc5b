import { Readable } from "node:stream";
import { text as readText } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { stringify } from "pulljson";
import * as c from "pulljson/codec";
import { encodeStream } from "pulljson/stream";
import { describe, expect, test, vi } from "vitest";
import { indents, plainValue } from "../../support/documents.js";
import { cases } from "../../support/seed.js";
import { text, watched } from "../../support/tokens.js";

async function* later(values) {
  yield* values;
}

test("it writes what stringify does, into Node and web streams", async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(plainValue), indents, async (values, indent) => {
      const list = [...values, undefined];
      expect(await readText(Readable.from(encodeStream(list, { indent })))).toBe(
        stringify(list, { indent }),
      );
      const lines = ReadableStream.from(encodeStream(later(values), { multipleValues: true }));
      expect(await readText(lines)).toBe(values.map((value) => `${stringify(value)}\n`).join(""));
    }),
    cases(60),
  );
});

test("it takes values only as its chunks are taken, and releases them", async () => {
  const source = watched(Array(1e5).fill(["x".repeat(1000)]));
  const chunks = encodeStream(source);
  await chunks.next();
  await chunks.next();
  await chunks.return();
  expect([source.pulled < 40, source.released]).toEqual([true, true]);
});

test("the values before a bad one go out whole", async () => {
  const chunks = encodeStream([1, { a: [2, Number.NaN] }]);
  expect(text((await chunks.next()).value)).toBe("[1");
  await expect(chunks.next()).rejects.toThrow("cannot write NaN (at /1/a/1)");
  await expect(encodeStream([undefined], { multipleValues: true }).next()).rejects.toThrow(
    TypeError,
  );
  for (const values of ["abc", {}])
    await expect(encodeStream(values).next()).rejects.toThrow(/iterable/);
});

test("`write` takes the place of the rules of stringify", async () => {
  const { write } = c.object({ id: c.int64({ quoted: true }) });
  const rows = [{ id: 1n }, { id: 2n }];
  expect(await readText(encodeStream(rows, { write }))).toBe('[{"id":"1"},{"id":"2"}]');
  expect(await readText(encodeStream(later(rows), { write, multipleValues: true }))).toBe(
    '{"id":"1"}\n{"id":"2"}\n',
  );
  const odd = (encoder, value) => value % 2 === 1 && encoder.writeInt(value);
  expect(await readText(encodeStream(later([1, 2, 3]), { write: odd }))).toBe("[1,3]");
});

describe("a promise", () => {
  const FAILURE = new Error("it failed");
  const { write } = c.object({ id: c.optional(c.int()) });

  test("is awaited, as a value and inside one", async () => {
    const rows = [{ id: 1 }, sleep(1, { id: 2 }), { id: 3 }];
    for (const options of [undefined, { write }]) {
      expect(await readText(encodeStream(rows, options))).toBe('[{"id":1},{"id":2},{"id":3}]');
    }
    const inside = [{ a: 1, b: [sleep(1, new Date(0))], c: sleep(1) }, 2];
    expect(await readText(encodeStream(later(inside), { multipleValues: true }))).toBe(
      '{"a":1,"b":["1970-01-01T00:00:00.000Z"]}\n2\n',
    );
    expect(await readText(encodeStream([sleep(1)]))).toBe("[null]");
    const absent = encodeStream([sleep(1)], { multipleValues: true });
    await expect(readText(absent)).rejects.toThrow("cannot write undefined");
  });

  test("is made only once by its getter or toJSON", async () => {
    const load = vi.fn(async () => 1);
    const row = () => ({ toJSON: vi.fn(() => ({ a: [0, { toJSON: load }] })) });
    const rows = [row(), row()];
    expect(await readText(encodeStream(rows))).toBe('[{"a":[0,1]},{"a":[0,1]}]');
    expect([load, ...rows.map((it) => it.toJSON)].map((it) => it.mock.calls.length)).toEqual([
      2, 1, 1,
    ]);
  });

  test("lets the values before it go out, but no part of its own", async () => {
    const chunks = encodeStream([1, { a: 2, b: sleep(1, Number.NaN) }]);
    expect(text((await chunks.next()).value)).toBe("[1");
    await expect(chunks.next()).rejects.toThrow("cannot write NaN (at /1/b)");
  });

  // An unhandled rejection fails the run.
  test("that is rejected early, inside a later value, fails the output", async () => {
    const rows = [sleep(5), { id: Promise.reject(FAILURE) }];
    await expect(readText(encodeStream(rows))).rejects.toBe(FAILURE);
  });

  test("that is rejected while the reader pauses fails the output", async () => {
    function* rows() {
      yield {};
      yield Promise.reject(FAILURE);
    }
    for (const options of [undefined, { write }]) {
      const [begun, unread] = [rows(), [Promise.reject(FAILURE)]].map((it) =>
        encodeStream(it, options),
      );
      await begun.next();
      await sleep(2);
      for (const chunks of [begun, unread]) await expect(readText(chunks)).rejects.toBe(FAILURE);
    }
  });
});

test("an object that occurs twice is asked twice for its iterator", async () => {
  const shared = {
    get rows() {
      return [1].values();
    },
  };
  expect(await readText(encodeStream([[shared, shared]]))).toBe('[[{"rows":[1]},{"rows":[1]}]]');
});

test("a stream inside a value is released", async () => {
  const [first, second] = [1, 2].map(() => new Readable({ objectMode: true, read() {} }));
  const chunks = encodeStream([{ first }, { second }]);
  await chunks.next();
  await Promise.all([chunks.next(), chunks.return()]);
  expect([first.destroyed, second.destroyed]).toEqual([true, true]);
});

test.each([
  [7, "write must be a function"],
  [(encoder) => encoder.startArray(), "write must end what it starts"],
  [() => Promise.reject(new Error("late")), "write must not be asynchronous"],
  [() => runInNewContext("Promise").reject(new Error("late")), "write must not be asynchronous"],
  [(encoder) => encoder.take(), "cannot drop bytes"],
])("a wrong `write` is refused: %s", async (write, message) => {
  for (const multipleValues of [false, true]) {
    await expect(readText(encodeStream([1], { write, multipleValues }))).rejects.toThrow(message);
  }
});
