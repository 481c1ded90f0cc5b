// Windows shells leave `*` and `?` to the program. No file there can have them in its name.
import { existsSync, readdirSync } from "node:fs";
import { parse } from "node:path";

const WILDCARD = /[*?]/;

/**
 * The files that a pattern matches, in order of name. As in a POSIX shell, a wildcard matches neither
 * a separator nor a leading dot, and a pattern that matches nothing stands for itself.
 */
export function expandWildcards(pattern: string): string[] {
  // The question mark in a root such as \\?\C:\ is no wildcard.
  const { root } = parse(pattern);
  const rest = pattern.slice(root.length);
  if (!WILDCARD.test(rest)) return [pattern];
  let paths = [root];
  for (const part of rest.split(/([\\/])/)) {
    paths = paths.flatMap((path) => namesMatching(part, path).map((name) => path + name));
  }
  const found = paths.filter((path) => existsSync(path));
  return found.length > 0 ? found : [pattern];
}

function namesMatching(part: string, folder: string): string[] {
  if (!WILDCARD.test(part)) return [part];
  const source = part
    .replace(/[$()+.[\]^{|}]/g, "\\$&")
    .replaceAll("?", ".")
    .replace(/\*+/g, ".*");
  const matcher = new RegExp(`^${part.startsWith(".") ? "" : "(?!\\.)"}${source}$`, "iu");
  try {
    return readdirSync(folder || ".")
      .filter((name) => matcher.test(name))
      .sort();
  } catch {
    // A path that is not a readable folder has no files to match.
    return [];
  }
}
