// The codec that tries its alternatives in turn.

import { argumentsOf } from "../arguments.js";
import { type BuiltCodec, type Codec, type Infer, nodesOf, toCodec } from "../codec.js";
import { type Domain, makeNode, type Node, ValueType } from "../node.js";
import { type HeldValue, whileHeld } from "../reading/held-value.js";
import { kindAt, MISS, miss } from "../reading/tape-reader.js";
import { Miss, type ReadTask, type TokenReader, taskOf } from "../reading/token-reader.js";
import { bitIndex, refuseType, typeOf } from "./value-types.js";
import { putAlternatives } from "./write-alternatives.js";

/**
 * The first of these codecs that reads the value, or that writes it. If none does, the error is that
 * of the one that got furthest.
 *
 * @example c.firstOf([c.object({ data: User }), c.object({ error: c.string() })])
 */
export function firstOf<const Members extends readonly Codec<unknown>[]>(
  codecs: Members,
): BuiltCodec<Infer<Members[number]>>;
export function firstOf(...args: unknown[]): Codec<unknown> {
  const members = nodesOf(argumentsOf("firstOf", args, 1)[0], "codecs");
  if (members.length === 0) throw new TypeError("firstOf needs at least one codec");
  return toCodec(firstOfNode(members));
}

/** The members that may accept a value, indexed by the position of the bit of its kind or its type. */
interface Candidates extends Domain {
  readonly byKind: Node[][];
  readonly byType: Node[][];
}

function candidatesAmong(members: readonly Node[]): Candidates {
  const all = (side: keyof Domain): number =>
    members.reduce((mask, member) => mask | member.domain()[side], 0);
  const table = (side: keyof Domain, always: number): Node[][] =>
    Array.from({ length: 16 }, (_, place) =>
      members.filter((member) => member.domain()[side] & ((1 << place) | always)),
    );
  return {
    kinds: all("kinds"),
    types: all("types"),
    byKind: table("kinds", 0),
    byType: table("types", ValueType.Opaque),
  };
}

export function firstOfNode(members: readonly Node[]): Node {
  let known: Candidates | undefined;
  function candidates(): Candidates {
    known ??= candidatesAmong(members);
    return known;
  }
  const node: Node = makeNode({
    definition: { kind: "firstOf", members },
    domain: candidates,
    startsLazily: members.some((member) => member.startsLazily),
    needsDecoder: members.some((member) => member.needsDecoder),
    compileWith: (compiler) => firstOfNode(members.map(compiler.node)),
    read(reader) {
      const { kinds, byKind } = candidates();
      const first = reader.peek(kinds);
      if (!first) return undefined;
      const alternatives = byKind[bitIndex(first.kind)];
      if (alternatives.length === 1) return alternatives[0].read(reader);
      return whileHeld(reader, (held) => readFirst(reader, held, node, alternatives));
    },
    take(from, entry) {
      const { byKind } = candidates();
      // The first call of `candidates` may run the function of a `lazy`.
      from.checkTape();
      const alternatives = byKind[bitIndex(kindAt(from, entry))];
      if (alternatives.length === 1) return alternatives[0].take(from, entry);
      from.checkHeld(entry);
      for (const alternative of alternatives) {
        const value = from.attemptAlternative(alternative, entry);
        if (value !== MISS) return value;
      }
      return miss();
    },
    put(out, at, value, depth, key) {
      const { types, byType } = candidates();
      const alternatives = byType[bitIndex(typeOf(value, types))];
      if (alternatives.length === 0) refuseType(types, value);
      if (alternatives.length === 1) return alternatives[0].put(out, at, value, depth, key);
      return putAlternatives(out, at, value, depth, key, alternatives);
    },
  });
  return node;
}

function* readFirst(
  reader: TokenReader,
  held: HeldValue,
  node: Node,
  alternatives: readonly Node[],
): ReadTask {
  const rewind = held.mark();
  held.decoder.next();
  const taken = reader.takeContainer(node);
  if (taken !== MISS) return taken;
  rewind();
  let best = alternatives[0];
  let furthest = new Miss(-1);
  for (const alternative of alternatives) {
    const result = yield* held.attempt(reader, alternative);
    if (!(result instanceof Miss)) return result;
    if (result.reached > furthest.reached) [best, furthest] = [alternative, result];
  }
  if (reader.isTrying) throw furthest;
  // No errors have been made so far. Reading once more makes those of the best alternative.
  return yield* taskOf(reader, best.read);
}
