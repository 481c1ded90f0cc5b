// Turning the codecs that `tagged` is given into variants, in which every object starts with the tag.

import { describe, wrongCall } from "../../../core/arguments.js";
import type { JsonError } from "../../../core/error.js";
import type { Members } from "../../../shared/members.js";
import { defineMember } from "../../../shared/reading/set-member.js";
import { putString } from "../../../shared/writing/put-tokens.js";
import { decodeWith, toCodec } from "../../codec.js";
import {
  bareDefinition,
  type Constant,
  type Definition,
  EFFECTS,
  makeNode,
  type Node,
  type ResolvedField,
  type Shape,
  type TagProperty,
  tagProperty,
  type Variant,
  withChildren,
} from "../../node.js";
import { makeShape, renamed, resolveField } from "../../objects/fields.js";
import { objectNode } from "../../objects/object.js";
import { constantsNode } from "../../scalars/scalars.js";
import { refineNode, transformNode } from "../../wrappers/transform.js";
import { writesAsGiven } from "./fallback.js";
import { taggedNode } from "./tagged-node.js";

/** A variant as the caller has given it. */
export interface Declaration {
  /** What an error calls it. */
  readonly what: string;
  /** Its tag, if the variants are given by name. */
  readonly name: string | undefined;
  readonly node: Node;
}

export function declareTagged(
  tag: string,
  declared: readonly Declaration[],
  fallback: Node | undefined,
): Node {
  const builders = declared.map((declaration) => new VariantBuilder(tag, declaration));
  const variants = builders.map((builder) => builder.build());
  const [key, other] = new Set(builders.flatMap(({ fields }) => fields.map((field) => field.key)));
  if (other !== undefined) {
    throw wrongCall(
      `the tag ${describe(tag)} must have one key in all variants, but has ${describe(key)} and ${describe(other)}`,
    );
  }
  const property = tagProperty(tag, variants);
  const tags = new Set<unknown>(variants.flatMap((variant) => variant.tags));
  const isAsInJson = property.key === tag && property.values.every((value) => tags.has(value));
  return taggedNode(tag, variants, fallback && !isAsInJson ? unlike(property, fallback) : fallback);
}

/** The same fallback, for only those values that cannot be taken for a variant's. */
function unlike({ key, values }: TagProperty, fallback: Node): Node {
  const taken = new Set(values);
  return refineNode(fallback, (value) => {
    const shown = writesAsGiven(fallback) ? (value as Members)[key] : undefined;
    if (!taken.has(shown)) return undefined;
    return `the tag is unknown, but ${describe(key)} is ${describe(shown)}, as in a variant`;
  });
}

/** Where in a variant a node lies. */
interface Place {
  /** Whether a `transform` is around it. */
  readonly isConverted: boolean;
  /** Whether it is the fallback of an inner `tagged`, which need not declare the outer tag. */
  readonly isFallback: boolean;
}

/** Finds the objects inside one variant, and rebuilds all with the tag as their first field. */
class VariantBuilder {
  /** The field of the tag in each object so far. */
  readonly fields: ResolvedField[] = [];

  constructor(
    private readonly tag: string,
    private readonly declaration: Declaration,
  ) {}

  build(): Variant {
    const { name, what } = this.declaration;
    const node = this.rebuild(this.declaration.node, { isConverted: false, isFallback: false });
    if (name !== undefined) return { tags: [name], node };
    if (this.fields.length === 0) throw this.lacksTag();
    const nodes = [...new Set(this.fields.map((field) => field.node))];
    const values = nodes.flatMap((field) => valuesOf(field, `the tag of ${what}`));
    return { tags: this.tags(), node, property: { key: this.fields[0].key, values } };
  }

  private tags(): Constant[] {
    return [...new Set(this.fields.flatMap((field) => constantsOf(field.node)))];
  }

  private rebuild(node: Node, place: Place): Node {
    const { definition } = node;
    const { what, name } = this.declaration;
    if (definition.kind === "lazy") return this.rebuild(definition.target(), place);
    if (definition.kind === "object") return this.withTagFirst(definition.shape, place);
    if (definition.kind === "tagged") return this.rebuildTagged(definition, place);
    if (definition.kind === "unknown" && place.isFallback) {
      return this.withTagFirst(makeShape([], "keep", { rest: node }), place);
    }
    if (definition.kind === "schema") {
      throw wrongCall(
        `${what} must be made by object(), and not from a JSON Schema; choose among those with firstOf, or with a "oneOf" in one schema`,
      );
    }
    if (!("inner" in definition) || EFFECTS[definition.kind] === "reshapes") {
      throw wrongCall(
        place.isFallback
          ? `the fallback of ${what} must be made by object(), tagged() or unknown()`
          : `${what} must be made by object() or tagged()`,
      );
    }
    const isConverted = place.isConverted || EFFECTS[definition.kind] === "converts";
    const rebuilt = withChildren(node, (inner) => this.rebuild(inner, { ...place, isConverted }));
    const isOutermostTransform = isConverted && !place.isConverted;
    return name !== undefined && isOutermostTransform
      ? addingTag(rebuilt, this.tag, name)
      : rebuilt;
  }

