// The codecs that choose by the first token.

import { Head, headAt } from "../../core/internal.js";
import { Kind, kindName } from "../../core/kind.js";
import { putNull } from "../../shared/writing/put-tokens.js";
import { checkArguments } from "../arguments.js";
import { type BuiltCodec, type Codec, type Infer, nodeOf, nodesOf, toCodec } from "../codec.js";
import { bareDefinition, type Domain, makeNode, type Node, ValueType, wrapping } from "../node.js";
import type { TapeReader } from "../reading/tape-reader.js";
import { type BitTable, bitIndex, bitTable, type Dispatch, readingByKind } from "./dispatch.js";
import { refuseType, typeNames, typeOf } from "./value-types.js";

/** A codec's values, or null. */
export function nullable<T>(codec: Codec<T>): BuiltCodec<T | null> {
  checkArguments("nullable", arguments, 1);
  return toCodec(nullableNode(nodeOf(codec, "codec")));
}

export function isNullAt(from: TapeReader, entry: number): boolean {
  return (headAt(from.words, entry) & Head.Null) !== 0;
}

export function nullableNode(inner: Node): Node {
  let known: Domain | undefined;
  function domain(): Domain {
    known ??= {
      kinds: inner.domain().kinds | Kind.Null,
      types: inner.domain().types | ValueType.Null,
    };
    return known;
  }
  return makeNode({
    ...wrapping(inner, nullableNode),
    definition: { kind: "nullable", inner },
    domain,
    read(reader) {
      const first = reader.peek(domain().kinds);
      if (first?.kind !== Kind.Null) return first && inner.read(reader);
      reader.decoder.next();
      return null;
    },
    take: (from, entry) => (isNullAt(from, entry) ? null : inner.take(from, entry)),
    put: (out, at, value, depth, key) =>
      value === null ? putNull(out, at) : inner.put(out, at, value, depth, key),
  });
}

/**
 * One of several codecs, chosen by the kind of the first token, and in writing by the value's type.
 * One of them may be a `transform`, which writes the values that no other does.
 *
 * @throws {TypeError} if two overlap. With a `lazy` among them, that waits until first use.
 */
export function union<const Members extends readonly Codec<unknown>[]>(
  codecs: Members,
): BuiltCodec<Infer<Members[number]>> {
  checkArguments("union", arguments, 1);
  const members = nodesOf(codecs, "codecs");
  if (members.length === 0) throw new TypeError("a union needs at least one codec");
  choicesAmong(members.filter((member) => !member.startsLazily));
  return toCodec(unionNode(members));
}

interface Choices extends Dispatch {
  /** The member that writes the values of each type. */
  readonly byType: BitTable<Node | undefined>;
}

function choicesAmong(members: Node[]): Choices {
  let kinds = 0;
  let types = 0;
  for (const member of members) {
    const own = member.domain();
    if (own.kinds & kinds) {
      const hasBigInt = members.some((it) => {
        const definition = bareDefinition(it);
        return definition.kind === "bigint" && !definition.strict;
      });
      const advice = hasBigInt ? "see the option strict of a bigint codec" : "see oneOf and tagged";
      throw new TypeError(`two codecs of a union read ${kindName(own.kinds & kinds)}; ${advice}`);
    }
    if (own.types & types)
      throw new TypeError(`two codecs of a union write ${typeNames(own.types & types)}`);
    kinds |= own.kinds;
    types |= own.types;
  }
  const table = (side: "kinds" | "types"): BitTable<Node | undefined> =>
    bitTable((bit) => members.find((member) => member.domain()[side] & bit));
  return { kinds, types, byKind: table("kinds"), byType: table("types") };
}

function unionNode(members: Node[]): Node {
  let known: Choices | undefined;
  function choices(): Choices {
    known ??= choicesAmong(members);
    return known;
  }
  return makeNode({
    ...readingByKind(choices),
    definition: { kind: "union", members },
    startsLazily: members.some((member) => member.startsLazily),
    needsDecoder: members.some((member) => member.needsDecoder),
    compileWith: (compiler) => unionNode(members.map(compiler.node)),
    put(out, at, value, depth, key) {
      const { types, byType } = choices();
      const type = typeOf(value, types);
      const member = byType[bitIndex(type)];
      const opaque = byType[bitIndex(ValueType.Opaque)];
      // An instance of a class is more likely to be a transform's value than an object codec's.
      const isOpaque =
        opaque && (!member || (type === ValueType.Object && isInstance(value as object)));
      if (isOpaque) return opaque.put(out, at, value, depth, key);
      return member ? member.put(out, at, value, depth, key) : refuseType(types, value);
    },
  });
}

function isInstance(value: object): boolean {
  const prototype = Object.getPrototypeOf(value);
  return prototype !== null && Object.getPrototypeOf(prototype) !== null;
}
