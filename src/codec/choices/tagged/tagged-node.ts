// The node that chooses among objects by a tag.

import { describe, wrongCall } from "../../../core/arguments.js";
import type { JsonError } from "../../../core/error.js";
import type { Token } from "../../../core/index.js";
import { Entry, entryAfter, Head, headAt } from "../../../core/internal.js";
import { Kind, kindMismatch, OPENERS } from "../../../core/kind.js";
import { MemberFinder } from "../../../shared/reading/member-finder.js";
import { isInherited } from "../../../shared/reading/set-member.js";
import { Refusal, refuse } from "../../../shared/writing/write-errors.js";
import { RawNumber } from "../../../value/raw-number.js";
import {
  bareDefinition,
  type Constant,
  makeNode,
  type Node,
  type Shape,
  tagProperty,
  ValueType,
  type Variant,
} from "../../node.js";
import { blankValues, readMembers } from "../../objects/read-object.js";
import { canHaveFields, ownValue } from "../../objects/write-object.js";
import { miss, objectEnd } from "../../reading/tape-reader.js";
import { type ReadTask, type TokenReader, taskOf } from "../../reading/token-reader.js";
import { constantOf, constantsDomain, describeToken, takeConstant } from "../../scalars/scalars.js";
import { didYouMean, listOf } from "../../wording.js";
import { guardFallback, needsProperty } from "./fallback.js";
import { findTag } from "./lookahead.js";

/** What one value of the tag selects. */
interface TagChoice {
  readonly tag: Constant;
  readonly node: Node;
  /** If the node is an object whose first field is the tag and no more than that, its shape. */
  readonly shape: Shape | undefined;
}

function choicesAmong(name: string, variants: readonly Variant[]): Map<unknown, TagChoice> {
  const choices = new Map<unknown, TagChoice>();
  for (const { tags, node } of variants) {
    const definition = bareDefinition(node);
    const shape = definition.kind === "object" ? definition.shape : undefined;
    const first = shape?.fields[0];
    const isPlain = first?.name === name && bareDefinition(first.node).kind === "constants";
    for (const tag of tags) {
      if ((choices.get(tag)?.node ?? node) !== node) {
        throw wrongCall(`two variants have the tag ${describe(tag)}`);
      }
      choices.set(tag, { tag, node, shape: isPlain ? shape : undefined });
    }
  }
  return choices;
}

/** The node of each variant, by what its values have as their tag. */
function writersAmong(variants: readonly Variant[]): Map<unknown, Node> {
  const writers = new Map<unknown, Node>();
  for (const { tags, node, property } of variants) {
    for (const value of property?.values ?? tags) {
      if ((writers.get(value) ?? node) !== node) {
        throw wrongCall(`the tags of two variants are both read as ${describe(value)}`);
      }
      writers.set(value, node);
    }
  }
  return writers;
}

function listOfTags(tags: readonly unknown[]): string {
  return tags.length === 0 ? "no tag at all" : listOf(tags);
}

/**
 * @param fallback Gets an object whose tag is that of no variant.
 * @param untagged Gets an object that has no tag. A JSON Schema may allow that.
 */
