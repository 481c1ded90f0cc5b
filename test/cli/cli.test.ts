import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { describe, expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { temporaryFile } from "../support/files.js";
import { encodeAs, hex } from "../support/tokens.js";
import { describeBoth, ok } from "./command.js";

describeBoth((pulljson) => {
  const json = '{"é":[1.0, 1e400],\r\n"b":{}}';

  test.each([
    [["check"], ""],
    [["fmt"], '{\n  "é": [\n    1.0,\n    1e400\n  ],\n  "b": {}\n}\n'],
    [["fmt", "--tabs"], '{\n\t"é": [\n\t\t1.0,\n\t\t1e400\n\t],\n\t"b": {}\n}\n'],
    [["fmt", "--indent", "1", "-"], '{\n "é": [\n  1.0,\n  1e400\n ],\n "b": {}\n}\n'],
    [["fmt", "--compact"], '{"é":[1.0,1e400],"b":{}}\n'],
    [["fmt", "-c"], '{"é":[1.0,1e400],"b":{}}\n'],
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

  test.each([
    "",
    "frobnicate",
    "get",
    "get a...b",
    "fmt --bogus",
    "fmt --indent 11",
    "fmt --tabs --compact",
    "check --tabs",
    "tokens --canonical",
    "fmt -c --canonical",
    "fmt -r",
    "get a --write",
    "check --check",
    "fmt --write",
    "fmt --write a.json -",
    "fmt --write --check a.json",
    "fmt --keep-comments --canonical",
    "fmt --keep-comments --each-line",
    "check --encoding klingon",
    "check --max-token-bytes x",
  ])("bad usage exits 2: %j", (line) => {
    expect(pulljson(line.split(" ").filter(Boolean), "1")).toMatchObject({
      status: 2,
      out: "",
      err: expect.stringContaining("--help"),
    });
  });

  test("an unreadable file exits 2", () => {
    const file = temporaryFile("a.json", "1");
    expect(pulljson(["check", `${file}x`])).toMatchObject({
      status: 2,
      err: `pulljson: cannot read ${file}x: no such file or directory\n`,
    });
    expect(pulljson(["check", dirname(file)]).status).toBe(2);
  });

  test("the help and the page name the same flags, and the version is the package's", () => {
    const flagsIn = (text) => [...new Set(text.match(/(?<![\w-])--?[a-z][a-z-]*/g))].sort();
    const page = readFileSync("docs/command.md", "utf8");
    expect(flagsIn(pulljson(["--help"]).out)).toEqual(flagsIn(page));
    expect(pulljson(["-v"])).toEqual(ok(`${manifest.version}\n`));
  });

  test.each([
    [["fmt", "-c"], '{"a":[1,', '{"a":[1\n{"a":2}\n'],
    [["fmt", "-c"], "?", '{"a":2}\n'],
    [["fmt", "--canonical"], "[1] x", '{"a":2}\n'],
    [["get", "a"], '{"a":[1,', "2\n"],
  ])("%j starts a new line after the broken file %s", (args, broken, out) => {
    const files = [temporaryFile("broken.json", broken), temporaryFile("ok.json", '{"a":2}')];
    expect(pulljson([...args, ...files])).toMatchObject({ status: 1, out });
  });

  test("--unique-names refuses a repeated name wherever it is", () => {
    const repeated = '{"a":1,"b":[{"x":1,"\\u0078":2}]}';
    for (const args of [["check"], ["fmt"], ["tokens"], ["get", "a"], ["check", "--each-line"]]) {
      expect(pulljson(args, repeated).status).toBe(0);
      expect(pulljson([...args, "--unique-names"], repeated)).toMatchObject({
        status: 1,
        err: expect.stringContaining('<stdin>:1:20: duplicate name "x"'),
      });
    }
    expect(pulljson(["fmt", "-c", "--unique-names"], '[{"a":1}, {"a":2}]')).toEqual(
      ok('[{"a":1},{"a":2}]\n'),
    );
  });

  describe("--each-line", () => {
    const lines = '{"a": 1}\n{"a":\n\n{"a": "x"} 2\r\n[3]\n{"a": 1e999}';
    const linesBlamed = (err) => err.match(/(?<=^<stdin>:)\d+/gm).map(Number);

    test.each([
      [["check"], "", [2, 4]],
      [["fmt"], '{"a":1}\n[3]\n{"a":1e999}\n', [2, 4]],
      [["fmt", "--canonical"], '{"a":1}\n[3]\n', [2, 4, 6]],
      [["get", "a"], "1\n1e999\n", [2, 4]],
      [["get", "a", "--canonical"], "1\n", [2, 4, 6]],
    ])("%j reports every bad line and handles the good ones", (args, out, bad) => {
      const result = pulljson([...args, "--each-line"], lines);
      expect([result.status, result.out, linesBlamed(result.err)]).toEqual([1, out, bad]);
    });

    test("it says why the lines of an indented document are bad", () => {
      const { err } = pulljson(["check", "--each-line"], "[\n  1\n]\n");
      expect(err).toMatch(/^<stdin>:1:2: .*--each-line needs a whole value in each line/);
    });

    test("it exits 0 if all lines are good, and 1 if none matches", () => {
      expect(pulljson(["tokens", "--each-line"], "1\n 2")).toEqual(
        ok("1:1\t0\tnumber\t1\n2:2\t3\tnumber\t2\n"),
      );
      expect(pulljson(["fmt", "--each-line"], "")).toEqual(ok(""));
      expect(pulljson(["get", "a", "--each-line"], "1\n2").err).toContain("nothing matches");
    });
  });

  describe("--canonical", () => {
    test("a line feed follows only where there may be several values", () => {
      const value = '{"b": 1.50, "a": "\\u00e9"}';
      const form = '{"a":"é","b":1.5}';
      expect(pulljson(["fmt", "--canonical"], value)).toEqual(ok(form));
      expect(pulljson(["fmt", "--canonical", "--lines"], `${value} 1E3`)).toEqual(
        ok(`${form}\n1000\n`),
      );
      expect(
        pulljson(["fmt", "--canonical", temporaryFile("a.jsonc", "1.0 // c"), "-"], "2"),
      ).toEqual(ok("1\n2\n"));
      expect(pulljson(["get", "--canonical", "[]"], `[${value}]`)).toEqual(ok(`${form}\n`));
    });

    test.each([
      ['{"a":1,"a":2}', /duplicate name/],
      ["9007199254740993", /would change/],
      ['"\\ud800"', /a lone surrogate\n/],
      ["", /empty/],
    ])("it refuses %s", (input, message) => {
      expect(pulljson(["fmt", "--canonical"], input)).toEqual({
        status: 1,
        out: "",
        err: expect.stringMatching(message),
      });
    });
  });
});
