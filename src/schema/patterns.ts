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

/** Whether it has an escape such as `\uD800`, for half of a character. */
function spellsSurrogate(source: string): boolean {
  return /\\u[dD][89a-fA-F][\da-fA-F]{2}/.test(source.replaceAll("\\\\", "_"));
}

/**
 * Many schemas have escapes such as `\-`, which are allowed only without `u`, so that is tried too.
 * @param isOld Whether it may be older than `u`. If it spells a surrogate, it is then tried without first.
 */
export function fromPattern(pattern: string, isOld: boolean): RegExp | undefined {
  if (needsUnicode(pattern)) return compile(pattern, "u");
  const [first, second] = isOld && spellsSurrogate(pattern) ? ["", "u"] : ["u", ""];
  return compile(pattern, first) ?? compile(pattern, second);
}

/** Whether it lacks the flag `u` although a validator would give it that, and so read it otherwise. */
export function isMisread({ source, unicode }: RegExp): boolean {
  return !unicode && compile(source, "u") !== undefined;
}

/** The pattern that means the same as a regular expression, if there is one. */
export function toPattern({ source, flags }: RegExp): string | undefined {
  if (/[^dgu]/.test(flags) || (!flags.includes("u") && needsUnicode(source))) return undefined;
  return compile(source, "u") && source;
}
