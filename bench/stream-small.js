// The part of streams.js whose items are so small that the cost of each item is all that counts.
import assert from "node:assert/strict";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { inChunks, many } from "./generated.js";
import { printTable, race, times } from "./measure.js";

const COUNT = 20_000;

/** Records of about 45 bytes. One in a hundred has an `error`. */
const texts = many(COUNT, (index) =>
  JSON.stringify({ id: index, level: "info", ok: true, ms: index % 900, ...errorAt(index) }),
);
const array = Buffer.from(`[${texts}]`);
const lines = Buffer.from(texts.join("\n"));
const integers = many(5 * COUNT, (index) => index * 7);
const integerBytes = JSON.stringify(integers).length;

function errorAt(index) {
  return index % 100 === 0 ? { error: 1 } : {};
}

/** For one build, each case's input or output size in bytes, its work, and the right result. */
export function casesFor({ encodeStream, select }) {
  async function countMatches(bytes, path, options) {
    let count = 0;
    for await (const { decoder } of select(inChunks(bytes), [path], options)) {
      if (decoder.read().int() >= 0) count++;
    }
    return count;
  }
  async function countBytes(options) {
    let count = 0;
    for await (const chunk of encodeStream(integers, options)) count += chunk.length;
    return count;
  }
  const asLines = { multipleValues: true };
  return {
    "select a rare name, array": [array.length, () => countMatches(array, "*.error"), COUNT / 100],
    "select a rare name, lines": [
      lines.length,
      () => countMatches(lines, "error", asLines),
      COUNT / 100,
    ],
    "select a name in every record": [array.length, () => countMatches(array, "*.ms"), COUNT],
    "encodeStream of integers, array": [integerBytes, () => countBytes(), integerBytes],
    "encodeStream of integers, lines": [integerBytes, () => countBytes(asLines), integerBytes - 1],
  };
}

/** Each build gets its own copy of this module, so that neither slows the other's call sites. */
async function load(folder, index) {
  const own = await import(`${import.meta.url}?build=${index}`);
  return own.casesFor(await import(pathToFileURL(resolve(folder, "stream.js"))));
}

/** @param folders The `dist` of this build, and then of any to compare it with. */
export async function smallItems(folders) {
  const builds = await Promise.all(folders.map(load));
  const rows = [];
  for (const [name, [bytes, , expected]] of Object.entries(builds[0])) {
    const runs = builds.map((cases) => cases[name][1]);
    for (const run of runs) assert.equal(await run(), expected);
    const [ours, ...others] = Object.values(await race({ ...runs }));
    rows.push([name, (bytes / ours / 1e3).toFixed(0), ...others.map((ms) => times(ms / ours))]);
  }
  printTable("Small items", ["", "MB/s", ...folders.slice(1).map((it) => `over ${it}`)], rows);
}
