import { execFileSync } from "node:child_process";
import { canonicalize } from "pulljson";
import { expect, test } from "vitest";
import { chunked } from "../support/tokens.js";
import { list, pathOf, read } from "./folder.js";

test.each(list("canonical/input", /\.json$/))("the canonical form of %s", (name) => {
  const input = read("canonical/input", name);
  const expected = read("canonical/output", name);
  expect(Buffer.from(canonicalize(input))).toEqual(expected);
  expect(Buffer.from(canonicalize(chunked(input, [3])))).toEqual(expected);
  const args = ["dist/cli.js", "fmt", "--canonical", pathOf("canonical/input", name)];
  expect(execFileSync(process.execPath, args)).toEqual(expected);
});
