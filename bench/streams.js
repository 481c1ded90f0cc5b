// Usage: npm run bench:streams -- [FOLDER] [--only PART] [--against DIST_FOLDER]
// The parts are memory, unheld, speed, typed, small, partial, snapshots, records, whole, batches and
// offsets. The part `small` also races each build that is named with --against.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { closeSync, mkdtempSync, openSync, rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { JSONParser } from "@streamparser/json";
import chain from "stream-chain";
import { none } from "stream-chain/defs.js";
import { pick } from "stream-json/core/filters/pick.js";
import { jsonParser, parser } from "stream-json/core/parser.js";
import { Decoder, Kind, validate } from "../dist/index.js";
import { select, selectSync } from "../dist/stream.js";
import { documentsIn } from "./documents.js";
import { inChunks, record } from "./generated.js";
import { geometricMean, machine, printTable, race, times } from "./measure.js";
import { season } from "./season.js";
import { batches } from "./stream-batches.js";
import { JOBS, SCRIPT } from "./stream-memory.js";
import { smallItems } from "./stream-small.js";
import { typedSnapshots } from "./stream-snapshots.js";
import { partialValues, recordSpeed, typedRecords, wholeValues } from "./stream-values.js";
import { outputsOf } from "./tokenizers.js";
import { readTokens } from "./work.js";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: "string", default: "" },
    against: { type: "string", multiple: true, default: [] },
  },
});

const RECORDS = 20_000;
const records = Array.from({ length: RECORDS }, (_, index) => JSON.stringify(record(index)));
const array = Buffer.from(`[${records}]`);
const block = Buffer.from(`${records.join(",\n")},\n`);

async function chunkedSpeed() {
  const documents = [{ name: "records", parts: [array] }, ...positionals.flatMap(documentsIn)];
  const rows = [["tokens"], ["validate"]];
  for (const {
    parts: [bytes],
  } of documents) {
    assert.equal(readTokens(inChunks(bytes)), readTokens(bytes));
    const time = await race({
      whole: () => readTokens(bytes),
      chunked: () => readTokens(inChunks(bytes)),
      validateWhole: () => validate(bytes),
      validateChunked: () => validate(inChunks(bytes)),
    });
    rows[0].push(time.whole / time.chunked);
    rows[1].push(time.validateWhole / time.validateChunked);
  }
  printTable(
    "Speed in 64 KiB chunks over speed on whole input",
    ["", ...documents.map(({ name }) => name), "geometric mean"],
    rows.map(([name, ...ratios]) => [name, ...[...ratios, geometricMean(ratios)].map(times)]),
  );
}

/** Each sums the id of every record in an array, from 64 KiB chunks. */
const SELECTORS = {
  async select(bytes) {
    let sum = 0;
    for await (const { decoder } of select(inChunks(bytes), ["*.id"])) sum += decoder.read().int();
    return sum;
  },
  selectSync(bytes) {
    let sum = 0;
    for (const { decoder } of selectSync(inChunks(bytes), ["*.id"])) sum += decoder.read().int();
    return sum;
  },
  "@streamparser/json"(bytes) {
    let sum = 0;
    const parser = new JSONParser({ paths: ["$.*.id"], keepStack: false });
    parser.onValue = ({ value }) => {
      sum += value;
    };
    for (const chunk of inChunks(bytes)) parser.write(chunk);
    return sum;
  },
  async "stream-json"(bytes) {
    let sum = 0;
    const source = Readable.from(inChunks(bytes));
    const stream = chain([source, parser({ streamValues: false }), pick({ filter: isId })]);
    stream.on("data", ({ value }) => {
      sum += Number(value);
    });
    await once(stream, "end");
    return sum;
  },
  // Its inner functions, driven by hand with no stream around them.
  "stream-json core"(bytes) {
    let sum = 0;
    const parser = jsonParser({ streamValues: false });
    const picker = pick({ filter: isId });
    const text = new TextDecoder();
    const take = (result) => {
      for (const token of outputsOf(result)) {
        for (const { value } of outputsOf(picker(token))) sum += Number(value);
      }
    };
    for (const chunk of inChunks(bytes)) take(parser(text.decode(chunk, { stream: true })));
    take(parser(none));
    return sum;
  },
};

const isId = (stack) => stack.length === 2 && stack[1] === "id";

