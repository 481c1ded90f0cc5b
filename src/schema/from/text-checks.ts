// The checks of a container that its value cannot answer, since reading rounds numbers, converts
// formats and drops repeated names. Each is a node that is tried on the same text first.

import {
  arrayNode,
  fixedDomain,
  type HeldValue,
  makeNode,
  miss,
  type Node,
  nodeOf,
  PENDING,
  type ReadTask,
  refineNode,
  type TapeReader,
  type TokenReader,
  unknown,
  ValueType,
} from "../../codec/internal.js";
import { describe, printable } from "../../core/arguments.js";
import { Entry, entryAfter, entryName, Head, headAt } from "../../core/internal.js";
import { CLOSERS, Kind, OPENERS, VALUE_START } from "../../core/kind.js";
import { putValue } from "../../shared/writing/plain-values.js";
import { stringify } from "../../value/stringify.js";
import { equalityKey } from "./equality.js";
import { ANY_OUTPUT } from "./kind-nodes.js";

const asWritten = (): Node => nodeOf(unknown({ numbers: "raw" }), "codec");

export function uniqueItemsCheck(): Node {
  return arrayNode({ rest: asWritten(), identify: equalityKey });
}

export function constantsCheck(constants: ReadonlyMap<string, unknown>): Node {
  const [first] = constants.values();
  const others = constants.size > 1 ? ' or another value of the "enum"' : "";
  const reason = `expected ${printable(stringify(first, ANY_OUTPUT))}${others}`;
  return refineNode(asWritten(), (value) =>
    constants.has(equalityKey(value)) ? undefined : reason,
  );
}

/**
 * Refuses a repeated name at any depth. A repeat can make one alternative of a `oneOf` fail that would
 * accept the value which is read, and so hide that two accept it. Only a trial may use this node.
 */
export function uniqueNamesCheck(): Node {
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
