// Races the working tree's build with that of a commit. Each runs in processes of its own, so that
// neither shapes the other's compiled code or heap, and they take turns, so that a busy host slows
// both alike.
import { execFileSync, fork } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { documentsFor } from "./documents.js";
import { geometricMean, median, printTable, times } from "./measure.js";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const PAIRS = Number(process.env.PAIRS ?? 3);
const TURNS = Number(process.env.ROUNDS ?? 5);
const WARM_MS = 150;
const SAMPLE_MS = 40;

/** Builds a commit with its own tools, once, and returns the folder of that build. */
function build(commit) {
  const git = (...args) => execFileSync("git", args, { cwd: ROOT, maxBuffer: Infinity });
  const hash = git("rev-parse", "--verify", `${commit}^{commit}`).toString().trim();
  const built = join(ROOT, "node_modules", ".cache", "builds", hash);
  if (!existsSync(built)) {
    const checkout = `${built}.checkout`;
    mkdirSync(checkout, { recursive: true });
    execFileSync("tar", ["-x", "-C", checkout], { input: git("archive", hash) });
    // Installing runs the package's build.
    execFileSync("npm", ["ci", "--silent"], { cwd: checkout, stdio: "inherit" });
    rmSync(join(checkout, "node_modules"), { recursive: true });
    renameSync(checkout, built);
  }
  return join(built, "dist");
}

async function startRacer(dist, job) {
  const child = fork(new URL("racer.js", import.meta.url), [JSON.stringify(job)], {
    env: { ...process.env, PULLJSON_DIST: dist },
  });
  child.on("exit", (status) => status === 0 || process.exit(1));
  const answer = async () => (await once(child, "message"))[0];
  return {
    work: await answer(),
    time: (request) => child.send(request) && answer(),
    stop: () => child.disconnect(),
  };
}

/** The working tree's speed over the commit's, as the median of some turns. */
async function raceOnce([theirs, ours], name, index) {
  for (const racer of [theirs, ours]) await racer.time({ name, index, milliseconds: WARM_MS });
  const ratios = [];
  for (let turn = 0; turn < TURNS; turn++) {
    const time = new Map();
    for (const racer of turn % 2 ? [ours, theirs] : [theirs, ours]) {
      time.set(racer, await racer.time({ milliseconds: SAMPLE_MS }));
    }
    ratios.push(time.get(theirs) / time.get(ours));
  }
  return median(ratios);
}

const withSpread = (ratios) =>
  `${times(median(ratios))} (${times(Math.min(...ratios))} to ${times(Math.max(...ratios))})`;

export async function raceAgainst(commit, folders, flags) {
  const builds = [build(commit), join(ROOT, "dist")];
  const documents = documentsFor(folders, flags).map(({ name }) => name);
  /** For each kind of work and each pair of processes, the ratio on each document. */
  const results = new Map();
  for (let pair = 0; pair < PAIRS; pair++) {
    const racers = await Promise.all(builds.map((dist) => startRacer(dist, { flags, folders })));
    for (const name of racers[0].work.filter((name) => new RegExp(flags.only).test(name))) {
      const ratios = [];
      for (const index of documents.keys()) ratios.push(await raceOnce(racers, name, index));
      results.set(name, [...(results.get(name) ?? []), [...ratios, geometricMean(ratios)]]);
    }
    for (const racer of racers) racer.stop();
  }
  printTable(
    `Speed over that of ${commit}: the median and the range of ${PAIRS} pairs of processes`,
    ["", ...documents, "geometric mean"],
    [...results].map(([name, pairs]) => [
      name,
      ...pairs[0].map((_, at) => withSpread(pairs.map((ratios) => ratios[at]))),
    ]),
  );
}
