// The parts of streams.js that read or write whole values.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import { json } from "node:stream/consumers";
import { parse as jsonriver } from "jsonriver";
import { readValue, stringifyBytes } from "../dist/index.js";
import {
  encodeStream,
  PartialValue,
  parseStream,
  readRecords,
  stringifyStream,
} from "../dist/stream.js";
import { inChunks, record } from "./generated.js";
import { printTable, race, times } from "./measure.js";
import { sink } from "./sample.js";
import { later, TYPED_READERS } from "./stream-typed.js";

const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const speed = (bytes, milliseconds) => (bytes / milliseconds / 1e3).toFixed(0);

/** Values of about `scale` times 100 kB. */
const ARRIVING = {
  records: (scale) => many(500 * scale, record),
  "one long string": (scale) => ({
    path: "notes.md",
    content: 'A line of "text", as a tool call might hold it.\n'.repeat(2000 * scale),
  }),
};

/** Both take text from an async iterable, show a value for each chunk, and return the last. */
const SHOWERS = {
  async ours(chunks) {
    const partial = new PartialValue();
    for await (const chunk of later(chunks)) partial.push(chunk);
    return partial.end();
  },
  async jsonriver(chunks) {
    let last;
    for await (const value of jsonriver(later(chunks))) last = value;
    return last;
  },
};

export async function partialValues() {
  const rows = [];
  for (const [name, make] of Object.entries(ARRIVING)) {
    const texts = [make(2), make(20)].map((value) => JSON.stringify(value));
    for (const size of [16, 0x1_0000]) {
      const [small, large] = texts.map((text) =>
        Array.from(inChunks(Buffer.from(text), size), String),
      );
      for (const show of Object.values(SHOWERS)) {
        assert.equal(JSON.stringify(await show(small)), texts[0]);
      }
      const time = await race({
        ours: () => SHOWERS.ours(small),
        theirs: () => SHOWERS.jsonriver(small),
        tenfold: () => SHOWERS.ours(large),
      });
      rows.push([
        name,
        String(size),
        speed(texts[0].length, time.ours),
        times(time.theirs / time.ours),
        (time.tenfold / time.ours).toFixed(1),
      ]);
    }
  }
  const header = [
    "200 kB of",
    "chunk bytes",
    "MB/s",
    "over jsonriver",
    "time at ten times the size",
  ];
  printTable("PartialValue", header, rows);
}

/** Each hands on the values of JSON Lines that come from a Node stream. */
const LINE_READERS = {
  async ours(stream, use) {
    for await (const { decoder } of readRecords(stream)) use(readValue(decoder));
  },
  async readline(input, use) {
    for await (const line of createInterface({ input, crlfDelay: Infinity })) use(JSON.parse(line));
  },
};

const linesOf = (values) =>
  Buffer.from(values.map((value) => `${JSON.stringify(value)}\n`).join(""));

function keep(value) {
  sink.value = value;
}

export async function recordSpeed(folders) {
  const kinds = {
    "40-byte records": many(50_000, (id) => ({ id, level: "info", ok: id % 2 === 0 })),
    "200-byte records": many(20_000, record),
    "1 kB records": many(4000, (index) => ({ ...record(index), replies: many(4, record) })),
  };
  const inputs = Object.entries(kinds).map(([name, values]) => [name, linesOf(values)]);
  for (const folder of folders) {
    const names = readdirSync(folder).filter((name) => /\.(ndjson|jsonl)$/.test(name));
    inputs.push(...names.map((name) => [name, readFileSync(join(folder, name))]));
  }
  const rows = [];
  for (const [name, bytes] of inputs) {
    const run = (read, use = keep) =>
      read(Readable.from(inChunks(bytes), { objectMode: false }), use);
    const [found, expected] = [[], []];
    await run(LINE_READERS.ours, (value) => found.push(value));
    await run(LINE_READERS.readline, (value) => expected.push(value));
    assert.deepEqual(found, expected);
    const time = await race({
      ours: () => run(LINE_READERS.ours),
      theirs: () => run(LINE_READERS.readline),
    });
    rows.push([name, speed(bytes.length, time.ours), times(time.theirs / time.ours)]);
  }
  printTable("readRecords with readValue", ["", "MB/s", "over readline with JSON.parse"], rows);
}

export async function typedRecords() {
  const values = many(20_000, record);
  const bytes = stringifyBytes(values);
  const expected = values.reduce((sum, { id }) => sum + id, 0);
  const entrants = Object.entries(TYPED_READERS).map(([name, read]) => [
    name,
    () => read(later(inChunks(bytes))),
  ]);
  for (const [, run] of entrants) assert.equal(await run(), expected);
  const time = await race(Object.fromEntries(entrants));
  const rows = Object.entries(time).map(([name, ms]) => [
    name,
    speed(bytes.length, ms),
    times(time.select / ms),
  ]);
  printTable("Typed 200-byte records", ["", "MB/s", "over select"], rows);
}

async function countBytes(chunks) {
  let count = 0;
  for await (const chunk of chunks) count += chunk.length;
  return count;
}

export async function wholeValues() {
  const values = many(20_000, record);
  const bytes = stringifyBytes(values);
  const readers = {
    parseStream: () => parseStream(later(inChunks(bytes))),
    "json of node:stream/consumers": () => json(later(inChunks(bytes))),
  };
  const writers = {
    stringifyBytes: () => stringifyBytes(values).length,
    "stringifyStream, an array": () => countBytes(stringifyStream(values)),
    "stringifyStream, an async iterable": () => countBytes(stringifyStream(later(values))),
    "encodeStream, an array": () => countBytes(encodeStream(values)),
    "encodeStream, an async iterable": () => countBytes(encodeStream(later(values))),
  };
  for (const read of Object.values(readers)) assert.deepEqual(await read(), values);
  for (const write of Object.values(writers)) assert.equal(await write(), bytes.length);
  const time = await race({ ...readers, ...writers });
  const rows = Object.entries(time).map(([name, ms]) => [name, speed(bytes.length, ms)]);
  printTable("One array of 200-byte records", ["", "MB/s"], rows);
}
