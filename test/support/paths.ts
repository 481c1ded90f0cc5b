// Documents and paths over so few names that the paths often match.
import fc from "fast-check";
import { ANY, DEEP } from "pulljson";

const names = fc.constantFrom("a", "b", "0", "length");
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4, depthSize: "large" },
    fc.oneof(fc.nat(), fc.constantFrom(null, true, "é", "x".repeat(2000))),
    fc.array(tie("value"), { maxLength: 4 }),
    fc.dictionary(names, tie("value")),
  ),
}));

export const smallDocument = fc
  .tuple(value, fc.nat(2))
  .map(([it, indent]) => JSON.stringify(it, null, indent));
export const paths = fc.array(
  fc.oneof(names, fc.integer({ min: -1, max: 2 }), fc.constant(ANY), fc.constant(ANY)),
  { maxLength: 3 },
);

/** The same, with `DEEP` before some steps. */
export const deepPaths = fc
  .tuple(paths, fc.array(fc.boolean(), { maxLength: 3 }))
  .map(([steps, deep]) => steps.flatMap((step, at) => (deep[at] ? [DEEP, step] : [step])));
