// Runs a race in an engine's shell. Hermes can be told nothing once it has started, so one script holds
// the schedule, the data and a racer for each build, each with its own copy of all code.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const CACHE = here("node_modules/.cache");
const fromReleaseTools = createRequire(here("../test/release/"));

export const SHELLS = ["hermes", "jsc"];

/** Stands in for library.js, which finds its build only as it runs. */
const library = (dist) => `export * from ${JSON.stringify(join(dist, "index.js"))};
  export * from ${JSON.stringify(join(dist, "stream.js"))};
  export * from ${JSON.stringify(join(dist, "tree.js"))};
  export * as codecs from ${JSON.stringify(join(dist, "codec.js"))};`;

/** Most other rivals need `TextDecoder`, which a shell lacks. */
const RIVALS = 'export { TEXT_RIVALS as RIVALS } from "./text-rivals.js";';

/** Bundles a module. `replaced` has the source to use for some files of this folder. */
async function bundle(contents, replaced = {}) {
  const setup = (plugin) =>
    plugin.onLoad({ filter: /\.js$/ }, ({ path }) => {
      const name = Object.keys(replaced).find((it) => here(it) === path);
      return name && { contents: replaced[name] };
    });
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: here(".") },
    bundle: true,
    write: false,
    logLevel: "error",
    plugins: [{ name: "replace", setup }],
  });
  return outputFiles[0].text;
}

/** Applies React Native's Babel preset. That takes seconds, so the result is kept. */
function forHermes(code) {
  const path = join(CACHE, `${createHash("sha256").update(code).digest("hex")}.js`);
  if (!existsSync(path)) {
    const preset = fromReleaseTools.resolve("@react-native/babel-preset");
    const transpiled = fromReleaseTools("@babel/core").transformSync(code, {
      filename: "bundle.js",
      configFile: false,
      babelrc: false,
      presets: [[preset, { enableBabelRuntime: false, compact: false }]],
    });
    writeFileSync(path, transpiled.code);
  }
  return readFileSync(path, "utf8");
}

/** As `runSchedule`, with a racer for each of the `builds`. */
export async function raceInShell(shell, builds, plan) {
  const racer = `import { COMMANDS } from "./racer.js";
    RACERS.push(async (request) => COMMANDS[request.command](request));`;
  const main = `import { runSchedule } from "./schedule.js";
    runSchedule(RACERS, PLAN).catch((error) => ({ error: error.stack ? error + error.stack : error }))
      .then((result) => print(JSON.stringify(result)));`;
  const parts = await Promise.all([
    ...builds.map((dist) => bundle(racer, { "library.js": library(dist), "rivals.js": RIVALS })),
    bundle(main),
  ]);
  const isHermes = shell === "hermes";
  // The clock of Hermes ticks once a millisecond, and an interpreter specialises no code.
  const ownPlan = isHermes
    ? { ...plan, sampleMs: 25, flags: { ...plan.flags, fresh: true } }
    : plan;
  const prelude = `var RACERS = [], PLAN = ${JSON.stringify(ownPlan)};
    globalThis.performance ??= Date;
    Symbol.asyncIterator ??= Symbol.for("Symbol.asyncIterator");`;
  const script = join(CACHE, `${shell}.js`);
  mkdirSync(CACHE, { recursive: true });
  writeFileSync(script, [prelude, ...(isHermes ? parts.map(forHermes) : parts)].join("\n"));
  const [program, ...options] = isHermes
    ? [here("../test/release/node_modules/hermes-engine-cli/linux64-bin/hermes"), "-w", "-O"]
    : [process.env.JSC ?? "jsc"];
  const result = JSON.parse(execFileSync(program, [...options, script]));
  if (result.error) throw new Error(result.error);
  return result;
}
