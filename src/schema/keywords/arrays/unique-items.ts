// `uniqueItems`.

import {
  makeNode,
  miss,
  type Node,
  type ReadTask,
  repeatOf,
  type TokenReader,
  taskOf,
} from "../../../codec/internal.js";
import { Kind, OPENERS } from "../../../core/kind.js";
import { asWritten } from "../../from/comparing/as-written.js";
import { ValueList } from "../../from/comparing/equality.js";
import { type Conjunction, commonKinds } from "../../from/conjunction.js";
import type { Keyword } from "../keyword.js";
import { ITEMS } from "./items.js";

export const UNIQUE_ITEMS: Keyword<true> = {
  read: (from) => from.boolean("uniqueItems") || undefined,
  kinds: () => Kind.ArrayOpen,
  check(_, plan) {
    if (hasPlainItems(plan.all)) plan.array.identify = (value) => value;
    else plan.tests.push(uniqueItemsTest());
  },
  spell: () => ({ uniqueItems: true }),
  isLoosened: () => false,
};

/** Whether an array's elements are equal as JSON just when their values are identical. */
function hasPlainItems(all: Conjunction): boolean {
  const items = all.every(ITEMS);
  const schemas = items.flatMap(({ rest }) => rest ?? []);
  if (items.some(({ prefix }) => prefix.length > 0) || schemas.some((it) => it.hasFormats))
    return false;
  return (commonKinds(schemas) & (OPENERS | Kind.Number)) === 0;
}

function uniqueItemsTest(): Node {
  const item = asWritten();
  return makeNode({
    ...item,
    read: (reader) => reader.defer(readUniqueItems(reader, item)),
    take(from, opener) {
      const values = item.take(from, opener);
      // On the tape, a test is tried before anything has looked at the kind of the value.
      if (!Array.isArray(values)) miss();
      const items = new ValueList();
      for (const value of values) if (items.push(value) >= 0) miss();
    },
  });
}

function* readUniqueItems(reader: TokenReader, item: Node): ReadTask {
  const { decoder } = reader;
  const items = new ValueList();
  decoder.next();
  for (let first = decoder.peek(); first.kind !== Kind.ArrayClose; first = decoder.peek()) {
    const earlier = items.push(yield* taskOf(reader, item.read));
    if (earlier >= 0) reader.refuse(first, repeatOf(earlier));
  }
  return decoder.next();
}
