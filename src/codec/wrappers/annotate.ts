import { wrongArgument } from "../../core/arguments.js";
import { hasMembers } from "../../shared/members.js";
import { checkArguments } from "../arguments.js";
import { type BuiltCodec, type Codec, nodeOf, toCodec } from "../codec.js";
import type { Keywords } from "../node.js";
import { makeNode, type Node, wrapping } from "../node.js";

/**
 * The same codec, with JSON Schema keywords for `toJsonSchema` to add. They check nothing.
 *
 * @example c.annotate(c.string(), { description: "The name that others see" })
 */
export function annotate<T>(codec: Codec<T>, keywords: Record<string, unknown>): BuiltCodec<T> {
  checkArguments("annotate", arguments, 2);
  const inner = nodeOf(codec, "codec");
  if (!hasMembers(keywords)) throw wrongArgument("keywords", "an object", keywords);
  return toCodec(annotateNode(inner, { ...keywords }));
}

function annotateNode(inner: Node, keywords: Keywords): Node {
  return makeNode({
    ...inner,
    ...wrapping(inner, (other) => annotateNode(other, keywords)),
    definition: { kind: "annotate", inner, keywords },
  });
}
