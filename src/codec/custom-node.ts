import type { Decoder, Encoder } from "../core/index.js";
import { CLOSERS, OPENERS, VALUE_START } from "../core/kind.js";
import { noteStep } from "./codec-writer.js";
import { fixedDomain, makeNode, type Node, ValueType } from "./node.js";
import { miss } from "./tape-reader.js";
import { cycleRefusal } from "./write-errors.js";

/** A reader and a writer, each of exactly one value. */
export interface HandWritten<T> {
  read(decoder: Decoder): T;
  write(encoder: Encoder, value: T): void;
}

export function customNode(methods: HandWritten<unknown>): Node {
  /** The objects that are being written. To meet one of them again is a cycle. */
  const open = new Set<unknown>();
  return makeNode({
    domain: fixedDomain(VALUE_START, ValueType.Opaque),
    needsDecoder: true,
    take: miss,
    read({ decoder }) {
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
      throw new TypeError(`read must read exactly one value (at ${pointer})`);
    },
    put(out, at, value, depth) {
      if (open.has(value)) throw noteStep(out, cycleRefusal(), value);
      if (Object(value) === value) open.add(value);
      try {
        return out.putWithEncoder(at, depth, (encoder) => methods.write(encoder, value));
      } catch (error) {
        throw noteStep(out, error, value);
      } finally {
        open.delete(value);
      }
    },
  });
}
