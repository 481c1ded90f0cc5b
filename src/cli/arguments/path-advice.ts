// Explains a path that was written for jq or JSONPath.

/** Syntax of jq and JSONPath that paths lack. The first pattern that matches is reported. */
const FOREIGN_SYNTAX: readonly (readonly [RegExp, string])[] = [
  [/\|/, 'pipes ("|")'],
  [/[()]|\[\?/, "functions or filters"],
  [/\[[^\]]*:[^\]]*]/, 'slices ("[1:3]")'],
  [/(^|\.)"|\['/, 'quoted names but those in brackets, as in .a["b.c"]'],
  [/\?(?=$|[.[])/, '"?"; a value that is missing is simply not matched'],
  [/[.[]-\d+(?=$|[.[\]])/, "negative indexes"],
  [/,/, 'lists of paths (",")'],
  [/\/\/|[=<>+]|\s([-*/%]|and|or|as)\s/, "operators"],
  [/[{}]|^\[\./, "way to build objects or arrays"],
  [/^(add|first|keys|keys_unsorted|last|length|sort|to_entries|type|unique|values)$/, "functions"],
];

/**
 * A clause to append to a complaint about a path, or "". Such syntax cannot be refused beforehand,
 * because `a?` and `-1` are also names that a document may have.
 */
export function adviceOnPath(path: string): string {
  if (path.startsWith("/")) return "";
  const unquoted = path.replace(/\["(?:[^"\\]|\\.)*"]/g, "[]");
  const lacking = FOREIGN_SYNTAX.find(([pattern]) => pattern.test(unquoted))?.[1];
  if (lacking) return `; this is not jq's syntax: paths have no ${lacking}`;
  if (!path.startsWith("$")) return "";
  const rest = path.slice(1);
  const fromRoot = rest.startsWith(".") ? rest : `.${rest}`;
  return `; "$" is an ordinary name here, so to start at the root, write '${fromRoot}'`;
}