async function selectionSpeed() {
  const nested = (index) => ({ ...record(index), replies: [1, 2, 3, 4].map(record) });
  const larger = Buffer.from(
    JSON.stringify(Array.from({ length: RECORDS / 5 }, (_, index) => nested(index))),
  );
  const columns = [];
  for (const bytes of [array, larger]) {
    const expected = JSON.parse(bytes).reduce((sum, { id }) => sum + id, 0);
    const entrants = Object.entries(SELECTORS).map(([name, run]) => [name, () => run(bytes)]);
    for (const [, run] of entrants) assert.equal(await run(), expected);
    const time = await race(Object.fromEntries(entrants));
    columns.push(Object.values(time).map((ms) => (bytes.length / ms / 1e3).toFixed(0)));
    columns.push(Object.values(time).map((ms) => times(ms / time.select)));
  }
  printTable(
    "Selecting one field of each record",
    ["", "200-byte records, MB/s", "select's lead", "1 kB records, MB/s", "select's lead"],
    Object.keys(SELECTORS).map((name, row) => [name, ...columns.map((column) => column[row])]),
  );
}

function* blocks(bytes) {
  yield Buffer.from("[");
  for (let size = 0; size < bytes; size += block.length) yield block;
  yield Buffer.from("{}]");
}

/** Runs Node to its end, and returns its peak resident memory in MB. */
function peakMemory(args, status = 0) {
  const report =
    "data:text/javascript,process.on('exit',()=>console.error(process.resourceUsage().maxRSS))";
  const child = spawnSync(process.execPath, ["--import", report, ...args], {
    stdio: ["ignore", "ignore", "pipe"],
  });
  assert.equal(child.status, status, String(child.stderr));
  return ((Number(String(child.stderr).trim().split("\n").at(-1)) * 1024) / 1e6).toFixed(0);
}

function memory() {
  const cli = fileURLToPath(new URL("../dist/cli.js", import.meta.url));
  const folder = mkdtempSync(join(tmpdir(), "pulljson-bench-"));
  const path = join(folder, "input.json");
  const write = (chunks) => {
    const descriptor = openSync(path, "w");
    for (const chunk of chunks) writeSync(descriptor, chunk);
    closeSync(descriptor);
  };
  try {
    const peaks = (title, chunks, selected) => {
      write(chunks);
      const commands = [["check"], ["fmt"], ["get", selected]];
      return [title, ...commands.map((command) => peakMemory([cli, ...command, path]))];
    };
    const gigabyteOf = (character) => Array(1000).fill(Buffer.alloc(1e6, character));
    const rows = [
      peaks("100 MB", blocks(1e8), "*.id"),
      peaks("1000 MB", blocks(1e9), "*.id"),
      peaks("one string of 1000 MB", ['"', ...gigabyteOf("a"), '"'], "."),
    ];
    printTable("Peak resident MB", ["input", "check", "fmt", "get"], rows);
    const refusals = Object.entries({ name: ['{"', "a"], nesting: ["[", "["] }).map(
      ([name, [first, rest]]) => {
        write([first, ...gigabyteOf(rest)]);
        return [name, peakMemory([cli, "check", path], 1)];
      },
    );
    printTable("Refusing 1 GB at the default limits", ["endless", "peak resident MB"], refusals);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function unheld() {
  const rows = Object.keys(JOBS).map((name) => [name, peakMemory([SCRIPT, name])]);
  printTable("Jobs on 1 GB", ["", "peak resident MB"], rows);
}

/** Checks the place of a token and of an error after 4 GiB, on many lines and on one. */
function offsets() {
  const count = Math.ceil(2 ** 32 / block.length) + 1;
  const rows = [block, Buffer.from(String(block).replaceAll("\n", " "))].map((repeated) => {
    function* source() {
      yield Buffer.from("[");
      for (let index = 0; index < count; index++) yield* inChunks(repeated);
      yield Buffer.from('"é",?');
    }
    const decoder = new Decoder(source());
    decoder.read();
    while (decoder.peek().kind === Kind.ObjectOpen) decoder.skip();
    const token = decoder.read();
    const pos = 1 + count * block.length;
    const [line, column] = repeated === block ? [1 + count * RECORDS, 1] : [1, pos + 1];
    assert.deepEqual({ pos: token.pos, ...token.position() }, { pos, line, column });
    assert.throws(() => decoder.read(), {
      offset: pos + 5,
      line,
      column: column + 4,
      pointer: `/${count * RECORDS + 1}`,
    });
    return [token.pos, ...Object.values(token.position())].map(String);
  });
  printTable("Places past 4 GiB, equal to those calculated", ["offset", "line", "column"], rows);
}

console.log(machine());
const wanted = (name) => name.includes(flags.only);
if (wanted("memory")) memory();
if (wanted("unheld")) unheld();
// This comes before the seasoning, which the other builds would not get.
if (wanted("small")) {
  await smallItems([fileURLToPath(new URL("../dist", import.meta.url)), ...flags.against]);
}
season();
if (wanted("speed")) {
  await chunkedSpeed();
  await selectionSpeed();
}
if (wanted("typed")) await typedRecords();
if (wanted("partial")) await partialValues();
if (wanted("snapshots")) await typedSnapshots();
if (wanted("records")) await recordSpeed(positionals);
if (wanted("whole")) await wholeValues();
if (wanted("batches")) await batches();
if (wanted("offsets")) offsets();
