import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { text as readText } from "node:stream/consumers";
import { describe, expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { run } from "../../src/cli/run.js";
import { descriptorTerminal } from "../../src/cli/terminal.js";
import { temporaryFile } from "../support/files.js";
import { encodeAs, hex } from "../support/tokens.js";

function pulljson(args, input = "", overrides = {}) {
  const paths = [input, "", ""].map((contents) => temporaryFile("stream", contents));
  const descriptors = paths.map((path, index) => openSync(path, index === 0 ? "r" : "w"));
  const status = run(args, { ...descriptorTerminal(...descriptors), ...overrides });
  for (const descriptor of descriptors) closeSync(descriptor);
  return { status, out: readFileSync(paths[1], "utf8"), err: readFileSync(paths[2], "utf8") };
}

const json = '{"é":[1.0, 1e400],\r\n"b":{}}';

test.each([
  [["check"], ""],
  [["fmt"], '{\n  "é": [\n    1.0,\n    1e400\n  ],\n  "b": {}\n}\n'],
  [["fmt", "--tabs"], '{\n\t"é": [\n\t\t1.0,\n\t\t1e400\n\t],\n\t"b": {}\n}\n'],
  [["fmt", "--indent", "1", "-"], '{\n "é": [\n  1.0,\n  1e400\n ],\n "b": {}\n}\n'],
  [["fmt", "--compact"], '{"é":[1.0,1e400],"b":{}}\n'],
  [["get", "é.*"], "1.0\n1e400\n"],
  [["get", "/é"], "[1.0,1e400]\n"],
])("%j gives the same result however the file was saved", (args, out) => {
  for (const input of [
    json,
    `\ufeff${json}`,
    encodeAs(`\ufeff${json}`, "utf-16le"),
    encodeAs(json, "utf-16be"),
  ]) {
    expect(pulljson(args, input)).toEqual({ status: 0, out, err: "" });
  }
});

test("tokens", () => {
  expect(pulljson(["tokens"], '["é",\n1]').out).toBe(
    '1:1\t0\t[\t[\n1:2\t1\tstring\t"é"\n2:1\t7\tnumber\t1\n2:2\t8\t]\t]\n',
  );
  const file = temporaryFile("a.json", "1");
  expect(pulljson(["tokens", file, "-"], "2").out).toBe(
    `${file}:1:1\t0\tnumber\t1\n<stdin>:1:1\t0\tnumber\t2\n`,
  );
});

test.each([
  ["[1] // c", ["--comments"], "[1]\n"],
  ["[1,]", ["--trailing-commas"], "[1]\n"],
  ["[1],", ["--trailing-commas"], "[1]\n"],
  ["[1]\n[2]", ["--lines"], "[1]\n[2]\n"],
  [hex("22 80 22"), ["--encoding", "windows-1252"], '"€"\n'],
  ['"\\ud800"', ["--lone-surrogates"], '"\\ud800"\n'],
  [
    "[".repeat(1001) + "]".repeat(1001),
    ["--max-depth", "1001"],
    `${"[".repeat(1001)}${"]".repeat(1001)}\n`,
  ],
])("case %# names the flag that then accepts it", (input, flag, out) => {
  expect(pulljson(["check"], input)).toMatchObject({
    status: 1,
    err: expect.stringContaining(`${flag[0]} flag`),
  });
  expect(pulljson(["fmt", "--compact", ...flag], input)).toEqual({ status: 0, out, err: "" });
});

test("an error has its place and its frame, and later files are still read", () => {
  const [bad, good] = [
    temporaryFile("bad.json", '{\n "a": None}'),
    temporaryFile("good.JSONL", "[ 1 ]\n2"),
  ];
  const { status, out, err } = pulljson(["fmt", bad, good]);
  expect([status, out.endsWith("[1]\n2\n")]).toEqual([1, true]);
  expect(err).toBe(
    `${bad}:2:7: expected a value, found "None": Python's spelling; JSON has null, true and false (at /a)\n "a": None}\n      ^\n`,
  );
});

test.each([[["check"]], [["fmt"]], [["tokens"]], [["get", "a"]]])(
  "%j refuses empty input",
  (args) => {
    expect(pulljson(args)).toMatchObject({ status: 1, err: expect.stringContaining("empty") });
  },
);

test("get exits 1 when nothing matches", () => {
  expect(pulljson(["get", "x"], json)).toEqual({
    status: 1,
    out: "",
    err: 'pulljson: nothing matches "x"\n',
  });
});

test.each([
  "",
  "frobnicate",
  "get",
  "get a...b",
  "fmt --bogus",
  "fmt --indent 11",
  "fmt --tabs --compact",
  "check --tabs",
  "check --encoding klingon",
  "check --max-token-bytes x",
])("bad usage exits 2: %j", (line) => {
  expect(pulljson(line.split(" ").filter(Boolean), "1")).toMatchObject({
    status: 2,
    out: "",
    err: expect.stringContaining("--help"),
  });
});

test("an unreadable file or unwritable output exits 2", () => {
  const file = temporaryFile("a.json", "1");
  expect(pulljson(["check", `${file}x`])).toMatchObject({
    status: 2,
    err: `pulljson: cannot read ${file}x: no such file or directory\n`,
  });
  expect(pulljson(["check", dirname(file)]).status).toBe(2);
  const failing = (code) => ({
    out() {
      throw Object.assign(new Error(code), { code, syscall: "write" });
    },
  });
  expect(pulljson(["fmt", file], "", failing("ENOSPC"))).toMatchObject({
    status: 2,
    err: expect.stringContaining("cannot write"),
  });
  expect(pulljson(["fmt", file], "", failing("EPIPE"))).toMatchObject({ status: 0, err: "" });
});

test("help and version", () => {
  expect(pulljson(["--help"]).out).toMatch(/^Usage: pulljson/);
  expect(pulljson(["-v"]).out).toBe(`${manifest.version}\n`);
});

const big = `[${"1234567,".repeat(100_000)}0]`;

test("long work shows progress on a terminal only, and clears it", () => {
  let time = 0;
  const now = () => (time += 150);
  const file = temporaryFile("big.json", big);
  const { err } = pulljson(["check", file], "", { now, showsProgress: true });
  expect([/big.json: \d MB \(\d+%\)/.test(err), err.endsWith("\r\x1b[K")]).toEqual([true, true]);
  expect(pulljson(["fmt"], big, { now, showsProgress: true, showsOutput: true }).err).toMatch(
    /<stdin>: 1 MB\r/,
  );
  expect(pulljson(["check", file], "", { now }).err).toBe("");
});

describe("as a process", () => {
  test("it sets its exit status", () => {
    expect(spawnSync(process.execPath, ["dist/cli.js", "check"], { input: "[" }).status).toBe(1);
  });

  test("a closed pipe ends it quietly", async () => {
    const child = spawn(process.execPath, ["dist/cli.js", "fmt", temporaryFile("big.json", big)]);
    child.stdout.once("data", () => child.stdout.destroy());
    expect(await Promise.all([readText(child.stderr), once(child, "exit")])).toEqual([
      "",
      [0, null],
    ]);
  });

  test("it answers before its input ends", async () => {
    const child = spawn(process.execPath, ["dist/cli.js", "get", "a", "--lines"]);
    child.stdin.write('{"a":1}\n');
    expect(String((await once(child.stdout, "data"))[0])).toBe("1\n");
    child.stdin.end();
  });
});
