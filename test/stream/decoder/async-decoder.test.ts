import { setImmediate as turn } from "node:timers/promises";
import { inspect } from "node:util";
import fc from "fast-check";
import { Decoder, JsonError, Kind, readValue, SCALAR } from "pulljson";
import { AsyncDecoder } from "pulljson/stream";
import { describe, expect, test } from "vitest";
import { chunkSizes, decoderOptions, documentsWith, mutated } from "../../support/documents.js";
import { chunked, outcome, summarizeError, trace, utf8, watched } from "../../support/tokens.js";
import { collect } from "../sources.js";

async function* later(items) {
  yield* items;
}

const stalledAfter = (text) =>
  new ReadableStream({ start: (controller) => controller.enqueue(utf8(text)) });

/** What `items()` must do, in the calls of a `Decoder`. */
function* itemsOf(decoder) {
  decoder.expect(Kind.ArrayOpen);
  const { depth } = decoder;
  while (decoder.peek() && decoder.depth === depth) {
    if (decoder.accept(Kind.ArrayClose)) return;
    yield decoder.extract();
  }
  throw new TypeError("moved");
}

const MASKS = [SCALAR, Kind.Name, Kind.ArrayOpen | Kind.ObjectOpen, Kind.EOF];
const call = fc.oneof(
  { weight: 6, arbitrary: fc.tuple(fc.constantFrom("read", "read", "peek", "skip", "extract")) },
  {
    weight: 2,
    arbitrary: fc.tuple(fc.constantFrom("expect", "accept"), fc.constantFrom(...MASKS)),
  },
  fc.tuple(fc.constant("skipTo"), fc.subarray(["", "a", "é"])),
  { weight: 3, arbitrary: fc.tuple(fc.constantFrom("item", "item", "item", "newLoop", "token")) },
);

/** Makes one call of a script. It serves both kinds of decoder. */
function player(decoder, startItems, tokens) {
  let items = startItems();
  return ([method, argument]) => {
    if (method === "newLoop") items = startItems();
    if (method === "newLoop" || method === "item") return items.next();
    return method === "token" ? tokens.next() : decoder[method](argument);
  };
}

function describeResult(result) {
  if (result instanceof Decoder) return trace(result);
  if (typeof result !== "object") return result;
  if ("done" in result) return [result.done, describeResult(result.value)];
  return [result.kind, result.pos, result.rawString(), result.position()];
}

const describeError = (error) => (error instanceof JsonError ? summarizeError(error) : error.name);
const placeOf = (decoder) => [decoder.depth, decoder.offset, decoder.pointer()];

test("any calls, overlapping or not, give what a Decoder gives, in order", () => {
  const document = documentsWith(fc.constantFrom("", "", "\n "));
  const arrays = fc.array(document, { maxLength: 4 }).map((items) => `[${items}]`);
  const inputs = fc.oneof(document.map(utf8), arrays.map(utf8), mutated(arrays));
  // The padding moves a document across the end of the decoder's first window.
  const sources = fc.tuple(fc.constantFrom(0, 0, 2040), inputs, chunkSizes);
  function* chunksOf([padding, bytes, sizes]) {
    for (const _half of [1, 2]) yield utf8(" ".repeat(padding));
    yield* chunked(bytes, sizes);
  }
  // The calls of a group are made at once.
  const group = fc.array(call, { minLength: 1, maxLength: 3 });
  const scripts = fc.array(group, { maxLength: 15, size: "max" });
  const property = async (source, options, script, isAsync) => {
    const model = new Decoder(chunksOf(source), options);
    const chunks = chunksOf(source);
    const decoder = new AsyncDecoder(isAsync ? later(chunks) : chunks, options);
    const playModel = player(model, () => itemsOf(model), model[Symbol.iterator]());
    const play = player(decoder, () => decoder.items(), decoder[Symbol.asyncIterator]());
    const [found, expected] = [[], []];
    for (const calls of script) {
      for (const each of calls) {
        const { value, error } = outcome(() => playModel(each));
        expected.push(error ? describeError(error) : describeResult(value));
      }
      const settle = (each) =>
        play(each).then(
          (value) => found.push(describeResult(value)),
          (error) => found.push(describeError(error)),
        );
      await Promise.all(calls.map(settle));
      expected.push(placeOf(model));
      found.push(placeOf(decoder));
    }
    expect(found).toEqual(expected);
  };
  const options = fc.oneof(fc.constant(undefined), decoderOptions);
  return fc.assert(fc.asyncProperty(sources, options, scripts, fc.boolean(), property));
});

