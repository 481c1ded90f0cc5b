import { spawn } from "node:child_process";
import { once } from "node:events";
import {
  appendFileSync,
  chmodSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  watch,
} from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { temporaryFile } from "../../support/files.js";
import { encodeAs, hex } from "../../support/tokens.js";
import { CLI, describeBoth, fromSource, ok, shell } from "../command.js";

/** What shows whether a file or its folder has been touched. */
function snapshot(file) {
  const { ino, mtimeMs } = statSync(file);
  return [ino, mtimeMs, readFileSync(file, "latin1"), readdirSync(dirname(file))];
}

describeBoth((pulljson) => {
  // The first line of this one ends after its first output has been passed on.
  const numbers = Array(40_000).fill(1);

  test.each([
    ["a.json", [], "[1.0]", "[\n  1.0\n]\n"],
    ["a.json", [], "1", "1\n"],
    ["a.json", ["--tabs"], '\ufeff["é\\n"]\r\n', '\ufeff[\r\n\t"é\\n"\r\n]\r\n'],
    ["a.json", [], "[\r\n  1\n]\r\n", "[\r\n  1\r\n]\r\n"],
    ["a.json", [], `[${numbers}]\r\n`, `[\r\n  ${numbers.join(",\r\n  ")}\r\n]\r\n`],
    ["a.json", ["--encoding", "utf8", "-c"], "[ ]", "[]\n"],
    ["a.json", ["--comments"], "[1]// c", "[\n  1\n] // c\n"],
    ["a.jsonc", ["--comments"], "/* a\r\nb */[1,]", "/* a\r\nb */ [\r\n  1\r\n]\r\n"],
    ["a.jsonl", [], "[ 1 ]\r\n\r\n2", "[1]\r\n2\r\n"],
    ["a.log", ["--lines", "--tabs"], "[1\n] [2]", "[\n\t1\n]\n[\n\t2\n]\n"],
    ["tsconfig.json", [], "[1,]// c", "[\n  1\n] // c\n"],
    ["tsconfig.json", ["--canonical"], "[ 1 ]", "[1]"],
    ["a.jsonc", [], "  // c", "// c\n"],
    ["a.log", ["--each-line"], "\ufeff[ 1 ]\n2", "\ufeff[1]\n2\n"],
    ["a.json", ["--canonical"], '\ufeff{"b":1,"a":2.0}\r\n', '{"a":2,"b":1}'],
  ])("case %# is listed, then replaced, and then left alone", (name, flags, before, after) => {
    const file = temporaryFile(name, before);
    const fmt = (mode) => pulljson(["fmt", mode, ...flags, file]);
    const original = snapshot(file);
    expect(fmt("--check")).toEqual({ status: 1, out: `${file}\n`, err: "" });
    expect(snapshot(file)).toEqual(original);
    expect(fmt("--write")).toEqual(ok(""));
    expect([readFileSync(file, "utf8"), readdirSync(dirname(file))]).toEqual([after, [name]]);
    const replaced = snapshot(file);
    expect([fmt("--check"), fmt("--write"), snapshot(file)]).toEqual([ok(""), ok(""), replaced]);
  });

  test("--write keeps the mode and a symbolic link, and goes on after a broken file", () => {
    const file = temporaryFile("a.json", "[ ]");
    const link = join(dirname(temporaryFile("other", "")), "link.json");
    symlinkSync(file, link);
    chmodSync(file, 0o764);
    expect(pulljson(["fmt", "--write", temporaryFile("bad.json", "["), link]).status).toBe(1);
    expect(lstatSync(link).isSymbolicLink()).toBe(true);
    expect([readFileSync(file, "utf8"), statSync(file).mode & 0o777]).toEqual(["[]\n", 0o764]);
  });

  test.each([
    ["a.json", [], `[${numbers},`, 1, /unexpected end/],
    ["a.json", [], "", 1, /empty/],
    ["a.json", [], "[1] // c", 1, /a comment/],
    ["a.jsonl", ["--each-line"], "[ 1 ]\n[", 1, /:2:2: /],
    ["a.json", [], hex("22 e9 22"), 1, /invalid UTF-8/],
    ["a.json", ["--encoding", "latin1"], hex("22 e9 22"), 2, /windows-1252, not UTF-8/],
    ["a.json", [], encodeAs("\ufeff[ ]", "utf-16le"), 2, /utf-16le, not UTF-8/],
    ["a.json", [], encodeAs("1", "utf-16be"), 2, /utf-16be, not UTF-8/],
    ["a.jsonc", ["--canonical"], "1 // c", 2, /--canonical would drop its comments/],
    ["a.jsonl", ["--each-line", "--comments"], "1 // c", 2, /--each-line would drop/],
    ["a.jsonl", ["--indent", "2"], "[1]\n", 2, /it is JSON Lines/],
    ["a.NDJSON", ["--tabs"], "[1]\n[2]", 2, /it is JSON Lines/],
    ["a.log", ["--each-line", "--indent", "1"], "[1]\n", 2, /it is JSON Lines/],
    ["a.log", ["--lines", "--indent", "1"], "[1]\n\n[2]\n", 2, /it is JSON Lines/],
    ["tsconfig.json", ["--canonical"], "1 // c", 1, /a comment\n/],
    ["a.seq", ["--each-line"], "\x1e[ ]\n", 2, /record separators/],
  ])("case %# is refused and left untouched", (name, flags, contents, status, message) => {
    const file = temporaryFile(name, contents);
    const original = snapshot(file);
    for (const mode of ["--write", "--check"]) {
      const err = expect.stringMatching(message);
      expect(pulljson(["fmt", mode, ...flags, file])).toEqual({ status, out: "", err });
    }
    expect(snapshot(file)).toEqual(original);
  });

  test("--check takes standard input, and --write only a regular file", () => {
    expect(pulljson(["fmt", "--check"], "[]\n")).toEqual(ok(""));
    expect(pulljson(["fmt", "--check"], "[ ]\n")).toMatchObject({ status: 1, out: "<stdin>\n" });
    expect(pulljson(["fmt", "--write", dirname(temporaryFile("a", ""))])).toMatchObject({
      status: 2,
      err: expect.stringContaining("not a regular file"),
    });
  });
});

