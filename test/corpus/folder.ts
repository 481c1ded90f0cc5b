import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** The outside test data. Reading it throws if it is missing, which fails the run. */
const root = process.env.PULLJSON_CORPUS ?? join(import.meta.dirname, "../../../shared/corpus");

export const pathOf = (...parts) => join(root, ...parts);
export const read = (...parts) => readFileSync(pathOf(...parts));
export const list = (folder, pattern) =>
  readdirSync(pathOf(folder)).filter((name) => pattern.test(name));
export const lines = (...parts) =>
  read(...parts)
    .toString()
    .trimEnd()
    .split("\n");
