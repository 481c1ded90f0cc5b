// Usage: npm run bench -- [--host node|node26|bun|chromium|firefox|hermes|jsc]
//   [--table 50kB,messages,ids,id-messages,large,generated,first-call] [--against COMMIT|FOLDER]
//   [--only ROWS] [--match DOCUMENTS] [--no-wasm] [--chunks] [--fresh]
// docs/performance.md explains each.
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { findBuild, OUR_BUILD } from "./builds.js";
import { EXTRA_ROWS, ID_ROWS, LARGE_ROWS, MAIN_ROWS, TOKEN_ROW } from "./contests.js";
import { TABLES } from "./documents.js";
import { timeFirstCalls } from "./first-call.js";
import { BROWSERS, RUNTIMES, startRacers } from "./hosts.js";
import { geometricMean, median, printTable, times } from "./measure.js";
import { runSchedule, unique } from "./schedule.js";
import { raceInShell, SHELLS } from "./shells.js";

const HOSTS = [...Object.keys(RUNTIMES), ...BROWSERS, ...SHELLS];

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

const builds = flags.against ? [OUR_BUILD, findBuild(flags.against)] : [OUR_BUILD];

function chooseRows(usual) {
  const all = usual === ID_ROWS ? [...usual, TOKEN_ROW] : [...MAIN_ROWS, ...EXTRA_ROWS];
  const chosen = flags.only ? all.filter(({ title }) => new RegExp(flags.only).test(title)) : usual;
  if (!flags.against) return chosen.filter(({ rivals }) => rivals.length > 0);
  return unique(chosen.map(({ ours }) => ours)).map((ours) => ({ title: ours, ours, rivals: [] }));
}

/** Starts the host once, and returns our speed over the other's for each document and row. */
async function measure(documents, rows) {
  const texts = documents.map(({ parts }) => parts.map(String));
  const plan = { flags, texts, rows, rounds: ROUNDS };
  if (SHELLS.includes(flags.host)) return raceInShell(flags.host, builds, plan);
  const { racers, stop } = await startRacers(flags.host, builds);
  const result = await runSchedule(racers, plan);
  await stop();
  return result;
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
        if (found[0].includes(null)) return [title, ...columns.map(() => ""), "no rival is right"];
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
if (tables.includes("first-call") && !(flags.host in RUNTIMES))
  throw new Error("first-call needs Node or Bun");

console.log(`${cpus().length} cores of ${cpus()[0].model}`);
for (const [group, rows] of [
  [["50kB", "messages"], MAIN_ROWS],
  [["ids", "id-messages"], ID_ROWS],
  [["large", "generated"], LARGE_ROWS],
]) {
  const chosen = group.filter((table) => tables.includes(table));
  if (chosen.length > 0) await report(chosen, chooseRows(rows));
}
if (tables.includes("first-call")) {
  const titles = ["this build", flags.against];
  timeFirstCalls(
    RUNTIMES[flags.host],
    Object.fromEntries(builds.map((build, side) => [titles[side], build])),
  );
}
