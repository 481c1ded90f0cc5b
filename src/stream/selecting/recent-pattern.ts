// Making a pattern costs more than selecting from a short message, and a program tends to use the same
// paths on one message after another. So the last pattern is kept.
import { wrongArgument } from "../../core/arguments.js";
import { type Path, parsePath } from "../../shared/path.js";
import { Pattern } from "../../shared/pattern.js";

/** The pattern of more paths than this takes too much memory to keep on the chance of a reuse. */
const MAX_KEPT_PATHS = 64;

let recent: { paths: Path[]; pattern: Pattern } | undefined;

export function patternOf(paths: readonly Path[]): Pattern {
  if (!Array.isArray(paths)) throw wrongArgument("paths", "an array of paths", paths);
  if (recent && isSame(recent.paths, paths)) return recent.pattern;
  const pattern = Pattern.of([...paths].map(parsePath));
  // The caller may change its arrays, so they are copied.
  if (paths.length <= MAX_KEPT_PATHS)
    recent = { paths: paths.map((path) => path.slice()), pattern };
  return pattern;
}

/** Compares lists of paths, paths or steps. */
function isSame(kept: unknown, given: unknown): boolean {
  if (!Array.isArray(kept) || !Array.isArray(given)) return kept === given;
  return kept.length === given.length && kept.every((item, at) => isSame(item, given[at]));
}
