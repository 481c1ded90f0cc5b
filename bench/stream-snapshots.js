// The part of streams.js that shows typed values while they arrive, four bytes at a time.
import assert from "node:assert/strict";
import { parsePartialJson } from "ai";
import * as c from "../dist/codec.js";
import { inChunks, many, record } from "./generated.js";
import { printTable, race } from "./measure.js";
import { sink } from "./sample.js";
import { Row } from "./stream-typed.js";

const LINE = 'A line of "text", as a tool call might hold it.\n';

/** Each makes a value of about so many kB. */
const CALLS = {
  "many small values": [c.array(Row), (size) => many(5 * size, record)],
  "one long string": [
    c.object({ path: c.string(), content: c.string() }),
    (size) => ({ path: "notes.md", content: LINE.repeat(20 * size) }),
  ],
};

function pushOnly(codec, chunks) {
  const reader = new c.PartialReader(codec);
  for (const chunk of chunks) reader.push(chunk);
  return reader.end();
}

function showEach(codec, chunks) {
  const reader = new c.PartialReader(codec);
  for (const chunk of chunks) {
    reader.push(chunk);
    sink.value = reader.snapshot();
  }
  return reader.end();
}

async function parseEach(chunks) {
  let text = "";
  for (const chunk of chunks) {
    text += chunk;
    sink.value = (await parsePartialJson(text)).value;
  }
  return sink.value;
}

export async function typedSnapshots() {
  const rows = [];
  for (const [name, [codec, make]] of Object.entries(CALLS)) {
    const values = [10, 100, 1000].map(make);
    const [small, medium, large] = values.map((value) =>
      Array.from(inChunks(Buffer.from(JSON.stringify(value)), 4), String),
    );
    assert.deepEqual(pushOnly(codec, large), values[2]);
    assert.deepEqual(showEach(codec, small), values[0]);
    assert.deepEqual(await parseEach(small), values[0]);
    const time = await race({
      ours: () => showEach(codec, small),
      theirs: () => parseEach(small),
      pushMedium: () => pushOnly(codec, medium),
      pushLarge: () => pushOnly(codec, large),
      showMedium: () => showEach(codec, medium),
      showLarge: () => showEach(codec, large),
    });
    rows.push([
      name,
      (time.theirs / time.ours).toFixed(0),
      time.pushMedium.toFixed(0),
      (time.pushLarge / time.pushMedium).toFixed(1),
      (time.showLarge / time.showMedium).toFixed(1),
    ]);
  }
  const header = [
    "",
    "over parsePartialJson, 10 kB",
    "ms to push 100 kB",
    "time for 1 MB over 100 kB",
    "the same with a snapshot after each chunk",
  ];
  printTable("PartialReader", header, rows);
}
