// Testing a user's regular expression, which the engine may give up on.

import { printable } from "../../core/arguments.js";
import { PatternOverflow } from "../../shared/pattern-overflow.js";
import { concealed } from "../wording.js";

/** @throws {PatternOverflow} if the engine runs out of room for backtracking. */
export function matches(pattern: RegExp, text: string): boolean {
  // With the flag `g` or `y`, a RegExp starts where its last match ended.
  pattern.lastIndex = 0;
  try {
    return pattern.test(text);
  } catch {
    throw new PatternOverflow(`${concealed(text)} is too long to match ${printable(`${pattern}`)}`);
  }
}
