import { wrongCall } from "../../core/arguments.js";
import type { Decoder, Encoder } from "../../core/index.js";
import { CLOSERS, OPENERS, VALUE_START } from "../../core/kind.js";
import type { DirectWriter } from "../../shared/writing/direct-writer.js";
import { checkCycle, Refusal, refusalCausedBy } from "../../shared/writing/write-errors.js";
import { fixedDomain, makeNode, type Node, ValueType } from "../node.js";
import { giveUp } from "../reading/tape-reader.js";
import type { Action } from "../reading/user-calls.js";

/** A reader and a writer, each of exactly one value. */
export type HandWritten<T> = {
  read(decoder: Decoder): T;
  write(encoder: Encoder, value: T): void;
};

export function customNode(methods: HandWritten<unknown>): Node {
  /** The values that this node is writing, one inside another. */
  const open: unknown[] = [];
  function readOne(decoder: Decoder): unknown {
    const { depth } = decoder;
    const first = decoder.peek();
    const value = methods.read(decoder);
    const { kind, pos } = decoder.last();
    const isAtEnd =
      first.kind & OPENERS
        ? kind & CLOSERS && pos > first.pos
        : kind === first.kind && pos === first.pos;
    if (isAtEnd && decoder.depth === depth) return value;
    const pointer = first.pointer() || "the root";
    throw wrongCall(`read must read exactly one value (at ${pointer})`);
  }
  return makeNode({
    definition: { kind: "custom" },
    domain: fixedDomain(VALUE_START, ValueType.Opaque),
    needsDecoder: true,
    take: giveUp,
    read(reader) {
      reader.held?.share();
      return reader.delegate(readOne as Action);
    },
    put(out, at, value, depth) {
      const level = open.length;
      try {
        checkCycle(open, level, value, 1);
        return putByHand(out, at, value, depth, (encoder) => methods.write(encoder, value));
      } finally {
        open.length = level;
      }
    },
  });
}

/** Has `write` write a value with the encoder's public methods. What it throws becomes a `cause`. */
export function putByHand(
  out: DirectWriter,
  at: number,
  value: unknown,
  depth: number,
  write: (encoder: Encoder) => void,
): number {
  try {
    return out.lend(at, value, depth, write);
  } catch (error) {
    throw out.noteStep(error instanceof Refusal ? error : refusalCausedBy(error), value);
  }
}
