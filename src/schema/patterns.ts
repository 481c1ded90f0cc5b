// The regular expressions of schemas, which have no flags and are read as with `u`.

function compile(source: string, flags: string): RegExp | undefined {
  try {
    return new RegExp(source, flags);
  } catch {
    return undefined;
  }
}

/** Escapes such as `\p{L}` mean something else without `u`. */
function needsUnicode(source: string): boolean {
  return /\\[pPu]\{/.test(source);
}

/** Many schemas have escapes such as `\-`, which are allowed only without `u`, so that is tried too. */
export function fromPattern(pattern: string): RegExp | undefined {
  return compile(pattern, "u") ?? (needsUnicode(pattern) ? undefined : compile(pattern, ""));
}

/** The pattern that means the same as a regular expression, if there is one. */
export function toPattern({ source, flags }: RegExp): string | undefined {
  if (/[^dgu]/.test(flags) || (!flags.includes("u") && needsUnicode(source))) return undefined;
  return compile(source, "u") && source;
}
