import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { Decoder, EncodedText, Encoder, stringify } from "pulljson";
import * as c from "pulljson/codec";
import { fromJsonSchema } from "pulljson/schema";
import { selectSync } from "pulljson/stream";
import { mustQuery, parseTree } from "pulljson/tree";
import { expect, test } from "vitest";
import { thrown } from "../support/tokens.js";

setFlagsFromString("--expose-gc");
const gc = runInNewContext("gc");

async function usedMemory() {
  await new Promise(setImmediate);
  gc();
  // The engine keeps the last string that any regular expression has matched.
  /a/.test("a");
  gc();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

const SIZE = 8_000_000;
/** Gives `use` a slice of a long text that nothing else holds. */
const withSlice = (use, name) => use(name.padEnd(SIZE, "x").slice(0, 36));

function writeNames(name, times) {
  const encoder = new Encoder();
  encoder.startObject();
  for (let left = times; left > 0; left--) {
    encoder.writeName(name);
    encoder.writeNull();
  }
  return encoder;
}

test.each(
  Object.entries({
    writeName: (name) => writeNames(name, 1),
    "writeName again": (name) => writeNames(name, 3),
    map: (name) => c.map(c.string(), c.int()).encode(new Map([[name, 1]])),
    replacer: (name) => stringify({}, [name]),
    EncodedText: (name) => new EncodedText(name),
    "a path": (name) => [...selectSync("{}", [name])],
    "a step": (name) => [...selectSync("{}", [[name]])],
    "a failed query": (name) => thrown(() => mustQuery(parseTree("{}"), name)),
    "a write error": (name) => thrown(() => c.int().encode(name)),
    "a wrong argument": (name) => thrown(() => new Decoder("1").read().int(name)),
  }),
)("a slice does not keep its text alive after %s", async (name, use) => {
  // The first stack trace makes Vitest load source maps, which take megabytes.
  use("first");
  const before = await usedMemory();
  const result = withSlice(use, name.replaceAll(" ", "_"));
  await expect.poll(usedMemory, { timeout: 10_000 }).toBeLessThan(before + SIZE / 2);
  expect(result).toBeDefined();
});

test.each([
  ["tried", (name, bit) => ({ required: [name], properties: { [name]: { maximum: bit } } })],
  ["tagged", (name, bit) => ({ required: [name], properties: { [name]: { const: bit } } })],
])(
  "a schema does not keep a node for each combination of %s alternatives",
  { tags: "slow" },
  async (_, make) => {
    const names = [..."abcdefghijklmnop"];
    const allOf = names.map((name) => ({ anyOf: [make(name, 0), make(name, 1)] }));
    const codec = c.compile(fromJsonSchema({ allOf }, { unknown: "skip" }));
    function useCombinations(from, to) {
      for (let bits = from; bits < to; bits++) {
        const value = Object.fromEntries(names.map((name, index) => [name, (bits >> index) & 1]));
        expect(codec.decode(codec.encode({ ...value, other: 1 }))).toEqual(value);
      }
    }
    useCombinations(0, 130);
    const before = await usedMemory();
    useCombinations(130, 190);
    expect((await usedMemory()) - before).toBeLessThan(3_000_000);
    // The codec is still in use, so the collector cannot have taken it.
    useCombinations(0, 1);
  },
);
