// Finding a repeated name, which the value of an object no longer shows.

import {
  fixedDomain,
  type HeldValue,
  makeNode,
  miss,
  type Node,
  PENDING,
  type ReadTask,
  type TapeReader,
  type TokenReader,
  ValueType,
} from "../../../codec/internal.js";
import { describe } from "../../../core/arguments.js";
import { Entry, entryAfter, entryName, Head, headAt } from "../../../core/internal.js";
import { CLOSERS, Kind, OPENERS, VALUE_START } from "../../../core/kind.js";
import { putValue } from "../../../shared/writing/plain-values.js";

/**
 * Refuses a repeated name at any depth. A test may refuse a text only for its repeated name, and so hide
 * that the value meets a condition, or two alternatives of a `oneOf`. Only a trial may use this node.
 */
export function uniqueNamesTest(): Node {
  const container = { read: (reader: TokenReader) => reader.defer(readContainer(reader)) };
  function* readContainer(reader: TokenReader): ReadTask {
    const { decoder } = reader;
    const names = new Set<string>();
    decoder.next();
    for (let token = decoder.peek(); !(token.kind & CLOSERS); token = decoder.peek()) {
      if (token.kind === Kind.Name && names.size === names.add(token.name()).size) {
        reader.refuse(token, `duplicate name ${describe(token.name())}`, "duplicate-name");
      }
      if (read(reader) === PENDING) yield PENDING;
    }
    return decoder.next();
  }
  function read(reader: TokenReader): unknown {
    if (!(reader.decoder.peek().kind & OPENERS)) return reader.decoder.next();
    return reader.defer((reader.held as HeldValue).remember(reader, container));
  }
  return makeNode({
    definition: { kind: "schema" },
    domain: fixedDomain(VALUE_START, ValueType.Opaque),
    read,
    take: takeUniqueNames,
    put: putValue,
  });
}

function takeUniqueNames(from: TapeReader, opener: number): undefined {
  const end = entryAfter(from.words, opener) - Entry.Words;
  let names: Set<string> | undefined;
  for (let entry = opener + Entry.Words; entry < end; entry = entryAfter(from.words, entry)) {
    const head = headAt(from.words, entry);
    if (head & Head.Openers) takeUniqueNames(from, entry);
    if (!(head & Head.Name)) continue;
    names ??= new Set();
    if (names.size === names.add(entryName(from.tape, entry)).size) miss();
  }
  return undefined;
}
