// The fallback of a `tagged`. It checks less than a variant, so it must never read or write an object
// that someone could take for a variant.

import { describe } from "../../../core/arguments.js";
import { JsonError } from "../../../core/error.js";
import { Decoder, type Token } from "../../../core/index.js";
import { Kind } from "../../../core/kind.js";
import { type DeepItem, putDeep } from "../../../shared/writing/deep-values.js";
import type { DirectWriter, Put } from "../../../shared/writing/direct-writer.js";
import { Refusal } from "../../../shared/writing/write-errors.js";
import { decodeWith } from "../../codec.js";
import { innerDefinition, type Node } from "../../node.js";
import { standIn } from "../../wrappers/transform.js";
import { gapsLeft } from "../write-alternatives.js";
import { refusingRepeatedTag } from "./repeated-tag.js";

/** Decodes what has just been written, whatever the options of its encoder were. */
const AS_WRITTEN = {
  maxDepth: Infinity,
  allowLoneSurrogates: true,
  allowNonFinite: true,
  wasm: false,
};

/** Whether a codec's values are the objects themselves, and not a conversion of them. */
export function writesAsGiven(node: Node): boolean {
  const { kind } = innerDefinition(node);
  return kind === "object" || kind === "record" || kind === "unknown";
}

/** Whether a codec can write the member `name` only from a property of that name. */
export function needsProperty(node: Node, name: string): boolean {
  const definition = innerDefinition(node);
  if (definition.kind !== "object") return writesAsGiven(node);
  return definition.shape.fields.every((field) => field.name !== name || field.key === name);
}

/** The kinds of codec that write a string or a finite number as it is, if they write it at all. */
const VERBATIM = ["unknown", "string", "constants", "integer"];

/** Whether a codec writes an object's own property `name` as the member of that name, unchanged. */
function copiesTag(node: Node, name: string): boolean {
  const definition = innerDefinition(node);
  const isVerbatim = (item: Node): boolean => VERBATIM.includes(innerDefinition(item).kind);
  if (definition.kind === "record") return !definition.key && isVerbatim(definition.value);
  if (definition.kind !== "object") return definition.kind === "unknown";
  const field = definition.shape.fields.find((it) => it.name === name || it.key === name);
  if (!field) return definition.shape.unknown === "keep";
  return field.key === field.name && isVerbatim(field.node);
}

/** Whether an object has this string or number as its property `name`, and no getter or `toJSON` for it. */
function hasPlainTag(value: unknown, name: string, tag: unknown): boolean {
  if (typeof tag !== "string" && !Number.isFinite(tag)) return false;
  const object = value as object;
  if (object.constructor !== Object || "toJSON" in object) return false;
  const property = Object.getOwnPropertyDescriptor(object, name);
  return property?.enumerable === true && property.value === tag;
}

export interface GuardedFallback extends Pick<Node, "read" | "take"> {
  /** As a node's, and is also given the tag that the value has shown, which is no variant's. */
  readonly put: (...args: [...Parameters<Put>, tag: unknown]) => number;
}

/**
 * The same fallback, for only the objects that have the tag `name` exactly once.
 * @param variantFor Gives the node that a tag selects, if it selects one.
 */
export function guardFallback(
  fallback: Node,
  name: string,
  variantFor: (tag: Token) => Node | undefined,
): GuardedFallback {
  const { read, take } = refusingRepeatedTag(fallback, name);
  // This waits for the first write, since it may run the function of a `lazy`.
  let isTagCopied: boolean | undefined;

  /** The first token of the tag in some JSON. */
  function writtenTag(json: Uint8Array): Token {
    const decoder = new Decoder(json, AS_WRITTEN);
    // These two never repeat a name, so what follows their tag need not be scanned.
    const mayRepeat = !["object", "record"].includes(innerDefinition(fallback).kind);
    const isObject = decoder.next() === Kind.ObjectOpen;
    let tag: Token | undefined;
    while (isObject && decoder.next() === Kind.Name) {
      if (decoder.lastText() === name) {
        if (tag)
          throw new Refusal(TypeError, `the fallback writes a duplicate name ${describe(name)}`);
        tag = decoder.peek();
        if (!mayRepeat) break;
      }
      decoder.skip();
    }
    if (tag) return tag;
    throw new Refusal(
      TypeError,
      `the fallback must write an object with the tag ${describe(name)}`,
    );
  }

  /** A getter, a `toJSON` or a conversion may write another tag than the value showed, so the JSON is judged. */
  function checkWritten(out: DirectWriter, start: number, stop: number, gapsBefore: number): void {
    // JSON with a gap cannot be read. It will be written again in full, and checked then.
    if (gapsLeft(out) > gapsBefore) return;
    const json = out.layout.bytes.subarray(start, stop);
    const variant = variantFor(writtenTag(json));
    if (!variant) return;
    const reason = `the fallback writes the tag ${describe(name)} of a variant`;
    if (writesAsGiven(fallback)) throw new Refusal(TypeError, reason);
    try {
      decodeWith(variant, json, AS_WRITTEN);
    } catch (error) {
      if (!(error instanceof JsonError)) throw error;
      throw new Refusal(TypeError, `${reason}, which refuses it: ${error.reason}`, {
        cause: error,
      });
    }
  }

  function* putThenCheck(out: DirectWriter, at: number, item: DeepItem): Generator<DeepItem> {
    const gapsBefore = gapsLeft(out);
    checkWritten(out, at, yield item, gapsBefore);
  }

  return {
    read,
    take,
    put(out, at, value, depth, key, tag) {
      if (depth >= out.recursionLimit) {
        const items = putThenCheck(out, at, standIn(fallback.put, value, key));
        return putDeep(out, at, value, depth, undefined, items);
      }
      const gapsBefore = gapsLeft(out);
      const stop = fallback.put(out, at, value, depth, key);
      isTagCopied ??= copiesTag(fallback, name);
      // Usually the JSON certainly has the tag that the value showed, and need not be decoded.
      if (!isTagCopied || !hasPlainTag(value, name, tag)) checkWritten(out, at, stop, gapsBefore);
      return stop;
    },
  };
}
