import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { unlessFresh } from "../../build/unless-fresh.js";
import { temporaryFile } from "../support/files.js";

/** A step that has run once. `runs` runs it again if it is stale, and tells whether it was. */
async function finishedStep() {
  const input = temporaryFile("input", "1");
  const folder = dirname(temporaryFile("other", ""));
  const step = {
    inputs: [dirname(input)],
    output: join(folder, "out"),
    stamp: join(folder, "a/stamp"),
  };
  const made = join(step.output, "made");
  async function runs(during = () => {}) {
    let ran = false;
    await unlessFresh(step, () => {
      mkdirSync(step.output);
      writeFileSync(made, "");
      during();
      ran = true;
    });
    return ran;
  }
  expect(await runs()).toBe(true);
  return { input, step, made, runs };
}

test.each([
  ["an input is edited", ({ input }) => writeFileSync(input, "2")],
  ["an input is added", ({ input }) => writeFileSync(`${input}2`, "")],
  ["an input is deleted", ({ input }) => rmSync(input)],
  ["the flags change", ({ step }) => Object.assign(step, { flags: ["quick"] })],
  ["the output is edited", ({ made }) => writeFileSync(made, "2")],
  ["the output is deleted", ({ step }) => rmSync(step.output, { recursive: true })],
])("a step runs once more when %s", async (_, change) => {
  const it = await finishedStep();
  expect(await it.runs()).toBe(false);
  change(it);
  expect([await it.runs(), await it.runs()]).toEqual([true, false]);
});

test("nothing of the old output is left", async () => {
  const { made, runs } = await finishedStep();
  writeFileSync(`${made}2`, "");
  await runs();
  expect([existsSync(made), existsSync(`${made}2`)]).toEqual([true, false]);
});

test("a step that failed, or whose input changed under it, runs again", async () => {
  const { input, runs } = await finishedStep();
  writeFileSync(input, "2");
  await expect(runs(() => JSON.parse(""))).rejects.toThrow(SyntaxError);
  expect(await runs(() => writeFileSync(input, "3"))).toBe(true);
  expect([await runs(), await runs()]).toEqual([true, false]);
});
