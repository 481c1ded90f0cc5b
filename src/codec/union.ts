// The codecs that choose by the first token.
import { isBytes } from "../arguments.js";
import { Head } from "../internal.js";
import { Kind, kindName } from "../kind.js";
import { RawNumber } from "../value/raw-number.js";
import { type Codec, type Infer, nodeOf, nodesOf, toCodec } from "./codec.js";
import { makeNode, type Node, type Outline, Type } from "./node.js";
import { putNull } from "./scalars.js";
import { headAt, miss, type Taking } from "./taking.js";
import { isDate } from "./text-types.js";
import { refuse } from "./writing.js";

/** A codec's values, or null. */
export function nullable<T>(codec: Codec<T>): Codec<T | null> {
  return toCodec(nullableNode(nodeOf(codec, "codec")));
}

export function isNullAt(from: Taking, entry: number): boolean {
  return (headAt(from, entry) & Head.Null) !== 0;
}

function nullableNode(inner: Node): Node {
  let known: Outline | undefined;
  function outline(): Outline {
    known ??= {
      kinds: inner.outline().kinds | Kind.Null,
      types: inner.outline().types | Type.Null,
    };
    return known;
  }
  return makeNode({
    outline,
    isLazy: inner.isLazy,
    needsDecoder: inner.needsDecoder,
    notNull: inner,
    remake: (compiler) => nullableNode(compiler.node(inner)),
    read(reading) {
      if (reading.peek(outline().kinds).kind !== Kind.Null) return inner.read(reading);
      reading.decoder.next();
      return null;
    },
    take: (from, entry) => (isNullAt(from, entry) ? null : inner.take(from, entry)),
    put: (out, at, value, depth) =>
      value === null ? putNull(out, at) : inner.put(out, at, value, depth),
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
  choicesAmong(members.filter((member) => !member.isLazy));
  return toCodec(unionNode(members));
}

/** The members of a union, at the place of each bit of their kinds and their types. */
interface Choices extends Outline {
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

const placeOf = (bit: number): number => 31 - Math.clz32(bit);

function typeNames(types: number): string {
  return TYPE_NAMES.filter((_, place) => types & (1 << place)).join(" or ");
}

function choicesAmong(members: Node[]): Choices {
  let kinds = 0;
  let types = 0;
  for (const member of members) {
    const own = member.outline();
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
  const table = (side: keyof Outline): (Node | undefined)[] =>
    Array.from({ length: 16 }, (_, place) =>
      members.find((member) => member.outline()[side] & (1 << place)),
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
    outline: choices,
    isLazy: members.some((member) => member.isLazy),
    needsDecoder: members.some((member) => member.needsDecoder),
    remake: (compiler) => unionNode(members.map(compiler.node)),
    read(reading) {
      const { kinds, byKind } = choices();
      return (byKind[placeOf(reading.peek(kinds).kind)] as Node).read(reading);
    },
    take(from, entry) {
      const { byKind } = choices();
      // The first call of `choices` may run the function of a `lazy`.
      from.checkRun();
      return (byKind[placeOf(headAt(from, entry) & Head.Kind)] ?? miss()).take(from, entry);
    },
    put(out, at, value, depth) {
      const { types, byType } = choices();
      const type = typeOf(value);
      const member = byType[placeOf(type)];
      const hidden = byType[placeOf(Type.Hidden)];
      // An instance of a class is more likely to be a transform's value than an object codec's.
      const isHidden = hidden && (!member || (type === Type.Object && isInstance(value as object)));
      if (isHidden) return hidden.put(out, at, value, depth);
      return member ? member.put(out, at, value, depth) : refuse(typeNames(types), value);
    },
  });
}

function typeOf(value: unknown): Type {
  if (typeof value === "string") return Type.String;
  if (typeof value === "number") return Type.Number;
  if (typeof value === "boolean") return Type.Boolean;
  if (typeof value === "bigint") return Type.BigInt;
  if (typeof value !== "object") return Type.Hidden;
  if (value === null) return Type.Null;
  if (Array.isArray(value)) return Type.Array;
  if (value.constructor === Object) return Type.Object;
  if (value instanceof RawNumber) return Type.RawNumber;
  if (isBytes(value)) return Type.Bytes;
  if (isDate(value)) return Type.Date;
  return Type.Object;
}

function isInstance(value: object): boolean {
  const prototype = Object.getPrototypeOf(value);
  return prototype !== null && Object.getPrototypeOf(prototype) !== null;
}
