import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import ts from "typescript";

/** A checked program of these files, whose entry is the first. */
export function programOf(files) {
  const folder = mkdtempSync(join(tmpdir(), "pulljson-build-"));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const options = {
    strict: true,
    lib: ["lib.es2022.d.ts"],
    types: [],
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.Preserve,
  };
  const program = ts.createProgram([join(folder, Object.keys(files)[0])], options);
  rmSync(folder, { recursive: true });
  return program;
}
