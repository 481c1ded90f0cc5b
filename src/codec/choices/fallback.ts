// The fallback of a `tagged`. It checks less than a variant, so it must never read or write an object
// that someone could take for a variant.

import { describe } from "../../core/arguments.js";
import { Byte } from "../../core/bytes/byte.js";
import { JsonError } from "../../core/error.js";
import { Decoder, type Token } from "../../core/index.js";
import { Entry, entryAfter } from "../../core/internal.js";
import { Kind } from "../../core/kind.js";
import { MemberFinder } from "../../shared/reading/member-finder.js";
import { type DeepItem, putDeep } from "../../shared/writing/deep-values.js";
import type { DirectWriter, Put } from "../../shared/writing/direct-writer.js";
import { Refusal } from "../../shared/writing/write-errors.js";
import { decodeWith } from "../codec.js";
import type { Node } from "../node.js";
import type { HeldValue } from "../reading/held-value.js";
import { miss, objectEnd } from "../reading/tape-reader.js";
import { type ReadTask, type TokenReader, taskOf } from "../reading/token-reader.js";
import { standIn } from "../wrappers/transform.js";
import { innerDefinition } from "./closest-writer.js";
import { whileHeld } from "./trial.js";
import { gapsLeft } from "./write-alternatives.js";

/** Decodes what has just been written, whatever the options of its encoder were. */
const AS_WRITTEN = {
  maxDepth: Infinity,
  allowLoneSurrogates: true,
  allowNonFinite: true,
  wasm: false,
};

/** Whether a codec's values are the objects themselves, so that each must have the tag as a property. */
export function writesAsGiven(node: Node): boolean {
  const { kind } = innerDefinition(node);
  return kind === "object" || kind === "record" || kind === "unknown";
}

/** Whether the bytes at an offset spell a text, in ASCII and with no escape. */
function hasAscii(bytes: Uint8Array, start: number, text: string): boolean {
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code > 0x7f || code === Byte.Backslash || bytes[start + index] !== code) return false;
  }
  return true;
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
  const finder = new MemberFinder([name]);
  const opening = `{${JSON.stringify(name)}:"`;
  const duplicate = `duplicate name ${describe(name)}`;

  function* readHeld(reader: TokenReader, held: HeldValue): ReadTask {
    const opener = held.decoder.peek();
    const repeat = held.findRepeat(name, opener);
    if (!repeat) return yield* taskOf(reader, fallback.read);
    reader.refuse(repeat, duplicate, "duplicate-name");
    return reader.passValue(opener);
  }

  /** The first token of the tag in some JSON. */
  function writtenTag(json: Uint8Array): Token {
    const decoder = new Decoder(json, AS_WRITTEN);
    // These two never repeat a name, so what follows their tag need not be scanned.
    const mayRepeat = !["object", "record"].includes(innerDefinition(fallback).kind);
    const isObject = decoder.next() === Kind.ObjectOpen;
    let tag: Token | undefined;
    while (isObject && decoder.next() === Kind.Name) {
      if (decoder.lastText() === name) {
        if (tag) throw new Refusal(TypeError, `the fallback writes a ${duplicate}`);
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

  /**
   * Whether the JSON of a plain object certainly has one tag, the one that it was chosen for. That is
   * the usual case, and needs no decoder.
   */
  function startsWithTag(out: DirectWriter, start: number, value: unknown, tag: unknown): boolean {
    if (typeof tag !== "string" || tag.includes('"') || !writesAsGiven(fallback)) return false;
    if ((value as object).constructor !== Object || "toJSON" in (value as object)) return false;
    const { bytes } = out.layout;
    const tagStart = start + opening.length;
    return (
      hasAscii(bytes, start, opening) &&
      hasAscii(bytes, tagStart, tag) &&
      bytes[tagStart + tag.length] === Byte.Quote
    );
  }

  function* putThenCheck(out: DirectWriter, at: number, item: DeepItem): Generator<DeepItem> {
    const gapsBefore = gapsLeft(out);
    checkWritten(out, at, yield item, gapsBefore);
  }

  return {
    read: (reader) => whileHeld(reader, (held) => readHeld(reader, held)),
    take(from, opener) {
      from.checkHeld(opener);
      const end = objectEnd(from, opener);
      let tags = 0;
      for (
        let entry = opener + Entry.Words;
        entry < end;
        entry = entryAfter(from.words, entry + Entry.Words)
      ) {
        if (finder.findEntry(from.tape, entry) >= 0) tags++;
      }
      return tags > 1 ? miss() : fallback.take(from, opener);
    },
    put(out, at, value, depth, key, tag) {
      if (depth >= out.recursionLimit) {
        const items = putThenCheck(out, at, standIn(fallback.put, value, key));
        return putDeep(out, at, value, depth, undefined, items);
      }
      const gapsBefore = gapsLeft(out);
      const stop = fallback.put(out, at, value, depth, key);
      if (!startsWithTag(out, at, value, tag)) checkWritten(out, at, stop, gapsBefore);
      return stop;
    },
  };
}
