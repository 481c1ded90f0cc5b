import { Readable } from "node:stream";
import { text as readText } from "node:stream/consumers";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { stringify } from "pulljson";
import { encodeStream } from "pulljson/stream";
import { afterEach, expect, test, vi } from "vitest";
import { cases } from "../../support/seed.js";
import { text } from "../../support/tokens.js";

const batch = true;
const FAILURE = new Error("it failed");

async function* later(values) {
  yield* values;
}

async function chunksOf(values, options) {
  const chunks = [];
  for await (const chunk of encodeStream(values, options)) chunks.push(text(chunk));
  return chunks;
}

/** A source whose values come when the test gives them. */
function manual() {
  const source = { asked: 0, released: 0 };
  source[Symbol.asyncIterator] = () => ({
    next: () =>
      new Promise((resolve, reject) => {
        source.asked++;
        source.give = (value) => nextTurn(resolve({ value, done: false }));
        source.fail = (error) => nextTurn(reject(error));
      }),
    return: async () => source.released++,
  });
  return source;
}

function holdTimers() {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
}

afterEach(() => vi.useRealTimers());

test.each([(it) => it, later, Readable.from, (it) => ReadableStream.from(it)])(
  "fast source %# gives the chunks of an iterable, and leaves no timer",
  async (open) => {
    holdTimers();
    const rows = Array.from({ length: 5000 }, (_, id) => ({ id }));
    for (const multipleValues of [false, true]) {
      const expected = await chunksOf(rows, { multipleValues });
      expect(await chunksOf(open(rows), { multipleValues, batch })).toEqual(expected);
    }
    expect(await chunksOf(open([]), { batch })).toEqual(["[]"]);
    expect(vi.getTimerCount()).toBe(0);
  },
);

test("what has gathered goes out after a turn, and values are asked for only with chunks", async () => {
  holdTimers();
  const source = manual();
  const chunks = encodeStream(source, { batch });
  const first = chunks.next();
  expect(vi.getTimerCount()).toBe(0);
  await source.give(1);
  await source.give(2);
  vi.runAllTimers();
  expect(text((await first).value)).toBe("[1,2");
  await source.give(3);
  expect([source.asked, vi.getTimerCount()]).toEqual([3, 0]);
  const second = chunks.next();
  vi.runAllTimers();
  expect(text((await second).value)).toBe(",3");
  await source.fail(FAILURE);
  await expect(chunks.next()).rejects.toBe(FAILURE);
});

test("no promise keeps a handler for each chunk of a slow source", async () => {
  async function* slow() {
    for (let value = 0; value < 20; value++) {
      yield value;
      await sleep(2);
    }
  }
  const handlers = new Map();
  const original = Promise.prototype.then;
  Reflect.set(Promise.prototype, "then", function (...args) {
    handlers.set(this, (handlers.get(this) ?? 0) + 1);
    return original.apply(this, args);
  });
  try {
    await chunksOf(slow(), { batch });
  } finally {
    Reflect.set(Promise.prototype, "then", original);
  }
  expect(Math.max(...handlers.values())).toBeLessThan(5);
});

test("a turn that ends while a value is half written sends none of it", async () => {
  const chunks = await chunksOf(later([1, { a: 2, b: sleep(5, 3) }, 4]), { batch });
  expect(chunks.slice(0, 2)).toEqual(["[1", ',{"a":2,"b":3}']);
});

test("the output is the same however the source and the reader pause", async () => {
  const pauses = fc.constantFrom(
    () => {},
    () => {},
    nextTurn,
    () => sleep(1),
  );
  const items = fc.array(fc.tuple(fc.constantFrom(1, "x".repeat(9000)), fc.boolean(), pauses), {
    maxLength: 6,
  });
  await fc.assert(
    fc.asyncProperty(items, pauses, pauses, async (list, beforeEnd, betweenChunks) => {
      async function* source() {
        for (const [value, isPromised, pause] of list) {
          await pause();
          yield [isPromised ? nextTurn(value) : value];
        }
        await beforeEnd();
      }
      let json = "";
      for await (const chunk of encodeStream(source(), { batch })) {
        json += text(chunk);
        await betweenChunks();
      }
      expect(json).toBe(stringify(list.map(([value]) => [value])));
    }),
    cases(60),
  );
});

test("the values before an error go out whole", async () => {
  async function* failing(...values) {
    yield* values;
    throw FAILURE;
  }
  for (const [source, error] of [
    [failing(1, 2), "it failed"],
    [failing(1, 2, [3, Number.NaN]), "cannot write NaN (at /2/1)"],
  ]) {
    const chunks = encodeStream(source, { batch });
    expect(text((await chunks.next()).value)).toBe("[1,2");
    await expect(chunks.next()).rejects.toThrow(error);
    expect((await source.next()).done).toBe(true);
  }
  await expect(encodeStream(failing(), { batch }).next()).rejects.toBe(FAILURE);
  await expect(encodeStream([], { batch: 1 }).next()).rejects.toThrow("batch must be a boolean");
});

test.each(["while waiting", "in write"])("an abort %s leaves no timer", async (when) => {
  holdTimers();
  const source = manual();
  const controller = new AbortController();
  const write = vi.fn((encoder, value) => {
    encoder.writeInt(value);
    if (when === "in write") controller.abort(FAILURE);
  });
  const chunks = encodeStream(source, { batch, write, signal: controller.signal });
  const outcome = chunks.next().catch((error) => error);
  await source.give(1);
  controller.abort(FAILURE);
  expect(await outcome).toBe(FAILURE);
  await source.give(2);
  expect([source.released, write.mock.calls.length, vi.getTimerCount()]).toEqual([1, 1, 0]);
});

test("leaving early releases a source that has stalled", async () => {
  const stream = new ReadableStream({ start: (to) => to.enqueue(1) });
  for await (const chunk of encodeStream(stream, { batch })) {
    expect(text(chunk)).toBe("[1");
    break;
  }
  expect(stream.locked).toBe(false);
});

test("a write that leaves out values makes no empty chunk", async () => {
  async function* slow() {
    for (const value of [2, 1, 4]) yield sleep(3, value);
  }
  const write = (encoder, value) => value % 2 === 1 && encoder.writeInt(value);
  expect(await chunksOf(slow(), { batch, write, multipleValues: true })).toEqual(["1\n"]);
  expect(await readText(encodeStream(slow(), { batch, write }))).toBe("[1]");
});
