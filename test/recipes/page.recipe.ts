import { readdirSync } from "node:fs";
import { expect, inject, test } from "vitest";
import { typeCheck } from "../support/doc-blocks.js";

const names = inject("recipes");

test("the recipes compile under strict types", () => {
  expect(typeCheck(names.map((name) => `generated/recipes/${name}.ts`))).toEqual(["", 0]);
});

test("each recipe has a file of tests", () => {
  const files = names.map((name) => `${name}.recipe.ts`);
  expect(readdirSync(import.meta.dirname)).toEqual(expect.arrayContaining(files));
});
