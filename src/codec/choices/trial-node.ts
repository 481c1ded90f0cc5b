// The node of a schema that reads by trial. It serves `anyOf` and `oneOf` where no tag decides,
// conditions, and the few checks that need a reading of their own.

import { fixedDomain, makeNode, type Node, ValueType } from "../node.js";
import { readingByTrial, type Trial } from "./trial.js";

/** Trials are made only in reading, so a schema's trial also says how its values are written. */
export interface SchemaTrial extends Trial {
  /** The kinds of token that its values may start with. */
  readonly kind: number;
  /** Writes every valid value. It need not refuse all others. */
  readonly writer: Node;
  /** Says that what is being written has yet to be checked. */
  readonly noteUnchecked: () => void;
}

export function trialNode(trial: SchemaTrial): Node {
  const { kind, candidates, otherwise, writer, noteUnchecked } = trial;
  const { read, take } = readingByTrial(trial);
  return makeNode({
    definition: { kind: "schema", trial },
    domain: fixedDomain(kind, ValueType.Opaque),
    compileWith: (compiler) =>
      trialNode({
        ...trial,
        writer: compiler.node(writer),
        otherwise: otherwise && compiler.node(otherwise),
        candidates: candidates.map(({ test, reader, explainers }) => ({
          test: compiler.node(test),
          reader: compiler.node(reader),
          explainers: explainers?.map(compiler.node),
        })),
      }),
    read: (reader) => reader.peek(kind) && read(reader),
    take,
    put(out, at, value, depth, key) {
      noteUnchecked();
      return writer.put(out, at, value, depth, key);
    },
  });
}
