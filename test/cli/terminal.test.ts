import { spawnSync } from "node:child_process";
import { dirname } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { expect, test } from "vitest";
import { temporaryFile } from "../support/files.js";
import { fromSource, shell } from "./command.js";

const TERMINAL = { outIsTerminal: true, errIsTerminal: true, allowsColour: true };

/** Shows each coloured stretch as `<colour text>`. */
const marked = (text) =>
  text
    .replaceAll("\x1b[0m", ">")
    .replaceAll("\x1b[", "<")
    .replace(/(?<=<\d\d)m/g, " ");

test("a terminal gets names, strings, other scalars, comments and errors in colour", () => {
  const input = '{"é\\"":["/",-1,{}],/***/"b":null// c\n}';
  expect(marked(fromSource(["fmt", "-c", "--keep-comments"], input, TERMINAL).out)).toBe(
    '{<34 "é\\"">:[<32 "/">,<33 -1>,{}],<90 /***/><34 "b">:<33 null><90 // c>\n}\n',
  );
  expect(marked(fromSource(["check"], "?", TERMINAL).err)).toMatch(
    /^<31 <stdin>:1:1: .*>\n\?\n\^\n$/,
  );
  expect(fromSource(["get", "-r", "."], '"[1]"', TERMINAL).out).toBe("[1]\n");
  expect(marked(fromSource(["fmt", "--canonical"], "1.0", TERMINAL).out)).toBe("<33 1>\n");
});

test("colour changes no text, wherever the output is cut", () => {
  const input = JSON.stringify(Array(3).fill({ "a\\": 'é😀"'.repeat(30_000), b: [true] }));
  const { out } = fromSource(["fmt", "-c"], input, TERMINAL);
  expect(stripVTControlCharacters(out) === `${input}\n`).toBe(true);
  expect(marked(out).split('<34 "b">:[<33 true>]').length).toBe(4);
});

const hasScript = /util-linux/.test(String(spawnSync("script", ["--version"]).stdout));

test.runIf(hasScript).each([
  ["pulljson fmt a.json", {}, true],
  ["pulljson check b.json | cat", {}, true],
  ["pulljson fmt a.json | cat", {}, false],
  ["pulljson fmt a.json b.json", { NO_COLOR: "1" }, false],
  ["pulljson fmt a.json", { TERM: "dumb" }, false],
  ["pulljson fmt a.json b.json", { FORCE_COLOR: "0" }, false],
])("on a real terminal, %s with %j has colour: %s", (line, env, hasColour) => {
  const folder = dirname(temporaryFile("a.json", '"a.json"'));
  const all = { NO_COLOR: "", TERM: "xterm", SHELL: "bash", ...env };
  const { out } = shell(`script -qc '${line}' /dev/null < /dev/null`, folder, all);
  expect([out.includes(".json"), out.includes("\x1b[")]).toEqual([true, hasColour]);
});

test.each([
  ["pulljson fmt a.json", "1", true],
  ["pulljson check b.json 2>&1", "true", true],
  ["pulljson fmt a.json", "", false],
  ["pulljson fmt a.json", "false", false],
  ["pulljson fmt --canonical a.json", "1", false],
  ["pulljson get -r . a.json", "1", false],
  ["pulljson fmt a.json > b.json; cat b.json", "1", false],
])("on a pipe, %s with FORCE_COLOR=%s has colour: %s", (line, FORCE_COLOR, hasColour) => {
  const folder = dirname(temporaryFile("a.json", '"a.json"'));
  const { out } = shell(line, folder, { FORCE_COLOR, NO_COLOR: "1" });
  expect([out.includes(".json"), out.includes("\x1b[")]).toEqual([true, hasColour]);
});

test("long work shows progress on a terminal only, and clears it", () => {
  let time = 0;
  const now = () => (time += 150);
  const big = `[${"1234567,".repeat(100_000)}0]`;
  const file = temporaryFile("big.json", big);
  const { err } = fromSource(["check", file], "", { now, errIsTerminal: true });
  expect([/big.json: \d MB \(\d+%\)/.test(err), err.endsWith("\r\x1b[K")]).toEqual([true, true]);
  expect(fromSource(["fmt"], big, { now, ...TERMINAL }).err).toMatch(/<stdin>: 1 MB\r/);
  expect(fromSource(["check", file], "", { now }).err).toBe("");
});
