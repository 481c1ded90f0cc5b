// Times the first use of a build, in fresh processes.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { TABLES } from "./documents.js";
import { geometricMean, median, printTable, times } from "./measure.js";

const PROCESSES = 3;

/**
 * The small input is long enough to start the kernel, and leaves it almost nothing to do. Before it,
 * the same call with no kernel has run the JavaScript that both need.
 */
const SCRIPTS = {
  kernel: `const small = Buffer.from(JSON.stringify(Array(90).fill("a".repeat(97))));
    pulljson.validate(small, { wasm: false });
    await time("loading the kernel", () => pulljson.validate(small));`,
  parse: `await time("the first parse of 50 kB, from bytes", () => pulljson.parse(input));`,
  text: `const text = input.toString();
    await time("the first parse of 50 kB, from text", () => pulljson.parse(text));`,
  builtIn: `await time("the first JSON.parse of 50 kB", () => JSON.parse(input.toString()));`,
};

function runOnce(runtime, build, script, input) {
  const source = `import { readFileSync } from "node:fs";
    const [input, found] = [readFileSync(0), {}];
    async function time(name, action) {
      const start = process.hrtime.bigint();
      const result = await action();
      found[name] = Number(process.hrtime.bigint() - start) / 1e6;
      return result;
    }
    const url = ${JSON.stringify(pathToFileURL(join(build, "index.js")))};
    const pulljson = await time("importing the main entry", () => import(url));
    ${script}
    console.log(JSON.stringify(found));`;
  return JSON.parse(execFileSync(runtime, ["--input-type=module", "-e", source], { input }));
}

/** `builds` has the folder of each build, under the title of its column. */
export function timeFirstCalls(runtime, builds) {
  const folders = Object.values(builds);
  const runAll = (build, input) =>
    Object.assign(
      ...Object.values(SCRIPTS).map((script) => runOnce(runtime, build, script, input)),
    );
  const sources = TABLES.ids().map(({ parts: [input] }) =>
    Array.from({ length: PROCESSES }, () => folders.map((build) => runAll(build, input))),
  );
  const meanOf = (step, side) =>
    geometricMean(sources.map((runs) => median(runs.map((run) => run[side][step]))));
  printTable(
    `Milliseconds in a fresh process: the mean over the sources with ids, each the median of ${PROCESSES}`,
    ["", ...Object.keys(builds)],
    Object.keys(sources[0][0][0]).map((step) => [
      step,
      ...folders.map((_, side) => times(meanOf(step, side))),
    ]),
  );
}
