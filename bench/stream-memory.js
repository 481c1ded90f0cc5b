// One job on 1 GB that must not hold it. streams.js runs each in a process of its own.
import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { Decoder, Encoder, Kind, readValue, validate } from "../dist/index.js";
import { readRecords, stringifyStream } from "../dist/stream.js";
import { many, record } from "./generated.js";
import { awaitedEntries, countLineBytes } from "./stream-batches.js";
import { later, TYPED_READERS } from "./stream-typed.js";

const SIZE = 1e9;
const BASE64 = Buffer.from(Buffer.alloc(48_000, "pulljson").toString("base64"));
const PROSE = Buffer.from(`${"word ".repeat(198)}é語\\n`.padEnd(997).repeat(64));

/** A block of about 64 kB repeated between `before` and `after`. By default it is part of a string. */
function* around(before, after, size = SIZE, block = PROSE) {
  yield Buffer.from(before);
  for (let given = 0; given < size; given += block.length) yield block;
  yield Buffer.from(after);
}

function copyString(block) {
  const decoder = new Decoder(around('"', '"', SIZE, block));
  const encoder = new Encoder();
  let written = 0;
  for (let piece; !piece?.last; written += encoder.take().length) {
    piece = decoder.readPiece();
    encoder.writePiece(piece.text, piece.last);
  }
  assert.equal(written, SIZE + 2);
}

async function passLine(options) {
  const found = [];
  for await (const { decoder, error } of readRecords(around('1\n"', '"\n2\n'), options)) {
    found.push(error ? error.code : readValue(decoder));
  }
  assert.deepEqual(found, [1, "limit-exceeded", 2]);
}

async function readTyped(read) {
  const rows = many(320, record);
  const block = Buffer.from(rows.map((row) => `,${JSON.stringify(row)}`).join(""));
  const sum = await read(later(around(`[${JSON.stringify(rows[0])}`, "]", SIZE, block)));
  const ids = rows.reduce((total, { id }) => total + id, 0);
  assert.equal(sum, rows[0].id + ids * Math.ceil(SIZE / block.length));
}

export const JOBS = {
  "typed records by AsyncDecoder.items": () => readTyped(TYPED_READERS["AsyncDecoder.items"]),
  "typed records by select": () => readTyped(TYPED_READERS.select),
  "one string skipped"() {
    const decoder = new Decoder(around('["', '",7]'), { maxTokenBytes: Infinity });
    decoder.expect(Kind.ArrayOpen);
    decoder.skip();
    assert.equal(decoder.read().int(), 7);
  },
  "one string copied in pieces, base64": () => copyString(BASE64),
  "one string copied in pieces, Unicode and escapes": () => copyString(PROSE),
  "one line passed, at a limit of 1 MiB": () => passLine({ maxTokenBytes: 2 ** 20 }),
  "one line passed, at the default limit": () => passLine(),
  async "one envelope written"() {
    const row = record(0);
    const total = Math.ceil(SIZE / JSON.stringify(row).length);
    async function* rows() {
      for (let id = 0; id < total; id++) yield { ...row, id: row.id + id };
    }
    let written = 0;
    for await (const chunk of stringifyStream({ total, rows: rows() })) written += chunk.length;
    assert(written > SIZE);
  },
  async "small records written in batches"() {
    // Each has more than 45 bytes.
    assert((await countLineBytes(awaitedEntries(SIZE / 45), { batch: true })) > SIZE);
  },
  "an endless string refused, at the default limit"() {
    assert.equal(validate(around('["', "", Infinity)).code, "limit-exceeded");
  },
};

export const SCRIPT = fileURLToPath(import.meta.url);
if (process.argv[1] === SCRIPT) await JOBS[process.argv[2]]();
