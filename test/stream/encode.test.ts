import { Readable } from "node:stream";
import { text as readText } from "node:stream/consumers";
import fc from "fast-check";
import { stringify } from "pulljson";
import * as c from "pulljson/codec";
import { encodeStream } from "pulljson/stream";
import { expect, test } from "vitest";
import { indents, plainValue } from "../support/documents.js";
import { text, watched } from "../support/tokens.js";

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
    { numRuns: 60 },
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

test.each([
  [7, "write must be a function"],
  [(encoder) => encoder.startArray(), "write must end what it starts"],
  [() => Promise.reject(new Error("late")), "write must not be asynchronous"],
  [(encoder) => encoder.take(), "cannot drop bytes"],
])("a wrong `write` is refused: %s", async (write, message) => {
  for (const multipleValues of [false, true]) {
    await expect(readText(encodeStream([1], { write, multipleValues }))).rejects.toThrow(message);
  }
});
