// The node of a schema that allows several kinds of value.

import {
  bitIndex,
  fixedDomain,
  kindAt,
  makeNode,
  miss,
  type Node,
  putAlternatives,
  ValueType,
} from "../../codec/internal.js";
import { Kind, kindName, SCALAR } from "../../core/kind.js";
import { refuse } from "../../shared/writing/write-errors.js";
import { kindOf } from "../schema.js";

/**
 * Unlike a `union`, this chooses a value's writer by the kind of its JSON, so the nodes may be lazy.
 * @param formatKinds The kinds whose values may be of any type, since a format converts them.
 */
export function kindSwitch(nodes: ReadonlyMap<number, Node>, formatKinds: number): Node {
  const members = [...nodes];
  const kinds = members.reduce((mask, [kind]) => mask | kind, 0);
  const byKind: (Node | undefined)[] = Array.from({ length: 16 }, (_, bit) => nodes.get(1 << bit));
  const formatted = members.filter(([kind]) => kind & formatKinds).map(([, node]) => node);
  const writers = byKind.map((node) => [...new Set(node ? [...formatted, node] : formatted)]);
  const expected = kindName(kinds).replace("{", "object").replace("[", "array");
  return makeNode({
    definition: { kind: "schema" },
    domain: fixedDomain(kinds, ValueType.Opaque),
    needsDecoder: members.some(([, node]) => node.needsDecoder),
    compileWith: (compiler) =>
      kindSwitch(new Map(members.map(([kind, node]) => [kind, compiler.node(node)])), formatKinds),
    read(reader) {
      const first = reader.peek(kinds);
      return first && (byKind[bitIndex(first.kind)] as Node).read(reader);
    },
    take: (from, entry) => (byKind[bitIndex(kindAt(from, entry))] ?? miss()).take(from, entry),
    put(out, at, value, depth, key) {
      const kind = kindOf(value);
      const node = byKind[bitIndex(kind)];
      if (formatted.length > 0 && !(node && kind & SCALAR & ~formatKinds)) {
        return putAlternatives(out, at, value, depth, key, writers[bitIndex(kind)]);
      }
      const isJson = node && (kind !== Kind.ObjectOpen || typeof value === "object");
      return isJson ? node.put(out, at, value, depth, key) : refuse(expected, value);
    },
  });
}
