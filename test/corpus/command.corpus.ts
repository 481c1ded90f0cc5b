import { Decoder } from "pulljson";
import { describe, expect, test } from "vitest";
import { built, ok } from "../cli/command.js";
import { tokensOf } from "../support/tokens.js";
import { lines, list, pathOf, read } from "./folder.js";

const spellings = (json) =>
  tokensOf(new Decoder(json, { multipleValues: true }))
    .map((token) => `${token.rawString()}\n`)
    .join("");

const children = (value) => (typeof value === "object" && value ? Object.values(value) : []);
const descendants = (value) => children(value).flatMap((it) => [it, ...descendants(it)]);

/** JavaScript puts names that are integers first, so values are compared in sorted order. */
const sorted = (values) =>
  values
    .map((value) => JSON.stringify(value))
    .sort()
    .join("\n");

describe.each(list("bench", /json$/))("the command on %s", (name) => {
  const isLines = name.endsWith(".ndjson");
  const values = (isLines ? lines("bench", name) : [read("bench", name)]).map((it) =>
    JSON.parse(it),
  );
  const expected = spellings(read("bench", name));
  function pulljson(...args) {
    const { out, ...rest } = built([...args, pathOf("bench", name)]);
    expect({ ...rest, out: "" }).toEqual(ok(""));
    return out;
  }

  test("check", () => {
    expect(pulljson("check")).toBe("");
    const cut = read("bench", name).toString().trimEnd().slice(0, -1);
    expect(built(["check", "--lines"], cut).err).toContain("unexpected end of input");
  });

  test("fmt", () => {
    const out = pulljson("fmt");
    expect(spellings(out) === expected).toBe(true);
    const native = values.map((value) => `${JSON.stringify(value, null, isLines ? 0 : 2)}\n`);
    const whiteSpace = (json) => json.replace(/"(\\.|[^"\\])*"|[^\s"]+/g, "").length;
    expect(whiteSpace(out)).toBe(whiteSpace(native.join("")));
    expect(pulljson("fmt", "--keep-comments") === out).toBe(true);
  });

  test("tokens", () => {
    expect(pulljson("tokens").replace(/^.*\t/gm, "") === expected).toBe(true);
  });

  test("get", () => {
    expect(spellings(pulljson("get", ".")) === expected).toBe(true);
    const last = Object.keys(values[0]).at(-1);
    for (const [path, matches] of [
      ["*", values.flatMap(children)],
      [`["${last}"]`, values.map((value) => value[last])],
      ["..*", values.flatMap(descendants)],
    ]) {
      const found = pulljson("get", path).trimEnd().split("\n");
      expect(sorted(found.map((line) => JSON.parse(line))) === sorted(matches), path).toBe(true);
    }
  });
});
