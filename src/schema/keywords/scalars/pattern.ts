// `pattern`.

import { type BoundsCheck, stringCheck } from "../../../codec/internal.js";
import { describe } from "../../../core/arguments.js";
import { Kind } from "../../../core/kind.js";
import { isMisread } from "../../patterns.js";
import type { Keyword } from "../keyword.js";

export const PATTERN: Keyword<RegExp> = {
  read(from) {
    const source = from.string("pattern");
    if (source === undefined) return undefined;
    return (
      from.pattern(source) ??
      from.fail("pattern", `"pattern" must be a regular expression, got ${describe(source)}`)
    );
  },
  kinds: () => Kind.String,
  check([first, ...others], plan) {
    plan.string.pattern = first;
    for (const pattern of others)
      plan.stringChecks.push(stringCheck({ pattern }) as BoundsCheck<string>);
  },
  spell: (pattern) => (isMisread(pattern) ? {} : { pattern: pattern.source }),
  isLoosened: isMisread,
};