  private rebuildTagged(inner: Extract<Definition, { kind: "tagged" }>, place: Place): Node {
    if (inner.tag === this.tag) {
      throw wrongCall(
        `${this.declaration.what} must choose by another member than ${describe(this.tag)}`,
      );
    }
    return taggedNode(
      inner.tag,
      inner.variants.map((variant) => ({ ...variant, node: this.rebuild(variant.node, place) })),
      inner.fallback && this.rebuild(inner.fallback, { ...place, isFallback: true }),
    );
  }

  private withTagFirst(shape: Shape, place: Place): Node {
    const { name } = this.declaration;
    const own = shape.fields.find((field) => field.name === this.tag);
    const others = shape.fields.filter((field) => field !== own);
    const { key, node } =
      name === undefined ? this.listedTag(own, place) : this.namedTag(name, own, place);
    if (others.some((field) => field.key === key)) throw this.isNotTag(key);
    const field = resolveField(key, renamed(this.tag, toCodec(node)));
    this.fields.push(field);
    return objectNode(makeShape([field, ...others], shape.unknown, shape));
  }

  private listedTag(own: ResolvedField | undefined, place: Place): TagField {
    if (own && constantsOf(own.node).length > 0) return own;
    if (own || !place.isFallback || this.fields.length === 0) throw this.lacksTag();
    // A fallback has the tag of the variants before it. It cannot share several conversions.
    const [first] = this.fields;
    if (this.fields.every(({ node }) => node === first.node)) return first;
    if (this.fields.some(({ node }) => !isConstants(node))) throw this.lacksTag();
    return { key: first.key, node: constantsNode(this.tags()) };
  }

  private namedTag(name: string, own: ResolvedField | undefined, place: Place): TagField {
    if (!own) {
      const node = constantsNode([name]);
      if (!place.isConverted) return { key: this.tag, node };
      // What a transform gives to write lacks the tag.
      const put: Node["put"] = (out, at) => putString(out, at, name);
      return { key: this.tag, node: makeNode({ ...node, put }) };
    }
    // A named variant may declare its tag too, so that it also works by itself.
    const declared = own.key === own.name && isConstants(own.node) ? constantsOf(own.node) : [];
    if (declared.length !== 1 || declared[0] !== name) throw this.isNotTag(this.tag);
    return own;
  }

  private lacksTag(): TypeError {
    return wrongCall(
      `${this.declaration.what} must have a field ${describe(this.tag)} that is a literal or a oneOf`,
    );
  }

  private isNotTag(key: string): TypeError {
    return wrongCall(
      `${this.declaration.what} has a field ${describe(key)} that is not its tag as a literal`,
    );
  }
}

type TagField = Pick<ResolvedField, "key" | "node">;

function isConstants(node: Node): boolean {
  return bareDefinition(node).kind === "constants";
}

/** The values of the `literal` or `oneOf` inside a node's wrappers. Any other node has none. */
function constantsOf({ definition }: Node): readonly Constant[] {
  if (definition.kind === "constants") return definition.values;
  const isWrapper = "inner" in definition && EFFECTS[definition.kind] !== "reshapes";
  return isWrapper ? constantsOf(definition.inner) : [];
}

/**
 * What the node of a tag reads its constants as. Asking `encode` would not do, since that of a single
 * constant may ignore its argument.
 */
function valuesOf(node: Node, what: string): readonly unknown[] {
  if (isConstants(node)) return constantsOf(node);
  let failure: JsonError | undefined;
  const values = constantsOf(node).flatMap((constant) => {
    try {
      return [decodeWith(node, JSON.stringify(constant), { allowLoneSurrogates: true })];
    } catch (error) {
      failure = error as JsonError;
      return [];
    }
  });
  if (values.length === 0) {
    throw new TypeError(`${what} is always refused: ${failure?.reason}`, { cause: failure });
  }
  for (const value of values) {
    if (value !== undefined && Object(value) !== value) continue;
    throw wrongCall(
      `${what} must be read as a primitive other than undefined, got ${describe(value)}`,
    );
  }
  return values;
}

/** The transform of a named variant was written for the object without its tag, so its result may lack that. */
function addingTag(node: Node, tag: string, name: string): Node {
  const decode = (value: unknown): unknown => {
    if (Object.isExtensible(value) && !(tag in (value as object))) {
      defineMember<unknown>(value as Members, tag, name);
    }
    return value;
  };
  return transformNode(node, { decode, encode: (value) => value });
}
