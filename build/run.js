// Usage: node build/run.js [--no-dts]
// Compiles the kernel, and then bundles the package into `dist`. Each is skipped if it is up to date.
import { readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { parseArgs } from "node:util";
import { emitDeclarations, finishDeclarations } from "./declarations.js";
import { unlessFresh } from "./unless-fresh.js";

const { values: flags } = parseArgs({ options: { "no-dts": { type: "boolean" } } });

const { exports } = JSON.parse(readFileSync("package.json", "utf8"));

/** The names of the entries' files in `dist`, without their extensions. */
const ENTRIES = Object.values(exports).flatMap((it) =>
  it.import ? basename(it.import.default, ".js") : [],
);

/** The kernel's entry and all that it imports, some of which the rest of `src` shares. */
function kernelSources() {
  const files = new Set(["src/core/kernel/assembly/index.ts"]);
  for (const file of files) {
    for (const [, path] of readFileSync(file, "utf8").matchAll(/ from "(\..*?)(?:\.js)?";/g)) {
      files.add(join(dirname(file), `${path}.ts`));
    }
  }
  return files;
}

/**
 * Where Node can `require` an ES module, the condition `module-sync` gives it the ES build. A tool that
 * traces the files of an app, such as `@vercel/nft`, may not know that, and follow the CommonJS entry.
 * So that entry names the ES one, in a function that is never called.
 */
function nameEsEntriesForTracers() {
  for (const entry of ENTRIES) {
    const hint = `// Tools that trace files must include the ES build, which Node may load in place of this file.
() => require.resolve("./${entry}.js");\n`;
    const code = readFileSync(`dist/${entry}.cjs`, "utf8");
    writeFileSync(`dist/${entry}.cjs`, code.replace(/^(?=\/\/# sourceMappingURL=)/m, hint));
  }
}

await unlessFresh(
  {
    inputs: [
      ...kernelSources(),
      "src/core/kernel/make-strings.wat",
      "build/compile-kernel.js",
      "package-lock.json",
    ],
    output: "src/core/kernel/generated",
    stamp: "generated/kernel.stamp",
  },
  () => import("./compile-kernel.js"),
);

await unlessFresh(
  {
    inputs: [
      "src",
      "build",
      "tsup.config.ts",
      "tsconfig.json",
      "package.json",
      "package-lock.json",
    ],
    flags: Object.keys(flags),
    output: "dist",
    stamp: "generated/dist.stamp",
  },
  async () => {
    const { build } = await import("tsup");
    const hasTypes = !flags["no-dts"];
    if (hasTypes) emitDeclarations();
    await build(hasTypes ? {} : { dts: false });
    nameEsEntriesForTracers();
    if (hasTypes) finishDeclarations(ENTRIES);
  },
);
