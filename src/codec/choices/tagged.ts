// Declaring a codec that chooses among objects by a tag. Its node is in tagged-node.ts.

import { describe, withDefaults, wrongArgument } from "../../core/arguments.js";
import { hasMembers, type Members } from "../../shared/members.js";
import { defineMember } from "../../shared/reading/set-member.js";
import { putString } from "../../shared/writing/put-tokens.js";
import { checkArguments, checkString } from "../arguments.js";
import { type BuiltCodec, type Codec, type Infer, nodeOf, toCodec } from "../codec.js";
import {
  bareDefinition,
  type Constant,
  EFFECTS,
  makeNode,
  type Node,
  type Shape,
  type Variant,
  withChildren,
} from "../node.js";
import { makeShape, resolveField } from "../objects/fields.js";
import { type Flat, objectNode } from "../objects/object.js";
import { constantsNode } from "../scalars/scalars.js";
import { lazyNode } from "../wrappers/lazy.js";
import { transformNode } from "../wrappers/transform.js";
import { taggedNode } from "./tagged-node.js";

type TaggedOf<Tag extends string, V> = {
  [Name in keyof V & (string | number)]: WithTag<Tag, `${Name}`, Infer<V[Name]>>;
}[keyof V & (string | number)];

/** A type that already has the tag stays as it is, so that an instance of a class is still one. */
type WithTag<Tag extends string, Name, T> = [T] extends [{ [Key in Tag]: Name }]
  ? T
  : Flat<{ [Key in Tag]: Name } & T>;

/**
 * One of several objects, each of which declares the member `tag` as a `literal` or `oneOf` field. The
 * tag may stand anywhere in the object, and is written first. `fallback` gets an object with any other.
 *
 * @example c.tagged("ok", [c.object({ ok: c.literal(true), data: User }), Failure])
 */
export function tagged<
  const Tag extends string,
  const V extends readonly Codec<{ [Key in Tag]?: Constant }>[],
  Other = never,
>(
  tag: Tag,
  variants: V,
  options?: { fallback?: Codec<Other> | undefined },
): BuiltCodec<Infer<V[number]> | Exact<Other>>;
/**
 * The same for variants that are named by the string in their tag. Each value holds its tag too.
 *
 * @example c.tagged("type", { circle: c.object({ radius: c.float() }), dot: c.object({}) })
 */
export function tagged<
  const Tag extends string,
  V extends Record<string, Codec<object>>,
  Other = never,
>(
  tag: Tag,
  variants: V,
  options?: { fallback?: Codec<Other> | undefined },
): BuiltCodec<TaggedOf<Tag, V> | Exact<Other>>;
export function tagged(
  tag: string,
  variants: object,
  options?: { fallback?: Codec<unknown> | undefined },
): Codec<unknown> {
  checkArguments("tagged", arguments, 3);
  checkString("tag", tag);
  const isList = Array.isArray(variants) && variants.length > 0;
  if (!isList && !hasMembers(variants)) {
    throw wrongArgument("variants", "an object of codecs, or an array of at least one", variants);
  }
  const { fallback } = withDefaults<{ fallback: unknown }>({ fallback: undefined }, options);
  const other = fallback === undefined ? undefined : nodeOf(fallback, "fallback");
  const declared = Object.entries(variants).map(([key, codec]): Declaration => {
    const what = isList ? `variants[${key}]` : `the variant ${describe(key)}`;
    return { what, name: isList ? undefined : key, node: nodeOf(codec, what) };
  });
  const make = (): Node =>
    taggedNode(
      tag,
      declared.map((it) => toVariant(tag, it)),
      other,
    );
  return toCodec(declared.some(({ node }) => node.startsLazily) ? lazyNode(make) : make());
}

/** Keeps TypeScript from inferring a type parameter from where the result is used. */
type Exact<T> = [T][T extends unknown ? 0 : never];

interface Declaration {
  /** What an error calls it. */
  readonly what: string;
  /** Its tag, if the variants are given by name. */
  readonly name: string | undefined;
  readonly node: Node;
}

/** Finds the object inside a variant's wrappers, and rebuilds all with the tag as its first field. */
function toVariant(tag: string, { what, name, node }: Declaration): Variant {
  let hasTransform = false;
  function rebuild(wrapper: Node): Variant {
    const { definition } = wrapper;
    if (definition.kind === "lazy") return rebuild(definition.target());
    if (definition.kind === "object") {
      return withTagFirst(tag, what, name, definition.shape, hasTransform);
    }
    if (definition.kind === "schema") {
      throw new TypeError(
        `${what} must be made by object(), and not from a JSON Schema; choose among those with firstOf, or with a "oneOf" in one schema`,
      );
    }
    if (!("inner" in definition) || EFFECTS[definition.kind] === "reshapes") {
      throw new TypeError(`${what} must be made by object()`);
    }
    hasTransform ||= EFFECTS[definition.kind] === "converts";
    const inner = rebuild(definition.inner);
    return { tags: inner.tags, node: withChildren(wrapper, () => inner.node) };
  }
  const variant = rebuild(node);
  if (name === undefined || !hasTransform) return variant;
  // The transform was written for the object without its tag, so its result may lack that.
  const decode = (value: unknown): unknown => {
    if (Object.isExtensible(value) && !(tag in (value as object))) {
      defineMember<unknown>(value as Members, tag, name);
    }
    return value;
  };
  return { ...variant, node: transformNode(variant.node, { decode, encode: (value) => value }) };
}

function withTagFirst(
  tag: string,
  what: string,
  name: string | undefined,
  shape: Shape,
  hasTransform: boolean,
): Variant {
  const own = shape.fields.find((field) => field.key === tag || field.name === tag);
  const definition = own && own.key === own.name ? bareDefinition(own.node) : undefined;
  const declared = definition?.kind === "constants" ? definition.values : [];
  if (name === undefined && declared.length === 0) {
    throw new TypeError(`${what} must have a field ${describe(tag)} that is a literal or a oneOf`);
  }
  // A named variant may declare its tag too, so that it also works by itself.
  if (name !== undefined && own && (declared.length !== 1 || declared[0] !== name)) {
    throw new TypeError(`${what} has a field ${describe(tag)} that is not its tag as a literal`);
  }
  const node = own?.node ?? addedTag(name as string, hasTransform);
  const others = shape.fields.filter((field) => field !== own);
  const fields = [resolveField(tag, toCodec(node)), ...others];
  return {
    tags: name === undefined ? declared : [name],
    node: objectNode(makeShape(fields, shape.unknown, shape)),
  };
}

/** The node of a tag that the variant does not declare. What a transform gives to write lacks it. */
function addedTag(name: string, hasTransform: boolean): Node {
  const node = constantsNode([name]);
  return hasTransform ? makeNode({ ...node, put: (out, at) => putString(out, at, name) }) : node;
}
