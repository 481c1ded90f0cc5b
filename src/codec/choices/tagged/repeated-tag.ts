// Reading an object for a fallback, which must refuse a second tag though it may allow other repeats.

import { describe } from "../../../core/arguments.js";
import type { Token } from "../../../core/index.js";
import { Entry, entryAfter } from "../../../core/internal.js";
import { Kind } from "../../../core/kind.js";
import { MemberFinder } from "../../../shared/reading/member-finder.js";
import { makeNode, type Node, withChildren } from "../../node.js";
import { keyCodec } from "../../objects/keys.js";
import { blankValues, readMembers } from "../../objects/read-object.js";
import { readEntries } from "../../objects/record-node.js";
import type { HeldValue } from "../../reading/held-value.js";
import type { OnName } from "../../reading/read-task.js";
import { miss, objectEnd } from "../../reading/tape-reader.js";
import { type ReadTask, type TokenReader, taskOf } from "../../reading/token-reader.js";
import { whileHeld } from "../trial.js";

type ReadRest = (reader: TokenReader, opener: Token, onName: OnName) => ReadTask;

/** How a node reads the members of an open object, if it is one that goes through them in turn. */
function memberReaderOf(node: Node): ReadRest | undefined {
  const { definition } = node;
  if (definition.kind === "object") {
    const { shape } = definition;
    return (reader, opener, onName) =>
      readMembers(reader, opener, shape, blankValues(shape), onName);
  }
  if (definition.kind === "record" || definition.kind === "map") {
    const { kind, key, value } = definition;
    const keys = key && keyCodec(key);
    return (reader, _, onName) => readEntries(reader, value, keys, kind, onName);
  }
  if (definition.kind !== "unknown") return undefined;
  return (reader, _, onName) => readEntries(reader, node, undefined, "record", onName);
}

/** A node that reads objects as this one does, but refuses a second member that is called `name`. */
export function refusingRepeatedTag(node: Node, name: string): Node {
  const { definition } = node;
  if ("inner" in definition || definition.kind === "lazy") {
    return withChildren(node, (inner) => refusingRepeatedTag(inner, name));
  }
  // An object refuses the repeat of any of its fields.
  if (definition.kind === "object" && definition.shape.finder.find(name) >= 0) return node;
  const finder = new MemberFinder([name]);
  const reason = `duplicate name ${describe(name)}`;
  const readRest = memberReaderOf(node);

  function readInTurn(reader: TokenReader, opener: Token): ReadTask {
    let tags = 0;
    return (readRest as ReadRest)(reader, opener, (found) => {
      if (found === name && ++tags > 1)
        reader.refuse(reader.decoder.last(), reason, "duplicate-name");
    });
  }

  /** Any other node, such as a `custom`, does not tell its names, so they are searched before it reads. */
  function* readHeld(reader: TokenReader, held: HeldValue): ReadTask {
    const opener = held.decoder.peek();
    const repeat = held.findRepeat(name, opener);
    if (!repeat) return yield* taskOf(reader, node.read);
    reader.refuse(repeat, reason, "duplicate-name");
    return reader.passValue(opener);
  }

  const guarded: Node = makeNode({
    ...node,
    read: readRest
      ? (reader) => reader.readContainer(guarded, Kind.ObjectOpen, readInTurn)
      : (reader) => whileHeld(reader, (held) => readHeld(reader, held)),
    take(from, opener) {
      if (!readRest) from.checkHeld(opener);
      const end = objectEnd(from, opener);
      let tags = 0;
      for (
        let entry = opener + Entry.Words;
        entry < end;
        entry = entryAfter(from.words, entry + Entry.Words)
      ) {
        if (finder.findEntry(from.tape, entry) >= 0) tags++;
      }
      return tags > 1 ? miss() : node.take(from, opener);
    },
  });
  return guarded;
}
