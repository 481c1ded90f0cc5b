// Choosing who reads a value by the kind of its first token, as `union`, `firstOf` and schemas do.

import type { Domain, Node } from "../node.js";
import { kindAt, miss } from "../reading/tape-reader.js";

/** Holds one item for each bit of a mask of `Kind` or of `ValueType`. See {@link bitIndex}. */
export type BitTable<Item> = readonly Item[];

const TABLE_SIZE = 16;

export function bitTable<Item>(itemFor: (bit: number) => Item): BitTable<Item> {
  return Array.from({ length: TABLE_SIZE }, (_, index) => itemFor(1 << index));
}

/** Where the item for a bit is in a {@link BitTable}. */
export const bitIndex = (bit: number): number => 31 - Math.clz32(bit);

type Reader = Pick<Node, "read" | "take">;

/** What a choice accepts, with a reader for each of its `kinds`. */
export interface Dispatch extends Domain {
  readonly byKind: BitTable<Reader | undefined>;
}

/** @param dispatch Is first called when a value comes, since it may run the function of a `lazy`. */
export function readingByKind(dispatch: () => Dispatch): Reader & Pick<Node, "domain"> {
  return {
    domain: dispatch,
    read(reader) {
      const { kinds, byKind } = dispatch();
      const first = reader.peek(kinds);
      return first && (byKind[bitIndex(first.kind)] as Reader).read(reader);
    },
    take(from, entry) {
      const { byKind } = dispatch();
      from.checkTape();
      return (byKind[bitIndex(kindAt(from, entry))] ?? miss()).take(from, entry);
    },
  };
}
