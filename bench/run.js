// Usage: npm run bench -- [FOLDER] [--generated] [--only REGEXP] [--fresh] [--no-wasm] [--chunks]
//                         [--against COMMIT | [--scale] [--chart FILE]]
import { writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { raceAgainst } from "./against.js";
import { drawChart } from "./chart.js";
import { CONTESTS, rival } from "./contests.js";
import { documentsIn, generatedDocuments } from "./documents.js";
import { geometricMean, machine, printTable, race, sink, times } from "./measure.js";
import { season } from "./season.js";
import { prepare, workFor } from "./work.js";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    generated: { type: "boolean" },
    only: { type: "string", default: "" },
    scale: { type: "boolean" },
    fresh: { type: "boolean" },
    "no-wasm": { type: "boolean" },
    chunks: { type: "boolean" },
    against: { type: "string" },
    chart: { type: "string" },
  },
});
const work = workFor(flags);
const contests = CONTESTS.filter(({ title }) => new RegExp(flags.only).test(title));
const everyone = [...new Set(contests.flatMap(({ ours, rivals }) => [ours, ...rivals]))];
const sizeOf = ({ parts }) => parts.reduce((sum, part) => sum + part.length, 0);

/** Milliseconds for each entrant. A rival that gets the document wrong is left out, with a note. */
async function measure(document, names) {
  const parts = document.parts.map(prepare);
  const entrants = {};
  for (const entrant of names) {
    const { run, check } = work[entrant] ?? rival(entrant);
    try {
      check(run, parts[0]);
    } catch (error) {
      if (entrant in work) throw error;
      console.log(`${entrant} fails on ${document.name}, and is left out there`);
      continue;
    }
    entrants[entrant] = () => {
      for (let index = 0; index < parts.length; index++) sink.value = run(parts[index]);
    };
  }
  return race(entrants);
}

async function compare(title, documents) {
  const results = [];
  for (const document of documents) results.push(await measure(document, everyone));
  const speed = (milliseconds, at) =>
    milliseconds ? (sizeOf(documents[at]) / milliseconds / 1e3).toFixed(0) : "-";
  const names = documents.map(({ name }) => name);
  printTable(
    `${title}: MB of the document a second`,
    ["", ...names],
    everyone.map((entrant) => [
      entrant,
      ...results.map((result, at) => speed(result[entrant], at)),
    ]),
  );
  const outcomes = contests.map(({ title, ours, rivals }) => ({
    title,
    ratios: results.map(
      (result) => Math.min(...rivals.map((rival) => result[rival] ?? Infinity)) / result[ours],
    ),
  }));
  printTable(
    `${title}: our speed over the best rival's`,
    ["", ...names, "geometric mean"],
    outcomes.map(({ title, ratios }) => [title, ...[...ratios, geometricMean(ratios)].map(times)]),
  );
  return outcomes;
}

async function compareScales(documents) {
  const names = [
    ...new Set([...contests.map(({ ours }) => ours), "parse Buffer", "stringify Buffer"]),
  ];
  const costs = [];
  for (const document of documents) {
    const tenfold = {
      name: document.name,
      parts: [Buffer.from(`[${Array(10).fill(document.parts[0])}]`)],
    };
    const [small, large] = [await measure(document, names), await measure(tenfold, names)];
    costs.push(names.map((name) => large[name] / small[name]));
  }
  printTable(
    "Time for ten copies in one array, over the time for one",
    ["", ...documents.map(({ name }) => name)],
    names.map((name, at) => [name, ...costs.map((cost) => cost[at].toFixed(1))]),
  );
}

async function raceRivals() {
  if (!flags.fresh) season();
  for (const folder of positionals) {
    const documents = documentsIn(folder);
    const outcomes = await compare("Files", documents);
    if (flags.chart) writeFileSync(flags.chart, drawChart(machine(), outcomes));
    if (flags.scale) await compareScales(documents);
  }
  if (flags.generated || positionals.length === 0) await compare("Generated", generatedDocuments());
}

console.log(machine());
await (flags.against ? raceAgainst(flags.against, positionals, flags) : raceRivals());
