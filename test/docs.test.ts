// Compiles and runs every TypeScript block of the manual against the built package.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { expect, test } from "vitest";
import {
  blocksOf,
  makeEmptyFolder,
  RECIPES_PAGE,
  typeCheck,
  writeProgram,
} from "./support/doc-blocks.js";

const FOLDER = "generated/docs";
const pages = [
  "README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

makeEmptyFolder(FOLDER);
const blocks = pages
  .filter((page) => page !== RECIPES_PAGE)
  .flatMap((page) =>
    blocksOf(readFileSync(page, "utf8")).map((code, index) => {
      const stem = join(FOLDER, `${page.replace(/\W/g, "-")}-${index + 1}`);
      writeProgram(stem, code);
      return stem;
    }),
  );

test("the blocks and the examples compile under strict types", { tags: "slow" }, () => {
  const examples = readdirSync("examples")
    .filter((name) => name.endsWith(".ts"))
    .map((name) => `examples/${name}`);
  expect(typeCheck([...blocks.map((stem) => `${stem}.ts`), ...examples])).toEqual(["", 0]);
});

test.each(blocks)("%s runs", { tags: "slow" }, (stem) => {
  const script = resolve(`${stem}.js`);
  expect(() =>
    execFileSync(process.execPath, [script], { cwd: FOLDER, stdio: "pipe" }),
  ).not.toThrow();
});

test.each(pages)("the links of %s lead somewhere", (page) => {
  const links = [...readFileSync(page, "utf8").matchAll(/\]\(([\w./-]*)(?:#([\w-]+))?\)/g)];
  const broken = links.filter(([, file, anchor]) => {
    const target = file ? join(dirname(page), file) : page;
    return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

function anchorsOf(page) {
  return [...readFileSync(page, "utf8").matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}
