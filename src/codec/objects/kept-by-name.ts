// The members of an object whose node depends on their name, as with a schema's `patternProperties`.

import { PatternOverflow } from "../../shared/pattern-overflow.js";
import { Refusal, refusalCausedBy } from "../../shared/writing/write-errors.js";
import { ANY_VALUE } from "../any-value.js";
import { type Compiler, type KeptByName, makeNode, type Node } from "../node.js";
import type { TokenReader } from "../reading/token-reader.js";

/** What `nodeFor` gives for a member that is not kept after all. It is skipped in reading, and not written. */
export const DROPPED: Node = /* @__PURE__ */ makeNode(ANY_VALUE);

/** The node for the member whose name has just been read. A pattern that overflows is an error there. */
export function nodeToRead(reader: TokenReader, byName: KeptByName): Node | undefined {
  try {
    return byName.nodeFor(reader.decoder.lastText() as string);
  } catch (error) {
    if (!(error instanceof PatternOverflow)) throw error;
    throw reader.limitError(reader.decoder.last(), error.message);
  }
}

/** Reports the name that has just been read. */
export function refuseName(reader: TokenReader, byName: KeptByName): void {
  const token = reader.decoder.last();
  reader.report(() => token.error("invalid-value", byName.reasonFor(token.name())));
}

/** What writes the member with a name. If there may be none, it throws the refusal. */
export function nodeToWrite(name: string, byName: KeptByName): Pick<Node, "definition" | "put"> {
  try {
    return byName.nodeFor(name) ?? refusing(() => new Refusal(TypeError, byName.reasonFor(name)));
  } catch (error) {
    if (!(error instanceof PatternOverflow)) throw error;
    return refusing(() => refusalCausedBy(error));
  }
}

function refusing(makeRefusal: () => unknown): Pick<Node, "definition" | "put"> {
  return {
    definition: { kind: "schema" },
    put() {
      throw makeRefusal();
    },
  };
}

export function compileByName(plain: KeptByName, compiler: Compiler): KeptByName {
  return {
    ...plain,
    nodeFor(name) {
      const node = plain.nodeFor(name);
      return node && compiler.node(node);
    },
  };
}
