// The codecs that take any value.

import { isBytes } from "../core/arguments.js";
import { copyBytes } from "../core/bytes/byte.js";
import { MAX_ORDINARY, readExactNumber } from "../core/bytes/read-exact.js";
import type { Decoder } from "../core/index.js";
import { entryNumber, Head, headAt, lastEntryOf, startOf, stopOf } from "../core/internal.js";
import { Kind, OPENERS, VALUE_START } from "../core/kind.js";
import { putValue } from "../shared/writing/plain-values.js";
import { refuse } from "../shared/writing/write-errors.js";
import {
  type JsonValue,
  type NumberMode,
  numberMode,
  type ValueOptions,
} from "../value/options.js";
import { readValue } from "../value/parse.js";
import { checkArguments } from "./arguments.js";
import { arrayNode } from "./arrays/arrays.js";
import { type BuiltCodec, type Codec, toCodec } from "./codec.js";
import { fixedDomain, makeNode, type Node, ValueType } from "./node.js";
import { recordNode } from "./objects/record-node.js";
import { miss, type TapeReader } from "./reading/tape-reader.js";
import type { TokenReader } from "./reading/token-reader.js";
import { takeRawNumber } from "./scalars/exact-numbers.js";
import { takeConstant } from "./scalars/scalars.js";
import { putByHand } from "./wrappers/custom-node.js";

/** Any value, read as by `readValue` and written as by `writeValue`. */
export function unknown(options?: ValueOptions): BuiltCodec<JsonValue> {
  checkArguments("unknown", arguments, 1);
  return toCodec(unknownNode(numberMode(options)));
}

export function unknownNode(numbers: NumberMode): Node {
  const options = { numbers };
  const readAny = (decoder: unknown): unknown => readValue(decoder as Decoder, options);
  const node: Node = makeNode({
    definition: { kind: "unknown", numbers },
    domain: fixedDomain(VALUE_START, ValueType.Opaque),
    read(reader) {
      const { held, decoder } = reader;
      const opener = held ? decoder.peek().kind & OPENERS : 0;
      if (!held || !opener) return reader.delegate(readAny);
      // An alternative may be tried at every level of a value, and must not read all below it each time.
      return reader.defer(held.remember(reader, opener === Kind.ArrayOpen ? arrays : objects));
    },
    take(from, entry) {
      const head = headAt(from.words, entry);
      if (head & Head.Number) return takeAnyNumber(from, entry, numbers);
      if (head & Head.ObjectOpen) return objects.take(from, entry);
      return head & Head.ArrayOpen ? arrays.take(from, entry) : takeConstant(from, entry);
    },
    put: putValue,
  });
  const arrays = arrayNode({ rest: node });
  const objects = recordNode(node);
  return node;
}

/** The node of `unknown()`, which also reads the members that an object keeps. */
export const ANY_VALUE: Node = /* @__PURE__ */ unknownNode("auto");

function takeAnyNumber(from: TapeReader, entry: number, mode: NumberMode): unknown {
  if (mode === "raw") return takeRawNumber(from, entry);
  const value = entryNumber(from.tape, entry);
  if (Math.abs(value) <= MAX_ORDINARY || mode === "number") return value;
  return (
    readExactNumber(from.tape, startOf(from.words, entry), stopOf(from.words, entry), value) ??
    miss()
  );
}

function readRaw({ decoder, held }: TokenReader): Uint8Array {
  if (!held) return decoder.readRaw();
  // A held value is in one window, and knows where its containers end.
  const { window, start } = decoder.peek();
  held.skip(decoder);
  return copyBytes(window.bytes, start, decoder.last().stop);
}

/** Any value as its bytes. It is read as by `Decoder.readRaw` and written as by `Encoder.writeRaw`. */
export function raw(): Codec<Uint8Array> {
  checkArguments("raw", arguments, 0);
  return toCodec(
    makeNode({
      definition: { kind: "raw" },
      domain: fixedDomain(VALUE_START, ValueType.Bytes),
      read: readRaw,
      take(from, entry) {
        from.checkHeld(entry);
        const stop = stopOf(from.words, lastEntryOf(from.words, entry));
        return copyBytes(from.tape.bytes, startOf(from.words, entry), stop);
      },
      put(out, at, value, depth) {
        if (!isBytes(value)) refuse("a Uint8Array of JSON", value);
        return putByHand(out, at, value, depth, (encoder) => encoder.writeRaw(value));
      },
    }),
  );
}
