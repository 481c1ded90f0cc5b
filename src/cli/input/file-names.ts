// What a file's name says of its format.
import { resolve } from "node:path";

const JSON_LINES = /\.(jsonl|ndjson)$/i;
const JSONC = /\.jsonc$/i;

/** Files whose own programs accept comments. Each pattern matches the end of a path with forward slashes. */
const JSONC_BY_CONVENTION = [
  /\/[jt]sconfig([.-][^/]*)?\.json$/i,
  /\/(\.?devcontainer|api-extractor|language-configuration|tsdoc|tslint|typedoc)\.json$/i,
  /\/\.(babelrc|eslintrc|jshintrc|oxlintrc|swcrc)(\.json)?$/i,
  /\/(\.vscode|Code\/User)\/[^/]+\.json$/i,
  /\.code-(snippets|workspace)$/i,
];

export function hasJsonLinesExtension(file: string): boolean {
  return JSON_LINES.test(file);
}

export function hasJsoncExtension(file: string): boolean {
  return JSONC.test(file);
}

/** Whether this is a well-known file such as `tsconfig.json`, which is JSONC despite its extension. */
export function isJsoncByConvention(file: string): boolean {
  const path = resolve(file).replaceAll("\\", "/");
  return JSONC_BY_CONVENTION.some((pattern) => pattern.test(path));
}
