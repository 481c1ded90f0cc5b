// Writing a value whose members depend on the outcome of a trial.

import { ANY_VALUE, fixedDomain, makeNode, type Node, ValueType } from "../../../codec/internal.js";
import { OPENERS } from "../../../core/kind.js";
import type { Outline } from "./outline.js";
import { sketched } from "./sketch.js";

/**
 * Writes with the `reader` of the first candidate whose test accepts the whole value, so writing drops the
 * members that reading would. The node is not for reading.
 * @param otherwise Writes a value that passes no test. By default, the candidate that comes closest does.
 */
export function trialWriter(
  candidates: readonly { readonly test: Node; readonly reader: Node }[],
  otherwise: Node | undefined,
  outline: () => Outline,
): Node {
  let known: Outline | undefined;
  return makeNode({
    ...ANY_VALUE,
    definition: { kind: "schema" },
    domain: fixedDomain(OPENERS, ValueType.Opaque),
    compileWith: ({ node }) =>
      trialWriter(
        candidates.map(({ test, reader }) => ({ test: node(test), reader: node(reader) })),
        otherwise && node(otherwise),
        outline,
      ),
    put(out, at, value, depth, key) {
      known ??= outline();
      const { passes, closest } = sketched(out, value, known);
      const writer =
        candidates.find(({ test }) => passes(test))?.reader ??
        otherwise ??
        candidates[closest(candidates.map(({ test }) => test))].reader;
      return writer.put(out, at, value, depth, key);
    },
  });
}
