import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";

/** A file that lasts as long as the test. */
export function temporaryFile(name, contents) {
  const folder = mkdtempSync(join(tmpdir(), "pulljson-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, name), contents);
  return join(folder, name);
}

/** Runs a module in a new process, where "pulljson" is the built package. */
export function runScript(script, flags = []) {
  return execFileSync(process.execPath, [...flags, "--input-type=module", "-e", script], {
    encoding: "utf8",
  });
}
