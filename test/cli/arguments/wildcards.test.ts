import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { temporaryFile } from "../../support/files.js";
import { fromSource, ok } from "../command.js";

/** A folder in which each file holds its own name, as a string. */
function makeFolder() {
  const folder = dirname(temporaryFile("b.json", '"b.json"'));
  mkdirSync(join(folder, "sub"));
  for (const name of ["A.JSON", ".hidden.json", "a(1)[2].txt", "axjson", "sub/c.json"]) {
    writeFileSync(join(folder, name), JSON.stringify(name));
  }
  return folder;
}

function pretendWindows() {
  const real = Object.getOwnPropertyDescriptor(process, "platform");
  Object.defineProperty(process, "platform", { value: "win32" });
  onTestFinished(() => Object.defineProperty(process, "platform", real));
}

test.each([
  ["*.json", "A.JSON\nb.json\n"],
  ["?.json", "A.JSON\nb.json\n"],
  [".*.json", ".hidden.json\n"],
  ["a(?)[2]*", "a(1)[2].txt\n"],
  ["*/*.json", "sub/c.json\n"],
  ["*/c.json", "sub/c.json\n"],
  ["b.json", "b.json\n"],
])("on Windows, %s is expanded", (pattern, out) => {
  const folder = makeFolder();
  pretendWindows();
  expect(fromSource(["get", "-r", ".", join(folder, pattern)])).toEqual(ok(out));
});

test("on Windows, a pattern that matches nothing is reported, and the path of get is no pattern", () => {
  const pattern = join(makeFolder(), "*.none");
  pretendWindows();
  expect(fromSource(["check", pattern]).err).toContain(`${pattern}: no such file`);
  expect(fromSource(["get", "*"], "[1]")).toEqual(ok("1\n"));
});

test("elsewhere, a star is part of a name", () => {
  expect(fromSource(["check", join(makeFolder(), "*.json")]).status).toBe(2);
});
