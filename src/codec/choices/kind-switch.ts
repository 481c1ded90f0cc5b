// The node of a schema that allows several kinds of value.

import { Kind, kindName, SCALAR } from "../../core/kind.js";
import { refuse } from "../../shared/writing/write-errors.js";
import { makeNode, type Node, ValueType } from "../node.js";
import { bitIndex, bitTable, type Dispatch, readingByKind } from "./dispatch.js";
import { isWrapper, kindOf } from "./value-types.js";
import { putAlternatives } from "./write-alternatives.js";

/**
 * Unlike a `union`, this chooses a value's writer by the kind of its JSON, so the nodes may be lazy.
 * @param formatKinds The kinds whose values may be of any type, since a format converts them.
 */
export function kindSwitch(nodes: ReadonlyMap<number, Node>, formatKinds: number): Node {
  const members = [...nodes];
  const kinds = members.reduce((mask, [kind]) => mask | kind, 0);
  const byKind = bitTable((kind) => nodes.get(kind));
  const dispatch: Dispatch = { kinds, types: ValueType.Opaque, byKind };
  const formatted = members.filter(([kind]) => kind & formatKinds).map(([, node]) => node);
  const writers = byKind.map((node) => [...new Set(node ? [...formatted, node] : formatted)]);
  const expected = kindName(kinds).replace("{", "object").replace("[", "array");
  return makeNode({
    ...readingByKind(() => dispatch),
    definition: { kind: "schema", readers: nodes },
    needsDecoder: members.some(([, node]) => node.needsDecoder),
    compileWith: (compiler) =>
      kindSwitch(new Map(members.map(([kind, node]) => [kind, compiler.node(node)])), formatKinds),
    put(out, at, value, depth, key) {
      const kind = kindOf(value);
      const isJson =
        kind !== Kind.ObjectOpen || (typeof value === "object" && !isWrapper(value as object));
      const node = isJson ? byKind[bitIndex(kind)] : undefined;
      const isPlainScalar = node && kind & SCALAR & ~formatKinds;
      if (formatted.length > 0 && !isPlainScalar) {
        return putAlternatives(
          out,
          at,
          value,
          depth,
          key,
          node ? writers[bitIndex(kind)] : formatted,
        );
      }
      return node ? node.put(out, at, value, depth, key) : refuse(expected, value);
    },
  });
}
