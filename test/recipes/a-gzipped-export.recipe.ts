import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { afterAll, expect, test } from "vitest";
import { cleanExport } from "../../generated/recipes/a-gzipped-export.js";

const folder = mkdtempSync(join(tmpdir(), "pulljson-export-"));
const [from, to] = ["sales.jsonl.gz", "clean.jsonl.gz"].map((name) => join(folder, name));
afterAll(() => rmSync(folder, { recursive: true }));

async function clean(archive) {
  const errors = [];
  writeFileSync(from, archive);
  await cleanExport(from, to, (error) => errors.push(error));
  return { errors, output: String(gunzipSync(readFileSync(to))) };
}

const good = (index) =>
  `{"id":${2n ** 64n - 1n - BigInt(index)},"price":${index}.50,"tax":[0.10000000000000000001,1E400,-0.0],"by":"é😀"}\n`;
const goodLines = (count) => Array.from({ length: count }, (_, index) => good(index)).join("");

test("bad records are reported with their lines, and the rest are rewritten exactly", async () => {
  const many = goodLines(5000);
  const bad = ['{"id":1,"price":0.125}\n', '{"id":2,\n', '{"id":"3"}\n'].join("");
  const repeat = '{"id":4,"price":1,"a":1,"a":2}';
  const { errors, output } = await clean(gzipSync(goodLines(2) + bad + many + repeat));
  expect(output).toBe(goodLines(2) + many);
  expect(errors.map(({ line, code }) => [line, code])).toEqual([
    [3, "out-of-range"],
    [4, "unexpected-eof"],
    [5, "unexpected-kind"],
    [5, "invalid-value"],
    [5006, "duplicate-name"],
  ]);
  expect(errors[0].message).toBe(
    `${from}:3:17: expected a multiple of 0.01, found 0.125 (at /price)`,
  );
});

test("only the layout of a record changes", async () => {
  const { output } = await clean(gzipSync('{ "a": "\\u0041", "7": 1.0, "price": 1.0, "id": 1 }'));
  expect(output).toBe('{"id":1,"price":1.0,"7":1.0,"a":"A"}\n');
});

test("an archive that is cut short, or missing, rejects the call", async () => {
  const archive = gzipSync(goodLines(5000));
  await expect(clean(archive.subarray(0, -2000))).rejects.toMatchObject({ code: "Z_BUF_ERROR" });
  const missing = cleanExport(join(folder, "none"), to, () => {});
  await expect(missing).rejects.toMatchObject({ code: "ENOENT" });
});
