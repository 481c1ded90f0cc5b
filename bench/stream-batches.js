// The part of streams.js that writes a million small records as JSON Lines, from each kind of source.
import assert from "node:assert/strict";
import * as c from "../dist/codec.js";
import { encodeStream } from "../dist/stream.js";
import { median, printTable, times } from "./measure.js";

const COUNT = 1e6;
const ROUNDS = 5;

/** A record of about 45 bytes. */
const entry = (id) => ({ id, level: "info", ok: true, ms: id % 900 });
const Entry = c.object({ id: c.int(), level: c.string(), ok: c.boolean(), ms: c.int() });

function* entries(count) {
  for (let id = 0; id < count; id++) yield entry(id);
}

export async function* awaitedEntries(count) {
  for (let id = 0; id < count; id++) yield entry(id);
}

export async function countLineBytes(source, options) {
  let count = 0;
  for await (const chunk of encodeStream(source, { ...options, multipleValues: true })) {
    count += chunk.length;
  }
  return count;
}

export async function batches() {
  const writers = { "the rules of stringify": undefined, "a codec's write": Entry.write };
  let size = 0;
  for (const it of entries(COUNT)) size += JSON.stringify(it).length + 1;
  const rows = [];
  for (const [name, write] of Object.entries(writers)) {
    const runs = [
      () => countLineBytes(entries(COUNT), { write }),
      () => countLineBytes(awaitedEntries(COUNT), { write, batch: true }),
      () => countLineBytes(awaitedEntries(COUNT), { write }),
    ];
    // Each run is long enough to be a sample by itself.
    const samples = runs.map(() => []);
    for (let round = 0; round < ROUNDS; round++) {
      for (const [index, run] of runs.entries()) {
        const start = performance.now();
        assert.equal(await run(), size);
        samples[index].push(performance.now() - start);
      }
    }
    const [iterable, ...others] = samples.map(median);
    rows.push([name, iterable.toFixed(0), ...others.map((ms) => times(ms / iterable))]);
  }
  printTable(
    "A million small records by encodeStream, and the time of an async source over an iterable's",
    ["written by", "iterable, ms", "async, with batch", "async, without"],
    rows,
  );
}
