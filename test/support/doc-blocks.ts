// Turns the TypeScript blocks of the manual into programs.
// A line "expression; // => value" or "expression; // throws: message" becomes an assertion.
import { spawnSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import ts from "typescript";

/** The blocks of this page need other packages, so `test/recipes` runs them. */
export const RECIPES_PAGE = "docs/recipes.md";

export const blocksOf = (markdown) =>
  [...markdown.matchAll(/^```ts\n(.*?)^```/gms)].map(([, code]) => code);

export function makeEmptyFolder(folder) {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
}

const withChecks = (code) =>
  `import assert from "node:assert/strict";\n${code}`
    .replace(/^( *)(.*); \/\/ => (.*)$/gm, "$1assert.deepEqual($2, $3);")
    .replace(
      /^( *)(.*); \/\/ throws: (.*)$/gm,
      (_, indent, action, message) =>
        `${indent}assert.throws(() => ${action}, ${JSON.stringify({ message })});`,
    );

/** Writes a block to `stem.ts`, and as JavaScript to `stem.js`. */
export function writeProgram(stem, code) {
  const source = withChecks(code);
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ES2022 };
  writeFileSync(`${stem}.ts`, source);
  writeFileSync(`${stem}.js`, ts.transpileModule(source, { compilerOptions }).outputText);
}

/** Checks the files under strict types. Returns what tsc prints, and its exit status. */
export function typeCheck(files) {
  const flags = "--strict --noEmit --skipLibCheck --target es2022 --module nodenext".split(" ");
  const { stdout, status } = spawnSync(
    process.execPath,
    ["node_modules/typescript/bin/tsc", ...flags, ...files],
    { encoding: "utf8" },
  );
  return [stdout, status];
}