describe("items", () => {
  test("yields decoders that stay valid, and reads the closing bracket", async () => {
    const decoder = new AsyncDecoder(new Response('{"items":[{"id":1},\n2],"more":true}'));
    await decoder.expect(Kind.ObjectOpen);
    expect(await decoder.skipTo(["items"])).toBe(0);
    const items = await collect(decoder.items());
    expect((await decoder.read()).name()).toBe("more");
    expect(items.map((item) => readValue(item))).toEqual([{ id: 1 }, 2]);
    expect(items[1].error("odd")).toMatchObject({ line: 2, pointer: "/items/1" });
  });

  test("leaves any other value to be read", async () => {
    const decoder = new AsyncDecoder('{"error":"busy"}');
    await expect(collect(decoder.items())).rejects.toMatchObject({ code: "unexpected-kind" });
    expect(readValue(await decoder.extract())).toEqual({ error: "busy" });
  });

  test("leaves the decoder after the element at which the loop was left", async () => {
    const decoder = new AsyncDecoder(stalledAfter("[[1],[2],"));
    const items = decoder.items();
    for await (const _item of items) break;
    expect(await items.next()).toEqual({ value: undefined, done: true });
    expect([decoder.pointer(), readValue(await decoder.extract())]).toEqual(["/0", [2]]);
    await expect(decoder.items().throw("stop")).rejects.toBe("stop");
    await decoder.close();
  });

  test("does not run on past its array", async () => {
    const decoder = new AsyncDecoder("[[1],2]");
    await decoder.read();
    const items = decoder.items();
    await items.next();
    await decoder.read();
    await expect(items.next()).rejects.toThrow("another call has left its array");
  });

  test("can be left after the decoder has failed", async () => {
    const controller = new AbortController();
    const decoder = new AsyncDecoder("[1,2]", { signal: controller.signal });
    for await (const _item of decoder.items()) {
      controller.abort(0);
      break;
    }
    for (const _time of [1, 2]) await expect(decoder.read()).rejects.toBe(0);
  });

  test("takes chunks only as its items are taken", async () => {
    const source = watched(["[1,", "2,", "3]"]);
    const items = new AsyncDecoder(source).items();
    await turn();
    expect(source.pulled).toBe(0);
    await items.next();
    expect(source.pulled).toBe(1);
  });
});

test("a loop over tokens can be left, and the decoder read on", async () => {
  const decoder = new AsyncDecoder(later(["[1", "2,3]"]));
  for await (const token of decoder) if (token.kind === Kind.Number) break;
  expect((await collect(decoder)).map((token) => token.rawString())).toEqual(["3", "]"]);
});

test("a long string is read in pieces, or skipped, whatever its length", async () => {
  const text = "é🦊".repeat(40_000);
  const bytes = utf8(JSON.stringify([text, text, 7]));
  const decoder = new AsyncDecoder(later(chunked(bytes, [5001])));
  await expect(decoder.readPiece()).rejects.toMatchObject({ code: "unexpected-kind" });
  await decoder.read();
  const pieces = [await decoder.readPiece()];
  await expect(decoder.read()).rejects.toThrow("readPiece() is unfinished");
  while (!pieces.at(-1).last) pieces.push(await decoder.readPiece());
  expect(pieces.map((piece) => piece.text).join("")).toBe(text);
  await decoder.skip();
  expect((await decoder.read()).int()).toBe(7);
});

describe("close", () => {
  test("comes after the earlier calls, and fails the later ones", async () => {
    const decoder = new AsyncDecoder(later(["[", "1,", "2]"]));
    const calls = [decoder.read(), decoder.read(), decoder.close(), decoder.read()];
    expect(await Promise.allSettled(calls)).toMatchObject([
      { value: { kind: Kind.ArrayOpen } },
      { value: { kind: Kind.Number } },
      { status: "fulfilled" },
      { reason: new TypeError("the decoder is closed") },
    ]);
    expect(decoder.pointer()).toBe("/0");
  });

  test("fails a call whose source has stalled", async () => {
    const decoder = new AsyncDecoder(stalledAfter("[1,"));
    const waiting = expect(decoder.extract()).rejects.toThrow("the decoder is closed");
    await decoder.close();
    await waiting;
  });

  test("changes neither EOF nor an error", async () => {
    const [ended, failed] = [new AsyncDecoder(""), new AsyncDecoder("?")];
    await ended.read();
    const error = await failed.read().catch((reason) => reason);
    await Promise.all([ended.close(), failed.close()]);
    expect((await ended.read()).kind).toBe(Kind.EOF);
    await expect(failed.skip()).rejects.toBe(error);
  });
});

test("it shows its place, and makes errors there", async () => {
  const decoder = new AsyncDecoder('{"a":\n1}', { filename: "in.json" });
  const [open] = await Promise.all([decoder.read(), decoder.read(), decoder.read()]);
  expect(decoder.error("no").message).toBe("in.json:2:1: no (at /a)");
  expect(decoder.error("no", open, "out-of-range")).toMatchObject({
    code: "out-of-range",
    line: 1,
  });
  expect(inspect(decoder)).toBe("{ type: 'AsyncDecoder', offset: 7, depth: 1, pointer: '/a' }");
});

test("a wrong argument rejects its call, and a wrong source the first", async () => {
  const decoder = new AsyncDecoder("1");
  await expect(decoder.expect(0)).rejects.toThrow(RangeError);
  await expect(decoder.skipTo("a")).rejects.toThrow(TypeError);
  expect((await decoder.read()).int()).toBe(1);
  await expect(new AsyncDecoder(7).read()).rejects.toThrow("source must be");
});
