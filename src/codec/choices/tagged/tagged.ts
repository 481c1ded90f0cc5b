// Declaring a codec that chooses among objects by a tag. Its node is made in variants.ts.

import { describe, withDefaults, wrongArgument } from "../../../core/arguments.js";
import type { Encoder } from "../../../core/index.js";
import { hasMembers } from "../../../shared/members.js";
import type { JsonValue } from "../../../value/options.js";
import type { RawNumber } from "../../../value/raw-number.js";
import { checkArguments, checkString } from "../../arguments.js";
import { type BuiltCodec, type Codec, type Infer, nodeOf, toCodec } from "../../codec.js";
import type { Constant, Node } from "../../node.js";
import type { Field } from "../../objects/fields.js";
import type { Flat } from "../../objects/object.js";
import { lazyNode } from "../../wrappers/lazy.js";
import { type Declaration, declareTagged } from "./variants.js";

/** A codec of objects, or a `tagged` whose fallback is `unknown()`, which has the type of any JSON. */
type VariantCodec =
  Codec<object> | (Codec<unknown> & { write: (encoder: Encoder, value: JsonValue) => void });

/** The values of a variant, which are objects even if its type is that of any JSON. */
type ObjectsOf<T> = JsonValue extends T
  ? Exclude<T, Constant | bigint | RawNumber | readonly unknown[]>
  : T;

/** Those variants that certainly lack the tag: they have no field of that key, and none that may be renamed. */
type Untagged<Tag, C> = C extends { fields: infer F }
  ? [Extract<keyof F, Tag> | Extract<F[keyof F], Field<unknown>>] extends [never]
    ? C
    : never
  : never;

type TaggedOf<Tag extends string, V> = {
  [Name in keyof V & (string | number)]: WithTag<Tag, `${Name}`, ObjectsOf<Infer<V[Name]>>>;
}[keyof V & (string | number)];

/** A type that already has the tag stays as it is, so that an instance of a class is still one. */
type WithTag<Tag extends string, Name, T> = [T] extends [{ [Key in Tag]: Name }]
  ? T
  : Flat<{ [Key in Tag]: Name } & T>;

/**
 * One of several objects, each of which declares the member `tag` as a `literal` or `oneOf` field. The
 * tag may stand anywhere in the object, and is written first. `fallback` gets an object with any other.
 * A variant may itself be a `tagged`, on another member.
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
 * The same where the tag's field is `renamed`, or a `transform` to other primitives. `tag` is the name
 * in JSON.
 *
 * @example c.tagged("@type", [c.object({ kind: c.renamed("@type", c.literal("dot")) }), Circle])
 */
export function tagged<
  const Tag extends string,
  const V extends readonly VariantCodec[],
  Other = never,
>(
  tag: Tag,
  variants: V & ([Untagged<Tag, V[number]>] extends [never] ? unknown : never),
  options?: { fallback?: Codec<Other> | undefined },
): BuiltCodec<ObjectsOf<Infer<V[number]>> | Exact<Other>>;
/**
 * The same for variants that are named by the string in their tag. Each value holds its tag too.
 *
 * @example c.tagged("type", { circle: c.object({ radius: c.float() }), dot: c.object({}) })
 */
export function tagged<
  const Tag extends string,
  V extends Record<string, VariantCodec>,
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
  const make = (): Node => declareTagged(tag, declared, other);
  return toCodec(declared.some(({ node }) => node.startsLazily) ? lazyNode(make) : make());
}

/** Keeps TypeScript from inferring a type parameter from where the result is used. */
type Exact<T> = [T][T extends unknown ? 0 : never];
