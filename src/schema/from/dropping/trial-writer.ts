// Writing a value whose members depend on the outcome of a trial.

import { fixedDomain, makeNode, type Node, ValueType } from "../../../codec/internal.js";
import { OPENERS } from "../../../core/kind.js";
import type { Outline } from "./outline.js";
import { testerFor } from "./sketch.js";

/**
 * Writes with the `reader` of the first candidate whose test accepts the whole value, and else with
 * `otherwise`. So writing drops the members that reading would. The node is not for reading.
 */
export function trialWriter(
  candidates: readonly { readonly test: Node; readonly reader: Node }[],
  otherwise: Node,
  outline: () => Outline,
): Node {
  let known: Outline | undefined;
  return makeNode({
    read: otherwise.read,
    take: otherwise.take,
    definition: { kind: "schema" },
    domain: fixedDomain(OPENERS, ValueType.Opaque),
    compileWith: ({ node }) =>
      trialWriter(
        candidates.map(({ test, reader }) => ({ test: node(test), reader: node(reader) })),
        node(otherwise),
        outline,
      ),
    put(out, at, value, depth, key) {
      known ??= outline();
      const passes = testerFor(out, value, known);
      const writer = candidates.find(({ test }) => passes(test))?.reader ?? otherwise;
      return writer.put(out, at, value, depth, key);
    },
  });
}
