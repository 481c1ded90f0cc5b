// `not`, and `if` with `then` and `else`.

import type { Members } from "../../../shared/members.js";
import { NOTHING, type Schema, type Speller } from "../../schema.js";
import { type Keyword, LEFT_TO_TRANSLATOR } from "../keyword.js";

export const NOT: Keyword<Schema> = {
  ...LEFT_TO_TRANSLATOR,
  read(from) {
    const test = from.testChild("not");
    if (test) from.addCondition(test, NOTHING, undefined);
    return test;
  },
  // A loosened test would forbid too much. It is left out, and passes on that it is loosened.
  spell: (test, to) => (to.isExact(test) ? { not: to.subschema(test) } : {}),
  isLoosened: () => false,
};

interface Branches {
  readonly test: Schema;
  readonly ifMet: Schema | undefined;
  readonly ifNot: Schema | undefined;
}

export const IF: Keyword<Branches> = {
  ...LEFT_TO_TRANSLATOR,
  read(from) {
    const test = from.testChild("if");
    if (!test) return undefined;
    const [ifMet, ifNot] = [from.optionalChild("then"), from.optionalChild("else")];
    // With no branch it checks nothing, but what it evaluates still counts for `unevaluatedProperties`.
    from.addCondition(test, ifMet, ifNot);
    return ifMet || ifNot ? { test, ifMet, ifNot } : undefined;
  },
  spell(branches, to) {
    const { test, ifMet, ifNot } = branches;
    if (to.target === "openapi-3.0" || !to.isExact(test)) return asChoice(branches, to);
    // biome-ignore lint/suspicious/noThenProperty: It is a keyword, and no function.
    const parts = Object.entries({ if: test, then: ifMet, else: ifNot });
    return Object.fromEntries(
      parts.flatMap(([name, it]) => (it ? [[name, to.subschema(it)]] : [])),
    );
  },
  isLoosened: () => false,
};

/** Either the test and `then` hold, or `else` does and, as far as that can be said, the test does not. */
function asChoice({ test, ifMet, ifNot }: Branches, to: Speller): Members {
  const isExact = to.isExact(test);
  if (!isExact && !ifNot) return {};
  const met = [to.repeated(test), ...(ifMet ? [to.subschema(ifMet)] : [])];
  const unmet = [
    ...(isExact ? [{ not: to.repeated(test) }] : []),
    ...(ifNot ? [to.subschema(ifNot)] : []),
  ];
  return { anyOf: [met, unmet].map((allOf) => (allOf.length === 1 ? allOf[0] : { allOf })) };
}
