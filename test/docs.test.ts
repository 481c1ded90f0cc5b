// Compiles and runs every TypeScript block of the manual against the built package.
// A line "expression; // => value" or "expression; // throws: message" is checked too.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";

const FOLDER = "generated/docs";
const pages = [
  "README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

const withChecks = (code) =>
  `import assert from "node:assert/strict";\n${code}`
    .replace(/^( *)(.*); \/\/ => (.*)$/gm, "$1assert.deepEqual($2, $3);")
    .replace(
      /^( *)(.*); \/\/ throws: (.*)$/gm,
      (_, indent, action, message) =>
        `${indent}assert.throws(() => ${action}, ${JSON.stringify({ message })});`,
    );

rmSync(FOLDER, { recursive: true, force: true });
mkdirSync(FOLDER, { recursive: true });
const blocks = pages.flatMap((page) =>
  [...readFileSync(page, "utf8").matchAll(/^```ts\n(.*?)^```/gms)].map(([, code], index) => {
    const path = join(FOLDER, `${page.replace(/\W/g, "-")}-${index + 1}.ts`);
    writeFileSync(path, withChecks(code));
    return path;
  }),
);

test("the blocks and the examples compile under strict types", { tags: "slow" }, () => {
  const examples = readdirSync("examples")
    .filter((name) => name.endsWith(".ts"))
    .map((name) => `examples/${name}`);
  const flags = [
    "--strict",
    "--noEmit",
    "--skipLibCheck",
    "--target",
    "es2022",
    "--module",
    "nodenext",
  ];
  const { stdout, status } = spawnSync(
    process.execPath,
    ["node_modules/typescript/bin/tsc", ...flags, ...blocks, ...examples],
    { encoding: "utf8" },
  );
  expect([stdout, status]).toEqual(["", 0]);
});

test.each(blocks)("%s runs", { tags: "slow" }, (path) => {
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ES2022 };
  const script = resolve(path.replace(/ts$/, "js"));
  writeFileSync(
    script,
    ts.transpileModule(readFileSync(path, "utf8"), { compilerOptions }).outputText,
  );
  expect(() =>
    execFileSync(process.execPath, [script], { cwd: FOLDER, stdio: "pipe" }),
  ).not.toThrow();
});

test.each(pages)("the links of %s lead somewhere", (page) => {
  const targets = [...readFileSync(page, "utf8").matchAll(/\]\(([\w./-]+)[#)]/g)].map(
    ([, target]) => target,
  );
  expect(targets.filter((target) => !existsSync(join(dirname(page), target)))).toEqual([]);
});
