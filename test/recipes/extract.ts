import { execFileSync } from "node:child_process";
import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { blocksOf, makeEmptyFolder, RECIPES_PAGE, writeProgram } from "../support/doc-blocks.js";
import { SHOP } from "./shop.js";

/** In the checkout's own package, "pulljson" means `dist`. The link adds the other packages. */
const FOLDER = "generated/recipes";

/** Makes a module of the code in each section of the page, named as the section's anchor is. */
export default function extract({ provide }) {
  makeEmptyFolder(FOLDER);
  symlinkSync(join(import.meta.dirname, "node_modules"), join(FOLDER, "node_modules"));
  const names = [];
  for (const section of readFileSync(RECIPES_PAGE, "utf8").split(/^(?=## )/m)) {
    const code = blocksOf(section).join("\n");
    if (!code) continue;
    const name = section.match(/\w.*/)[0].toLowerCase().replaceAll(" ", "-");
    writeProgram(join(FOLDER, name), code);
    names.push(name);
  }
  // One recipe makes the types that others import.
  writeFileSync(join(FOLDER, "shop.json"), JSON.stringify(SHOP));
  execFileSync(process.execPath, [join(FOLDER, "types-for-an-openapi-document.js")]);
  provide("recipes", names);
}
