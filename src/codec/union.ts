// The codecs that choose by the first token.

import { isBytes } from "../core/arguments.js";
import { Head } from "../core/internal.js";
import { Kind, kindName } from "../core/kind.js";
import { putNull } from "../shared/writing/put-tokens.js";
import { refuse } from "../shared/writing/write-errors.js";
import { RawNumber } from "../value/raw-number.js";
import { type Codec, type Infer, nodeOf, nodesOf, toCodec } from "./codec.js";
import { type Domain, makeNode, type Node, ValueType } from "./node.js";
import { headAt, miss, type TapeReader } from "./reading/tape-reader.js";
import { isDate } from "./string-formats.js";

/** A codec's values, or null. */
export function nullable<T>(codec: Codec<T>): Codec<T | null> {
  return toCodec(nullableNode(nodeOf(codec, "codec")));
}

export function isNullAt(from: TapeReader, entry: number): boolean {
  return (headAt(from, entry) & Head.Null) !== 0;
}

function nullableNode(inner: Node): Node {
  let known: Domain | undefined;
  function domain(): Domain {
    known ??= {
      kinds: inner.domain().kinds | Kind.Null,
      types: inner.domain().types | ValueType.Null,
    };
    return known;
  }
  return makeNode({
    domain,
    startsLazily: inner.startsLazily,
    needsDecoder: inner.needsDecoder,
    notNull: inner,
    compileWith: (compiler) => nullableNode(compiler.node(inner)),
    read(reader) {
      if (reader.peek(domain().kinds).kind !== Kind.Null) return inner.read(reader);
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
): Codec<Infer<Members[number]>> {
  const members = nodesOf(codecs, "codecs");
  if (members.length === 0) throw new TypeError("a union needs at least one codec");
  choicesAmong(members.filter((member) => !member.startsLazily));
  return toCodec(unionNode(members));
}

/** The members of a union, indexed by the position of each bit in their kinds and in their types. */
interface Choices extends Domain {
  readonly byKind: (Node | undefined)[];
  readonly byType: (Node | undefined)[];
}

/** The names of the types, in the order of their bits. */
const TYPE_NAMES = [
  "the values of a transform",
  "null",
  "a boolean",
  "a number",
  "a bigint",
  "a string",
  "an array",
  "an object",
  "a Date",
  "a Uint8Array",
  "a RawNumber",
];

const bitIndex = (bit: number): number => 31 - Math.clz32(bit);

function typeNames(types: number): string {
  return TYPE_NAMES.filter((_, place) => types & (1 << place)).join(" or ");
}

function choicesAmong(members: Node[]): Choices {
  let kinds = 0;
  let types = 0;
  for (const member of members) {
    const own = member.domain();
    if (own.kinds & kinds) {
      throw new TypeError(
        `two codecs of a union read ${kindName(own.kinds & kinds)}; see oneOf and tagged`,
      );
    }
    if (own.types & types)
      throw new TypeError(`two codecs of a union write ${typeNames(own.types & types)}`);
    kinds |= own.kinds;
    types |= own.types;
  }
  const table = (side: keyof Domain): (Node | undefined)[] =>
    Array.from({ length: 16 }, (_, place) =>
      members.find((member) => member.domain()[side] & (1 << place)),
    );
  return { kinds, types, byKind: table("kinds"), byType: table("types") };
}

function unionNode(members: Node[]): Node {
  let known: Choices | undefined;
  function choices(): Choices {
    known ??= choicesAmong(members);
    return known;
  }
  return makeNode({
    domain: choices,
    startsLazily: members.some((member) => member.startsLazily),
    needsDecoder: members.some((member) => member.needsDecoder),
    compileWith: (compiler) => unionNode(members.map(compiler.node)),
    read(reader) {
      const { kinds, byKind } = choices();
      return (byKind[bitIndex(reader.peek(kinds).kind)] as Node).read(reader);
    },
    take(from, entry) {
      const { byKind } = choices();
      // The first call of `choices` may run the function of a `lazy`.
      from.checkTape();
      return (byKind[bitIndex(headAt(from, entry) & Head.Kind)] ?? miss()).take(from, entry);
    },
    put(out, at, value, depth, key) {
      const { types, byType } = choices();
      const type = typeOf(value);
      const member = byType[bitIndex(type)];
      const opaque = byType[bitIndex(ValueType.Opaque)];
      // An instance of a class is more likely to be a transform's value than an object codec's.
      const isOpaque =
        opaque && (!member || (type === ValueType.Object && isInstance(value as object)));
      if (isOpaque) return opaque.put(out, at, value, depth, key);
      return member ? member.put(out, at, value, depth, key) : refuse(typeNames(types), value);
    },
  });
}

function typeOf(value: unknown): ValueType {
  if (typeof value === "string") return ValueType.String;
  if (typeof value === "number") return ValueType.Number;
  if (typeof value === "boolean") return ValueType.Boolean;
  if (typeof value === "bigint") return ValueType.BigInt;
  if (typeof value !== "object") return ValueType.Opaque;
  if (value === null) return ValueType.Null;
  if (Array.isArray(value)) return ValueType.Array;
  if (value.constructor === Object) return ValueType.Object;
  if (value instanceof RawNumber) return ValueType.RawNumber;
  if (isBytes(value)) return ValueType.Bytes;
  if (isDate(value)) return ValueType.Date;
  return ValueType.Object;
}

function isInstance(value: object): boolean {
  const prototype = Object.getPrototypeOf(value);
  return prototype !== null && Object.getPrototypeOf(prototype) !== null;
}
