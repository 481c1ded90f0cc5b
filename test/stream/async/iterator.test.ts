import { encodeStream, select } from "pulljson/stream";
import { expect, test } from "vitest";
import { utf8 } from "../../support/tokens.js";

async function* later(items) {
  yield* items;
}

test("it inherits what the host's async generators do", () => {
  const inherited = Object.getPrototypeOf(later).prototype;
  for (const results of [select("1", [""]), encodeStream([])]) {
    expect(Object.prototype.isPrototypeOf.call(inherited, results)).toBe(true);
    expect(results[Symbol.asyncIterator]()).toBe(results);
    expect(Object.keys(results)).toEqual([]);
  }
});

test("any three overlapping calls settle as those of a generator do", async () => {
  async function* model() {
    yield 0;
    yield 1;
  }
  const calls = [
    (results) => results.next(),
    (results) => results.return(Promise.resolve("left")),
    (results) => results.throw("thrown"),
  ];
  const play = async (results, script) => {
    const log = [];
    const note = (rank) => (outcome) =>
      log.push([rank, outcome.done, outcome.value?.path?.[0] ?? outcome.value ?? outcome]);
    const all = [...script, calls[0]].map((call, at) => call(results).then(note(at), note(at)));
    await Promise.all(all);
    return log;
  };
  for (const script of calls.flatMap((a) => calls.flatMap((b) => calls.map((c) => [a, b, c])))) {
    const expected = await play(model(), script);
    for (const source of ["[5,6]", later(["[5", ",6", "]"])]) {
      expect(await play(select(source, ["*"]), script)).toEqual(expected);
    }
  }
});

test("a result that is ready takes no extra turn of the microtask queue", async () => {
  for (const results of [select(["[1,2,", "3]"], ["*"]), encodeStream(Array(30_000).fill(1))]) {
    for (let count = 0; count < 3; count++) {
      const first = await Promise.race([results.next(), Promise.resolve("late")]);
      expect(first.done).toBe(false);
    }
  }
});

test("a source may abort its own reader", async () => {
  for (const open of [(source, options) => select(source, ["*"], options), encodeStream]) {
    const controller = new AbortController();
    let released = false;
    function* source() {
      try {
        controller.abort("stop");
        for (;;) yield utf8("[1,");
      } finally {
        released = true;
      }
    }
    await expect(open(source(), { signal: controller.signal }).next()).rejects.toBe("stop");
    expect(released).toBe(true);
  }
});

test("a release that waits for nothing outside is finished when the loop is", async () => {
  let released = false;
  async function* source() {
    try {
      yield* later(["[1,", "2,"]);
    } finally {
      for (let count = 0; count < 20; count++) await null;
      released = true;
    }
  }
  for await (const _match of select(source(), ["*"])) break;
  expect(released).toBe(true);
});
