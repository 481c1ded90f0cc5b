import { spawnSync } from "node:child_process";
import { closeSync, openSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { describe } from "vitest";
import { run } from "../../src/cli/run.js";
import { descriptorTerminal } from "../../src/cli/terminal.js";
import { temporaryFile } from "../support/files.js";

// A developer's own setting would colour the output that tests compare.
delete process.env.FORCE_COLOR;

export const CLI = resolve("dist/cli.js");

/** Runs the source in this process, on real files. `overrides` change its terminal. */
export function fromSource(args, input = "", overrides = {}) {
  const paths = [input, "", ""].map((contents) => temporaryFile("stream", contents));
  const descriptors = paths.map((path, index) => openSync(path, index === 0 ? "r" : "w"));
  const status = run(args, { ...descriptorTerminal(...descriptors), ...overrides });
  for (const descriptor of descriptors) closeSync(descriptor);
  return { status, out: readFileSync(paths[1], "utf8"), err: readFileSync(paths[2], "utf8") };
}

function spawned(program, args, options) {
  const { status, stdout, stderr } = spawnSync(program, args, { maxBuffer: 1e9, ...options });
  return { status, out: String(stdout), err: String(stderr) };
}

/** Runs the built command as a process, on pipes. */
export const built = (args, input = "") => spawned(process.execPath, [CLI, ...args], { input });

/** Declares tests twice. Only the source counts for coverage, and only the build is what users run. */
export function describeBoth(declare) {
  describe("the source", () => declare(fromSource));
  describe("the built command", { tags: "slow" }, () => declare(built));
}

/** Runs a script of bash in a folder, where `pulljson` is the built command. */
export function shell(script, cwd, env = {}) {
  const all = { ...process.env, NODE: process.execPath, CLI, ...env };
  const prelude = `set -o pipefail; pulljson() { "$NODE" "$CLI" "$@"; }; export -f pulljson;`;
  return spawned("bash", ["-c", prelude + script], { cwd, env: all });
}

export const ok = (out) => ({ status: 0, out, err: "" });
