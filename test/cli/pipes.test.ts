import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { text as readText } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { describe, expect, test } from "vitest";
import { temporaryFile } from "../support/files.js";
import { CLI, fromSource, ok, shell } from "./command.js";

const big = `[${"1234567,".repeat(100_000)}0]`;

describe("a closed pipe ends the command quietly, with the highest status so far", () => {
  const CASES = [
    ["fmt", big, "out", 0],
    ["fmt", "[1,?]", "out", 1],
    ["fmt --check", "[ ]", "out", 1],
    ["fmt --each-line", "1\n?\n", "out", 1],
    ["--help", "", "out", 0],
    ["check", "?", "err", 1],
    ["fmt --write", "?", "err", 1],
    ["get x", "{}", "err", 1],
    ["check missing.json", "1", "err", 2],
    ["--bogus", "", "err", 2],
  ];
  const argsOf = (line, contents) => [...line.split(" "), temporaryFile("a.json", contents)];

  test.each(CASES)("case %#: %s", async (line, contents, closed, status) => {
    const child = spawn(process.execPath, [CLI, ...argsOf(line, contents)]);
    const [gone, other] =
      closed === "out" ? [child.stdout, child.stderr] : [child.stderr, child.stdout];
    gone.destroy();
    expect(await Promise.all([readText(other), once(child, "exit")])).toEqual(["", [status, null]]);

    const fail = () => {
      throw Object.assign(new Error("EPIPE"), { code: "EPIPE", syscall: "write" });
    };
    expect(fromSource(argsOf(line, contents), "", { [closed]: fail })).toEqual({
      status,
      out: "",
      err: "",
    });
  });

  test("as with head", () => {
    const folder = dirname(temporaryFile("bad.jsonl", "?\n".repeat(50_000)));
    const { status, out } = shell("pulljson check --each-line bad.jsonl 2>&1 | head -1", folder);
    expect([status, out]).toEqual([1, expect.stringMatching(/^bad.jsonl:1:1: .*\n$/)]);
  });
});

test("output that cannot be written exits 2", () => {
  const fail = () => {
    throw Object.assign(new Error("ENOSPC"), { code: "ENOSPC", syscall: "write" });
  };
  expect(fromSource(["fmt"], "1", { out: fail, err: fail }).status).toBe(2);
  const folder = dirname(temporaryFile("a.json", big));
  expect(shell("ulimit -f 10; pulljson fmt a.json > b.json", folder)).toMatchObject({
    status: 2,
    err: expect.stringContaining("cannot write the output"),
  });
});

describe("an input that is also an output is refused before anything is written", () => {
  test.each([
    ["pulljson fmt s.jsonl >> s.jsonl", /s.jsonl is also the output/],
    ["pulljson get . --lines < s.jsonl >> s.jsonl", /<stdin> is also the output/],
    ["echo 1 > a.json; ln s.jsonl b; pulljson tokens a.json b >> s.jsonl", /b is also/],
    ["ln -s s.jsonl link; pulljson fmt link 1<> s.jsonl", /link is also/],
    ["pulljson fmt s.jsonl >> s.jsonl 2>&1", /^$/],
    ["pulljson check --each-line s.jsonl 2>> s.jsonl", /^$/],
  ])("%s", (script, message) => {
    const file = temporaryFile("s.jsonl", "[ 1 ]\n?\n");
    const err = expect.stringMatching(message);
    expect(shell(`ulimit -f 100; ${script}`, dirname(file))).toEqual({ status: 2, out: "", err });
    expect(readFileSync(file, "utf8")).toBe("[ 1 ]\n?\n");
  });

  test("the source does the same", () => {
    const file = temporaryFile("s.jsonl", "1");
    const same = openSync(file, "a");
    expect(fromSource(["fmt", file], "", { descriptors: [0, same, 2] })).toMatchObject({
      status: 2,
      out: "",
    });
    expect(fromSource(["fmt", file], "", { descriptors: [0, 1, same] })).toEqual({
      status: 2,
      out: "",
      err: "",
    });
    closeSync(same);
  });

  test("a device is no such file", () => {
    expect(shell("pulljson fmt --lines < /dev/null > /dev/null")).toEqual(ok(""));
  });
});

test.each([["--lines"], ["--each-line"]])(
  "with %s, it answers before its input ends",
  async (flag) => {
    const child = spawn(process.execPath, [CLI, "get", "a", flag]);
    child.stdin.write('{"a":1}\n');
    expect(String((await once(child.stdout, "data"))[0])).toBe("1\n");
    child.stdin.end();
  },
);

const STRING = ['{"a":"', "x", '"}'];
const ARRAY = ['{"a":[', `"${"x".repeat(997)}",`, "0]}"];

test.each([
  ["check", STRING, () => 0],
  ["fmt -c", STRING, (size) => size + 9],
  ["get -r a", STRING, (size) => size + 1],
  ["get a", ARRAY, (size) => size + 4],
])(
  "%s passes a value that is over the default limit",
  { tags: "slow" },
  async (line, [head, item, tail], sizeOut) => {
    const block = Buffer.alloc(1e6, item);
    const chunks = [head, ...Array(270).fill(block), tail];
    const child = spawn(process.execPath, [CLI, ...line.split(" ")]);
    let size = 0;
    child.stdout.on("data", (chunk) => {
      size += chunk.length;
    });
    const [[status]] = await Promise.all([once(child, "close"), pipeline(chunks, child.stdin)]);
    expect([status, size]).toEqual([0, sizeOut(270e6)]);
  },
);
