import { cpus } from "node:os";
import { median, sample } from "./sample.js";

export { median };

const WARM_MS = 250;
const SAMPLE_MS = 60;
const ROUNDS = Number(process.env.ROUNDS ?? 11);

/** Warms the entrants, runs them in turns, and returns each one's median milliseconds a call. */
export async function race(entrants) {
  const entries = Object.entries(entrants);
  const samples = new Map(entries.map(([name]) => [name, []]));
  for (const [, action] of entries) await sample(action, WARM_MS);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, action] of entries) samples.get(name).push(await sample(action, SAMPLE_MS));
    // No one always pays for the same neighbour's garbage.
    entries.push(entries.shift());
    entries.reverse();
  }
  return Object.fromEntries([...samples].map(([name, times]) => [name, median(times)]));
}

export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

export const times = (ratio) => ratio.toFixed(2);

export function printTable(title, header, rows) {
  const widths = header.map((_, at) => Math.max(...[header, ...rows].map((row) => row[at].length)));
  const line = (row) => `| ${row.map((cell, at) => cell.padEnd(widths[at])).join(" | ")} |`;
  const rule = widths.map((width) => "-".repeat(width));
  console.log(`\n${title}\n\n${[header, rule, ...rows].map(line).join("\n")}`);
}

export const machine = () =>
  `Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model}`;
