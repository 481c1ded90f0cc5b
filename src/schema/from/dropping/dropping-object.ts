// The nodes of an object that drops some of its members.

import {
  DROPPED,
  type KeptByName,
  type KeyCodec,
  makeNode,
  makeShape,
  type Node,
  objectNode,
  type Shape,
  transformNode,
} from "../../../codec/internal.js";
import { entryName } from "../../../core/internal.js";
import type { Members } from "../../../shared/members.js";

/** What has been planned for an object, as if it kept all its members. */
type Keeping = Pick<Shape, "fields" | "names"> & { rest: Node; byName?: KeptByName };

/** Which of the members that are no fields are dropped. */
export interface Drops {
  /** Whether a mark drops the member, which is then not checked at all. */
  readonly isMarked: (name: string) => boolean;
  /** If other members are skipped, whether this one is kept nonetheless. With no function, none is. */
  readonly isMatched: ((name: string) => boolean) | undefined;
  readonly skipsOthers: boolean;
}

/** The value of a dropped member while the members of its object are counted. */
const PLACEHOLDER: unique symbol = /* @__PURE__ */ Symbol();

/** The node that writes such an object. It reads it too, unless `needsOwnReader`. */
export function droppingNode(plan: Keeping, drops: Drops): Node {
  if (drops.skipsOthers && !drops.isMatched) return objectNode(makeShape(plan.fields, "skip"));
  return nodeByName(plan, drops, DROPPED);
}

/** Whether `propertyNames` must see names that the `droppingNode` would pass over. */
export function needsOwnReader({ names }: Keeping, drops: Drops): boolean {
  return names !== undefined && drops.skipsOthers && !drops.isMatched;
}

/** The node that reads such an object, and lets `check` add checks that see the names of all its members. */
export function checkingReader(plan: Keeping, drops: Drops, check: (whole: Node) => Node): Node {
  const placeholder = makeNode({
    ...DROPPED,
    read(reader) {
      reader.skip();
      return PLACEHOLDER;
    },
    take: () => PLACEHOLDER,
  });
  return transformNode(check(nodeByName(plan, drops, placeholder)), {
    decode: (members) =>
      Object.fromEntries(Object.entries(members as Members).filter(([, it]) => it !== PLACEHOLDER)),
    encode: (members) => members,
  });
}

function nodeByName(plan: Keeping, drops: Drops, dropped: Node): Node {
  const { isMarked, isMatched, skipsOthers } = drops;
  const others: KeptByName = plan.byName ?? { nodeFor: () => plan.rest, reasonFor: String };
  const isDropped = (name: string): boolean =>
    (skipsOthers && !isMatched?.(name)) || isMarked(name);
  const byName: KeptByName = {
    ...others,
    nodeFor: (name) => (isDropped(name) ? dropped : others.nodeFor(name)),
  };
  const names = plan.names && excusing(plan.names, isMarked);
  return objectNode(makeShape(plan.fields, "keep", { names, byName }));
}

function excusing(names: KeyCodec, isMarked: Drops["isMarked"]): KeyCodec {
  return {
    ...names,
    read: (reader) => isMarked(reader.decoder.lastText() as string) || names.read(reader),
    take: (from, entry) => isMarked(entryName(from.tape, entry)) || names.take(from, entry),
  };
}
