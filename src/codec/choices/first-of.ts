// The codec that tries its alternatives in turn.

import { checkArguments } from "../arguments.js";
import { type BuiltCodec, type Codec, type Infer, nodesOf, toCodec } from "../codec.js";
import { makeNode, type Node, ValueType } from "../node.js";
import { type BitTable, bitIndex, bitTable, type Dispatch, readingByKind } from "./dispatch.js";
import { type Reading, readingByTrial } from "./trial.js";
import { refuseType, typeOf } from "./value-types.js";
import { putAlternatives } from "./write-alternatives.js";

/**
 * The first of these codecs that reads the value, or that writes it. If none does, the error is that
 * of the one that comes closest.
 *
 * @example c.firstOf([c.object({ data: User }), c.object({ error: c.string() })])
 */
export function firstOf<const Members extends readonly Codec<unknown>[]>(
  codecs: Members,
): BuiltCodec<Infer<Members[number]>> {
  checkArguments("firstOf", arguments, 1);
  const members = nodesOf(codecs, "codecs");
  if (members.length === 0) throw new TypeError("firstOf needs at least one codec");
  return toCodec(firstOfNode(members));
}

interface Alternatives extends Dispatch {
  /** The members that may write a value of each type. */
  readonly byType: BitTable<readonly Node[]>;
}

function alternativesAmong(members: readonly Node[]): Alternatives {
  const all = (side: "kinds" | "types"): number =>
    members.reduce((mask, member) => mask | member.domain()[side], 0);
  const having = (side: "kinds" | "types", mask: number): Node[] =>
    members.filter((member) => member.domain()[side] & mask);
  return {
    kinds: all("kinds"),
    types: all("types"),
    byKind: bitTable((kind) => readingFirst(having("kinds", kind))),
    byType: bitTable((type) => having("types", type | ValueType.Opaque)),
  };
}

function readingFirst(nodes: readonly Node[]): Reading | undefined {
  if (nodes.length <= 1) return nodes[0];
  return readingByTrial({ candidates: nodes.map((node) => ({ test: node, reader: node })) });
}

export function firstOfNode(members: readonly Node[]): Node {
  let known: Alternatives | undefined;
  function alternatives(): Alternatives {
    known ??= alternativesAmong(members);
    return known;
  }
  return makeNode({
    ...readingByKind(alternatives),
    definition: { kind: "firstOf", members },
    startsLazily: members.some((member) => member.startsLazily),
    needsDecoder: members.some((member) => member.needsDecoder),
    compileWith: (compiler) => firstOfNode(members.map(compiler.node)),
    put(out, at, value, depth, key) {
      const { types, byType } = alternatives();
      const writers = byType[bitIndex(typeOf(value, types))];
      if (writers.length === 0) refuseType(types, value);
      if (writers.length === 1) return writers[0].put(out, at, value, depth, key);
      return putAlternatives(out, at, value, depth, key, writers);
    },
  });
}