export function taggedNode(
  name: string,
  variants: readonly Variant[],
  fallback?: Node,
  untagged?: Node,
): Node {
  const choices = choicesAmong(name, variants);
  const tags = [...choices.values()].map(({ tag }) => tag);
  const tagKinds = constantsDomain(tags).kinds || Kind.String;
  const expected = listOfTags(tags);
  const finder = new MemberFinder([name]);
  const writers = writersAmong(variants);
  const tagKey = tagProperty(name, variants).key;
  const isTagInherited = isInherited(tagKey);
  const nodes = [...variants.map(({ node }) => node), fallback, untagged];
  // The fallback of a schema checks the whole schema, so it needs no guard.
  const other =
    fallback && !untagged ? guardFallback(fallback, name, (tag) => choiceFor(tag)?.node) : fallback;

  function lookAhead(reader: TokenReader, opener: Token): Token | undefined {
    return reader.held ? reader.held.findTag(name, opener) : findTag(reader.decoder, name, opener);
  }

  function choiceFor(tag: Token | undefined): TagChoice | undefined {
    return tag && !(tag.kind & OPENERS) ? choices.get(constantOf(tag)) : undefined;
  }

  function errorAtTag(tag: Token): JsonError {
    if (!(tag.kind & tagKinds))
      return tag.error("unexpected-kind", kindMismatch(tagKinds, tag.kind));
    const hint = didYouMean(constantOf(tag), tags);
    return tag.error("invalid-value", `expected ${expected}, found ${describeToken(tag)}${hint}`);
  }

  function refuseTag(reader: TokenReader, opener: Token, tag: Token | undefined): undefined {
    if (!tag) {
      reader.survey?.noteWrongKind(opener);
      reader.report(() => opener.missing(name, `missing tag ${describe(name)}`));
    } else {
      reader.survey?.noteConstant(tag, false);
      reader.report(() => errorAtTag(tag));
    }
    return reader.passValue(opener);
  }

  /** If every variant is a plain object, a tag that comes first is read with no lookahead. */
  function readPlainVariant(reader: TokenReader, opener: Token): ReadTask {
    const { decoder } = reader;
    const first = decoder.peek();
    const isFirst = first.kind === Kind.Name && first.name() === name;
    if (isFirst) decoder.next();
    const tag = isFirst ? decoder.read() : lookAhead(reader, opener);
    const choice = choiceFor(tag);
    if (!choice?.shape) return taskOf(reader, () => refuseTag(reader, opener, tag));
    const values = blankValues(choice.shape);
    if (isFirst) {
      values[0] = choice.tag;
      reader.survey?.noteConstant(tag as Token, true);
    }
    return readMembers(reader, opener, choice.shape, values);
  }

  /** Any other codec must be given the object from its start. */
  function readAnyVariant(reader: TokenReader): unknown {
    const opener = reader.peek(Kind.ObjectOpen);
    if (!opener) return undefined;
    const tag = lookAhead(reader, opener);
    const variant = choiceFor(tag)?.node ?? (tag ? other : untagged);
    return variant ? variant.read(reader) : refuseTag(reader, opener, tag);
  }

  const isPlain = !fallback && !untagged && [...choices.values()].every(({ shape }) => shape);
  const node: Node = makeNode({
    definition: { kind: "tagged", tag: name, variants, fallback, untagged },
    domain: () => ({
      kinds: Kind.ObjectOpen,
      types: ValueType.Object | (fallback?.domain().types ?? 0),
    }),
    startsLazily: fallback?.startsLazily,
    needsDecoder: nodes.some((variant) => variant?.needsDecoder),
    compileWith: (compiler) =>
      taggedNode(
        name,
        variants.map((variant) => ({ ...variant, node: compiler.node(variant.node) })),
        fallback && compiler.node(fallback),
        untagged && compiler.node(untagged),
      ),
    read: isPlain
      ? (reader) => reader.readContainer(node, Kind.ObjectOpen, readPlainVariant)
      : readAnyVariant,
    take(from, opener) {
      const end = objectEnd(from, opener);
      for (
        let entry = opener + Entry.Words;
        entry < end;
        entry = entryAfter(from.words, entry + Entry.Words)
      ) {
        if (finder.findEntry(from.tape, entry) < 0) continue;
        const isScalar = !(headAt(from.words, entry + Entry.Words) & Head.Openers);
        const choice = isScalar ? choices.get(takeConstant(from, entry + Entry.Words)) : undefined;
        return (choice?.node ?? other ?? miss()).take(from, opener);
      }
      return (untagged ?? miss()).take(from, opener);
    },
    put(out, at, value, depth, key) {
      const isObject = canHaveFields(value);
      const tag = !isObject ? undefined : isTagInherited ? ownValue(value, tagKey) : value[tagKey];
      const isExactNumber = typeof tag === "bigint" || tag instanceof RawNumber;
      const variant =
        tag === undefined
          ? untagged
          : (writers.get(tag) ?? (isExactNumber ? writers.get(Number(tag)) : undefined));
      if (variant) return variant.put(out, at, value, depth, key);
      if (fallback && other) {
        // A fallback such as `unknown()` has the tag under its name in JSON.
        const shown = isObject && tag === undefined ? ownValue(value, name) : tag;
        if (shown !== undefined || !needsProperty(fallback, name)) {
          return other.put(out, at, value, depth, key, choices.has(shown) ? undefined : shown);
        }
      }
      if (!isObject) refuse("an object", value);
      const known = [...writers.keys()];
      const reason = `expected ${fallback ? "a tag" : listOfTags(known)}, got ${describe(tag)}`;
      throw out.noteStep(new Refusal(TypeError, reason + didYouMean(tag, known)), value, name);
    },
  });
  return node;
}
