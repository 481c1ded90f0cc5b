// Usage: npm run bench -- [--host node|node26|chromium|firefox] [--against COMMIT|FOLDER]
//   [--table 50kB,messages,large,generated,first-call] [--only ROWS] [--match DOCUMENTS]
//   [--no-wasm] [--chunks] [--fresh]
// docs/performance.md explains each.
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { findBuild, OUR_BUILD } from "./builds.js";
import { EXTRA_ROWS, LARGE_ROWS, MAIN_ROWS } from "./contests.js";
import { TABLES } from "./documents.js";
import { timeFirstCalls } from "./first-call.js";
import { HOSTS, NODES, startRacers } from "./hosts.js";
import { geometricMean, median, printTable, times } from "./measure.js";

const { values: flags } = parseArgs({
  options: {
    host: { type: "string", default: "node" },
    against: { type: "string" },
    table: { type: "string", default: "50kB,messages" },
    only: { type: "string" },
    match: { type: "string", default: "" },
    "no-wasm": { type: "boolean" },
    chunks: { type: "boolean" },
    fresh: { type: "boolean" },
  },
});

/** An engine compiles the same code differently from one start to the next, so there are several. */
const STARTS = Number(process.env.STARTS ?? (flags.against ? 3 : 1));
const ROUNDS = Number(process.env.ROUNDS ?? 5);
const SAMPLE_MS = 8;
const WARM_MS = 20;
const CODEC_WARM_MS = 200;

const builds = flags.against ? [OUR_BUILD, findBuild(flags.against)] : [OUR_BUILD];
const unique = (items) => [...new Set(items)];

function chooseRows(usual) {
  const chosen = flags.only
    ? [...MAIN_ROWS, ...EXTRA_ROWS].filter(({ title }) => new RegExp(flags.only).test(title))
    : usual;
  if (!flags.against) return chosen.filter(({ rivals }) => rivals.length > 0);
  return unique(chosen.map(({ ours }) => ours)).map((ours) => ({ title: ours, ours, rivals: [] }));
}

/** The median, over the rounds, of one entrant's time over another's. */
const ratioOf = (theirs, ours) => median(theirs.map((time, round) => time / ours[round]));

/** Starts the host once, and returns our speed over the other's for each document and row. */
async function measure(documents, rows) {
  const { racers, stop } = await startRacers(flags.host, builds);
  const ours = unique(rows.map((row) => row.ours));
  const rivals = unique(rows.flatMap((row) => row.rivals)).filter((name) => !ours.includes(name));
  const texts = documents.map(({ parts }) => parts.map(String));
  const request = { command: "start", flags, texts, ours, rivals };
  const [{ host, fit }] = await Promise.all(racers.map((ask) => ask(request)));

  /** Runs the entrants on a document in turns, and returns the samples of each in each build. */
  async function race(index) {
    const samples = Object.fromEntries(fit[index].map((name) => [name, builds.map(() => [])]));
    const turns = fit[index].flatMap((name) => builds.map((_, side) => [name, side]));
    for (let round = 0; round < ROUNDS; round++) {
      for (const [name, side] of turns) {
        const request = { command: "time", name, index, milliseconds: SAMPLE_MS };
        samples[name][side].push(await racers[side](request));
      }
      // No one always pays for the same neighbour's garbage.
      turns.reverse();
    }
    return samples;
  }

  async function warmUp(index, names, milliseconds) {
    for (const name of names) {
      await Promise.all(racers.map((ask) => ask({ command: "time", name, index, milliseconds })));
    }
  }

  // All code has met every document before any is timed.
  for (const index of documents.keys()) await warmUp(index, fit[index], WARM_MS);
  const compiled = ours.filter((name) => name.startsWith("compiled"));
  const ratios = [];
  for (const index of documents.keys()) {
    // A compiled codec has code of its own for each document. That warms up just before its race,
    // since meeting another document can make the engine drop what it has optimised.
    await warmUp(index, compiled, CODEC_WARM_MS);
    const samples = await race(index);
    ratios.push(
      rows.map((row) => {
        const [own, ...others] = samples[row.ours];
        others.push(
          ...row.rivals.filter((name) => name in samples).map((name) => samples[name][0]),
        );
        return Math.min(...others.map((theirs) => ratioOf(theirs, own)));
      }),
    );
  }
  await stop();
  return { host, ratios };
}

function meanWithRange(means) {
  const range = ` (${times(Math.min(...means))} to ${times(Math.max(...means))})`;
  return times(median(means)) + (means.length > 1 ? range : "");
}

/** Measures some tables together, and prints each. */
async function report(tables, rows) {
  const documents = tables
    .flatMap((table) => TABLES[table]().map((document) => ({ ...document, table })))
    .filter(({ name }) => new RegExp(flags.match).test(name));
  if (documents.length === 0 || rows.length === 0) throw new Error("nothing is chosen");
  const starts = [];
  while (starts.length < STARTS) starts.push(await measure(documents, rows));
  const other = flags.against ? `that of ${flags.against}` : "the fastest rival's";
  for (const table of tables) {
    const columns = [...documents.keys()].filter((index) => documents[index].table === table);
    printTable(
      `${table}, ${starts[0].host}: our speed over ${other}`,
      ["", ...columns.map((index) => documents[index].name), "geometric mean"],
      rows.map(({ title }, row) => {
        const found = starts.map(({ ratios }) => columns.map((index) => ratios[index][row]));
        const cells = columns.map((_, at) => times(median(found.map((ratios) => ratios[at]))));
        return [title, ...cells, meanWithRange(found.map(geometricMean))];
      }),
    );
  }
}

const tables = flags.table.split(",");
const unknown = tables.find((table) => !(table in TABLES) && table !== "first-call");
if (unknown) throw new Error(`there is no table ${unknown}`);
if (!HOSTS.includes(flags.host)) throw new Error(`the host must be one of ${HOSTS.join(", ")}`);
if (tables.includes("first-call") && !(flags.host in NODES))
  throw new Error("first-call needs Node");

console.log(`${cpus().length} cores of ${cpus()[0].model}`);
for (const [group, rows] of [
  [["50kB", "messages"], MAIN_ROWS],
  [["large", "generated"], LARGE_ROWS],
]) {
  const chosen = group.filter((table) => tables.includes(table));
  if (chosen.length > 0) await report(chosen, chooseRows(rows));
}
if (tables.includes("first-call")) {
  const titles = ["this build", flags.against];
  timeFirstCalls(
    NODES[flags.host],
    Object.fromEntries(builds.map((build, side) => [titles[side], build])),
  );
}
