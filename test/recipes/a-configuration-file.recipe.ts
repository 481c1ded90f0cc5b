import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, sep } from "node:path";
import { afterAll, expect, test, vi } from "vitest";
import { checkConfig } from "../../generated/recipes/a-configuration-file.js";

const folder = mkdtempSync(join(tmpdir(), "pulljson-"));
afterAll(() => rmSync(folder, { recursive: true }));

function write(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

write("port.json", '{"type": "integer", "maximum": 65535}');
write("host.json", '{"type": "string"}');
const schemaFile = write(
  "server.json",
  JSON.stringify({
    $id: "https://example.com/schemas/server.json",
    properties: { host: { $ref: "host" }, port: { $ref: "port.json" } },
    additionalProperties: false,
  }),
);

/** The verdict, and the lines that are printed. */
function check(text) {
  const print = vi.spyOn(console, "error").mockImplementation(() => {});
  const isValid = checkConfig(write("config.jsonc", text), schemaFile);
  const lines = print.mock.calls.flatMap(([it]) => it.replace(folder + sep, "").split("\n"));
  print.mockRestore();
  return [isValid, lines];
}

test("a valid file may have comments and trailing commas", () => {
  expect(check('{\n  // Where to listen\n  "port": 80,\n}')).toEqual([true, []]);
});

test("every problem is printed with its frame", () => {
  expect(check('{\n  /* old */ "hots": "a",\n  "port": 80000\n}')).toEqual([
    false,
    [
      'config.jsonc:2:13: unknown member "hots"; did you mean "host"? (at /hots)',
      '  /* old */ "hots": "a",',
      "            ^",
      "config.jsonc:3:11: expected at most 65535, found 80000 (at /port)",
      '  "port": 80000',
      "          ^",
    ],
  ]);
});
