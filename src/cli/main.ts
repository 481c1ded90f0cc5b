#!/usr/bin/env node
import { isMainThread } from "node:worker_threads";
import { SUPERVISED, supervise } from "./rewriting/supervise.js";
import { run } from "./run.js";
import { descriptorTerminal } from "./terminal.js";

const args = process.argv.slice(2);
if (isMainThread && args.includes("--write")) {
  supervise(new URL(import.meta.url), args);
} else {
  process.exitCode = run(args, { ...descriptorTerminal(0, 1, 2), ...SUPERVISED });
}
