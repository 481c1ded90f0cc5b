#!/usr/bin/env node
import { run } from "./run.js";
import { descriptorTerminal } from "./terminal.js";

process.exitCode = run(process.argv.slice(2), descriptorTerminal(0, 1, 2));
