// Other tests require the same results with and without the kernel, which they also would get if a
// layer ignored the tape. These show that each layer takes its shortcut, by counting the tokens that
// the decoder had to handle one by one.
import { ListValueSchema } from "@bufbuild/protobuf/wkt";
import { Decoder, format, parse, readValue } from "pulljson";
import * as c from "pulljson/codec";
import { fromJson } from "pulljson/protojson";
import { fromJsonSchema } from "pulljson/schema";
import { PartialValue, readRecordsSync, selectSync } from "pulljson/stream";
import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { Scanner } from "../src/core/decoder/scanner.js";
import { loadTape } from "../src/core/kernel/tape.js";
import { decode } from "./codec/support.js";
import { TUNINGS, withTuning } from "./support/kernel.js";
import { steps } from "./support/steps.js";
import { chunked, utf8 } from "./support/tokens.js";

afterEach(() => vi.restoreAllMocks());

const COUNT = 2000;
const list = (make) => Array.from({ length: COUNT }, (_, index) => make(index));
const records = JSON.stringify(list((id) => ({ id, name: "é" })));
const numbers = JSON.stringify(list((index) => index / 8));
const members = JSON.stringify(Object.fromEntries(list((index) => [`n${index}`, index])));

const Item = c.object({ id: c.int(), name: c.string() });
const ItemBySchema = fromJsonSchema({
  type: "object",
  properties: { id: { type: "integer" }, name: { type: "string" } },
});

function skipToLast() {
  const decoder = new Decoder(members);
  decoder.read();
  expect(decoder.skipTo(["last"])).toBe(-1);
}

test.each([
  ["parse, for elements", () => parse(records)],
  ["parse, for numbers", () => parse(numbers)],
  ["parse, for members", () => parse(members)],
  ["format", () => format(records)],
  ["a codec", () => c.array(Item).decode(records)],
  ["a compiled codec", () => c.compile(c.array(Item)).decode(records)],
  ["a codec of numbers", () => c.array(c.float()).decode(numbers)],
  ["a codec of any value", () => c.unknown().decode(records)],
  ["a schema's codec", () => c.array(ItemBySchema).decode(records)],
  ["skipTo", skipToLast],
  ["select", () => [...selectSync(records, ["*.absent"])]],
])("%s passes many values on the tape in one step", (_, read) => {
  expect(steps(read)).toBeLessThan(COUNT / 4);
  expect(steps(read, TUNINGS.off)).toBeGreaterThanOrEqual(COUNT);
});

/** One value of some two hundred tokens, which is short enough to be whole on the tape. */
const short = JSON.stringify({ id: 1, name: "é", ...Array(100).fill(1) });

describe.each([
  ["a codec", Item],
  ["a compiled codec", c.compile(Item)],
  ["firstOf", c.firstOf([c.object({ other: c.int() }), Item])],
  ["a schema's codec", ItemBySchema],
  ["a schema's choice", fromJsonSchema({ anyOf: [{ required: ["b"] }, { required: ["id"] }] })],
  ["a plain value", { read: readValue, decode: parse }],
])("%s", (_, { read, decode }) => {
  test("takes a whole container from the tape", () => {
    expect(steps(() => read(new Decoder(short)))).toBeLessThan(10);
  });

  test.each([short, utf8(short)])("needs no decoder for a short input", (input) => {
    expect(steps(() => decode(input))).toBe(0);
    expect(steps(() => decode(input), TUNINGS.off)).toBeGreaterThan(0);
  });
});

test("readValue takes a value from the tape without reading its first token", () => {
  const readEach = () => {
    const decoder = new Decoder(records);
    decoder.read();
    list(() => readValue(decoder));
  };
  expect(steps(readEach)).toBeLessThan(COUNT / 4);
});

test("pushed input takes a whole container from the tape", () => {
  const nested = "[".repeat(30) + short + "]".repeat(30);
  expect(steps(() => new PartialValue().push(nested))).toBeLessThan(10);
});

test("the kernel counts the lines of chunks", () => {
  const tape = loadTape();
  const countLines = vi.fn(tape.kernel.countLines);
  const { kernel } = tape;
  tape.kernel = { ...kernel, countLines };
  onTestFinished(() => Object.assign(tape, { kernel }));
  withTuning(TUNINGS.forced, () => parse(chunked(utf8(records), [9000])));
  expect(countLines).toHaveBeenCalled();
});

test("ProtoJSON takes a whole message from the tape", () => {
  expect(steps(() => fromJson(ListValueSchema, `[${short}]`))).toBeLessThan(10);
});

test("readRecords checks many lines in one run of the kernel", () => {
  const lines = list((id) => `{"id":${id}}\n`).join("");
  const runs = vi.spyOn(loadTape(), "begin");
  expect(withTuning(TUNINGS.forced, () => [...readRecordsSync(lines)])).toHaveLength(COUNT);
  expect(runs.mock.calls.length).toBeGreaterThan(0);
  expect(runs.mock.calls.length).toBeLessThan(COUNT / 20);
});

test("the value of a token comes from its entry on the tape", () => {
  const token = withTuning(TUNINGS.forced, () => new Decoder("1 ").read());
  const { doubles, current } = loadTape();
  const entry = doubles.subarray(current / 2);
  entry[entry.indexOf(1)] = 2;
  expect([token.float(), token.int()]).toEqual([2, 2]);
});

test("the tests' own decode compares the tape with tokens", () => {
  const spies = ["accept", "scan"].map((method) => vi.spyOn(Scanner.prototype, method));
  withTuning(TUNINGS.off, () => decode(Item, short));
  expect(spies.map((spy) => spy.mock.calls.length > 0)).toEqual([true, true]);
});
