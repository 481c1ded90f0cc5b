// Making a pattern costs more than selecting from a short message, and a program tends to use the same
// paths on one message after another. So the last pattern is kept.
import { wrongArgument } from "../../core/arguments.js";
import { ownCopy } from "../../core/retention.js";
import { type Path, parsePath } from "../../shared/path.js";
import { Pattern } from "../../shared/pattern.js";

/** The pattern of more paths than this takes too much memory to keep on the chance of a reuse. */
const MAX_KEPT_PATHS = 64;

let recent: { paths: Path[]; pattern: Pattern } | undefined;

export function patternOf(paths: readonly Path[]): Pattern {
  if (!Array.isArray(paths)) throw wrongArgument("paths", "an array of paths", paths);
  if (recent && isSame(recent.paths, paths)) return recent.pattern;
  const copies = Array.from(paths, copyPath);
  const pattern = Pattern.of(copies.map(parsePath));
  if (paths.length <= MAX_KEPT_PATHS) recent = { paths: copies, pattern };
  return pattern;
}

/** The caller may change its arrays, and its strings may be slices of a long text. */
function copyPath(path: Path): Path {
  return Array.isArray(path) ? path.map(copyIfString) : copyIfString(path);
}

function copyIfString<T>(value: T): T {
  return typeof value === "string" ? (ownCopy(value) as T) : value;
}

/** Compares lists of paths, paths or steps. */
function isSame(kept: unknown, given: unknown): boolean {
  if (!Array.isArray(kept) || !Array.isArray(given)) return kept === given;
  return kept.length === given.length && kept.every((item, at) => isSame(item, given[at]));
}
