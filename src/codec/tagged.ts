import { describe, wrongArgument } from "../core/arguments.js";
import type { Token } from "../core/index.js";
import { Entry } from "../core/internal.js";
import { Kind } from "../core/kind.js";
import { hasMembers } from "../shared/members.js";
import { MemberFinder } from "../shared/reading/member-finder.js";
import { isInherited } from "../shared/reading/set-member.js";
import { mismatch, refuse } from "../shared/writing/write-errors.js";
import { type Codec, type Infer, nodeOf, toCodec } from "./codec.js";
import { makeShape, resolveField } from "./fields.js";
import { fixedDomain, makeNode, type Node, ValueType } from "./node.js";
import { type Flat, objectNode } from "./object.js";
import { blankValues, readMembers } from "./read-object.js";
import { findTag } from "./reading/lookahead.js";
import { entryAfter, miss, objectEnd } from "./reading/tape-reader.js";
import type { Task, TokenReader } from "./reading/token-reader.js";
import { describeToken, listOf, literal, takeString } from "./scalars.js";
import { canHaveFields, ownValue } from "./write-object.js";

type TaggedOf<Tag extends string, V> = {
  [Name in keyof V & (string | number)]: Flat<{ [Key in Tag]: `${Name}` } & Infer<V[Name]>>;
}[keyof V & (string | number)];

/**
 * One of several objects, chosen by the string in the member `tag`. That may stand anywhere in the
 * object, and is written first. The value holds it too.
 *
 * @example c.tagged("type", { circle: c.object({ radius: c.float() }), dot: c.object({}) })
 */
export function tagged<const Tag extends string, V extends Record<string, Codec<object>>>(
  tag: Tag,
  variants: V,
): Codec<TaggedOf<Tag, V>> {
  if (typeof tag !== "string") throw wrongArgument("tag", "a string", tag);
  if (!hasMembers(variants)) throw wrongArgument("variants", "an object of codecs", variants);
  const names = Object.keys(variants);
  return toCodec(
    taggedNode(tag, new Map(names.map((name) => [name, withTag(tag, name, variants[name])]))),
  );
}

/** The node of an object codec, with the tag as its first field. */
function withTag(tag: string, name: string, codec: unknown): Node {
  const what = `the variant ${describe(name)}`;
  const { shape } = nodeOf(codec, what);
  if (!shape) throw new TypeError(`${what} must be made by object()`);
  const own = shape.fields.find((field) => field.key === tag || field.name === tag);
  // A variant may declare its tag, so that it also works by itself.
  if (own && (own.key !== own.name || own.node.constant !== name)) {
    throw new TypeError(`${what} has a field ${describe(tag)} that is not its tag as a literal`);
  }
  const others = shape.fields.filter((field) => field !== own);
  return objectNode(makeShape([resolveField(tag, literal(name)), ...others], shape.unknown));
}

function taggedNode(tag: string, variants: ReadonlyMap<string, Node>): Node {
  const finder = new MemberFinder([tag]);
  const expected = variants.size === 0 ? "no tag at all" : listOf([...variants.keys()]);
  const isTagInherited = isInherited(tag);

  function readRest(reader: TokenReader, opener: Token): Task {
    const { decoder } = reader;
    const first = decoder.peek();
    const isFirst = first.kind === Kind.Name && first.name() === tag;
    if (isFirst) decoder.next();
    const token = isFirst ? decoder.read() : findTag(decoder, tag, opener);
    if (!token) throw opener.missing(tag, `missing tag ${describe(tag)}`);
    const name = token.parsedString();
    const shape = variants.get(name)?.shape;
    if (!shape) throw decoder.error(`expected ${expected}, found ${describeToken(token)}`, token);
    const values = blankValues(shape);
    if (isFirst) values[0] = name;
    return readMembers(reader, opener, shape, values);
  }

  const node: Node = makeNode({
    domain: fixedDomain(Kind.ObjectOpen, ValueType.Object),
    needsDecoder: [...variants.values()].some((variant) => variant.needsDecoder),
    compileWith: (compiler) =>
      taggedNode(
        tag,
        new Map([...variants].map(([name, variant]) => [name, compiler.node(variant)])),
      ),
    read: (reader) => reader.readContainer(node, Kind.ObjectOpen, readRest),
    take(from, opener) {
      const end = objectEnd(from, opener);
      for (
        let entry = opener + Entry.Words;
        entry < end;
        entry = entryAfter(from, entry + Entry.Words)
      ) {
        if (finder.findEntry(from.tape, entry) < 0) continue;
        return (variants.get(takeString(from, entry + Entry.Words)) ?? miss()).take(from, opener);
      }
      return miss();
    },
    put(out, at, value, depth, key) {
      if (!canHaveFields(value)) refuse("an object", value);
      const name = isTagInherited ? ownValue(value, tag) : value[tag];
      const variant = variants.get(name as string);
      if (variant) return variant.put(out, at, value, depth, key);
      throw out.noteStep(mismatch(expected, name), value, tag);
    },
  });
  return node;
}
