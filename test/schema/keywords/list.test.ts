import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { KEYWORDS } from "../../../src/schema/keywords/list.js";

test("every keyword that has a file is in the list", async () => {
  const files = readdirSync("src/schema/keywords", { recursive: true }).filter((it) =>
    it.endsWith(".ts"),
  );
  const modules = await Promise.all(
    files.map((it) => import(/* @vite-ignore */ `../../../src/schema/keywords/${it}`)),
  );
  const found = modules.flatMap(Object.values).filter((it) => "spell" in it);
  expect(new Set(found)).toEqual(new Set(KEYWORDS));
});