test("--write does not lose what another program has added meanwhile", () => {
  const file = temporaryFile("a.jsonl", "[ 1 ]\n");
  const noteTemporary = () => appendFileSync(file, "2\n");
  const { status, err } = fromSource(["fmt", "--write", file], "", { noteTemporary });
  expect([status, err]).toEqual([2, expect.stringContaining("it changed")]);
  expect(snapshot(file).slice(2)).toEqual(["[ 1 ]\n2\n", ["a.jsonl"]]);
});

test("--write leaves nothing behind when there is no room for the new file", () => {
  const file = temporaryFile("a.json", `[${Array(100_000).fill(1)}]`);
  const original = snapshot(file);
  expect(shell("ulimit -f 100; pulljson fmt --write a.json", dirname(file))).toEqual({
    status: 2,
    out: "",
    err: "pulljson: cannot write a.json: file too large\n",
  });
  expect(snapshot(file)).toEqual(original);
});

test.each(["SIGINT", "SIGTERM", "SIGHUP"])(
  "--write leaves nothing behind after %s",
  { tags: "slow" },
  async (signal) => {
    // Indented, these 400 kB are 200 MB, so the signal comes long before they are written.
    const contents = `${"[".repeat(100)}${Array(200_000).fill(1)}${"]".repeat(100)}`;
    const file = temporaryFile("a.json", contents);
    const original = snapshot(file);
    const watcher = watch(dirname(file));
    const child = spawn(process.execPath, [CLI, "fmt", "--write", "--indent", "10", file]);
    await once(watcher, "change");
    watcher.close();
    child.kill(signal);
    expect(await once(child, "exit")).toEqual([null, signal]);
    expect(snapshot(file)).toEqual(original);
  },
);
