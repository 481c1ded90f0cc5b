// Usage: node build/run.js [--no-dts]
// Compiles the kernel, and then bundles the package into `dist`. Each is skipped if it is up to date.
import { execFileSync } from "node:child_process";
import { appendFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { parseArgs } from "node:util";
import { unlessFresh } from "./unless-fresh.js";

const { values: flags } = parseArgs({ options: { "no-dts": { type: "boolean" } } });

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

/** Left to itself, tsup would load and check the whole source once for each entry. */
function emitDeclarations() {
  rmSync("generated/types", { recursive: true, force: true });
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  const options = "--noEmit false --noCheck --declaration --emitDeclarationOnly --rootDir .";
  execFileSync(process.execPath, [tsc, ...options.split(" "), "--outDir", "generated/types"], {
    stdio: "inherit",
  });
}

/**
 * Entries share their types through chunks, which users cannot import. TypeScript can name such a type in
 * a user's declarations only if it has loaded an entry that exports it, so every entry loads the main one,
 * and `schema` loads `codec`.
 */
function linkDeclarations() {
  const { exports } = JSON.parse(readFileSync("package.json", "utf8"));
  for (const entry of Object.keys(exports).filter((it) => /^\.\/\w+$/.test(it))) {
    appendFileSync(`dist/${entry}.d.ts`, 'import "./index.js";\n');
  }
  appendFileSync("dist/schema.d.ts", 'import "./codec.js";\n');
}

/** Both formats have the same types, so those of CommonJS are a copy with other file extensions. */
function copyDeclarationsForCommonJs() {
  for (const name of readdirSync("dist").filter((it) => it.endsWith(".d.ts"))) {
    const text = readFileSync(`dist/${name}`, "utf8");
    const copy = text.replace(/^((?:import|export) .*["']\.\/.*)\.js(["'];)$/gm, "$1.cjs$2");
    writeFileSync(`dist/${name.replace(/ts$/, "cts")}`, copy);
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
    if (flags["no-dts"]) return build({ dts: false });
    emitDeclarations();
    await build({});
    linkDeclarations();
    copyDeclarationsForCommonJs();
  },
);
