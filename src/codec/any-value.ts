// The codecs that take any value.

import { isBytes } from "../core/arguments.js";
import { copyBytes } from "../core/bytes/byte.js";
import { MAX_ORDINARY, readExactNumber } from "../core/bytes/read-exact.js";
import { Entry, entryNumber, Head } from "../core/internal.js";
import { VALUE_START } from "../core/kind.js";
import { putValue } from "../shared/writing/plain-values.js";
import { refuse } from "../shared/writing/write-errors.js";
import {
  type JsonValue,
  type NumberMode,
  numberMode,
  type ValueOptions,
} from "../value/options.js";
import { readValue } from "../value/parse.js";
import { arrayNode } from "./arrays.js";
import { type Codec, toCodec } from "./codec.js";
import { putByHand } from "./custom-node.js";
import { fixedDomain, makeNode, type Node, ValueType } from "./node.js";
import { takeRawNumber } from "./numbers.js";
import {
  entryAfter,
  headAt,
  miss,
  startOf,
  stopOf,
  type TapeReader,
} from "./reading/tape-reader.js";
import { recordNode } from "./record.js";
import { takeConstant } from "./scalars.js";

/** Any value, read as by `readValue` and written as by `writeValue`. */
export function unknown(options?: ValueOptions): Codec<JsonValue> {
  return toCodec(unknownNode(numberMode(options)));
}

function unknownNode(numbers: NumberMode): Node {
  const options = { numbers };
  const node = makeNode({
    domain: fixedDomain(VALUE_START, ValueType.Opaque),
    read: ({ decoder }) => readValue(decoder, options),
    take(from, entry) {
      const head = headAt(from, entry);
      if (head & Head.Number) return takeAnyNumber(from, entry, numbers);
      if (head & Head.ObjectOpen) return objects.take(from, entry);
      return head & Head.ArrayOpen ? arrays.take(from, entry) : takeConstant(from, entry);
    },
    put: putValue,
  });
  const arrays = arrayNode(node);
  const objects = recordNode(node);
  return node;
}

/** The node of `unknown()`, which also reads the members that an object keeps. */
export const ANY_VALUE: Node = /* @__PURE__ */ unknownNode("auto");

function takeAnyNumber(from: TapeReader, entry: number, mode: NumberMode): unknown {
  if (mode === "raw") return takeRawNumber(from, entry);
  const value = entryNumber(from.tape, entry);
  if (Math.abs(value) <= MAX_ORDINARY || mode === "number") return value;
  return readExactNumber(from.tape, startOf(from, entry), stopOf(from, entry), value) ?? miss();
}

/** Any value as its bytes. It is read as by `Decoder.readRaw` and written as by `Encoder.writeRaw`. */
export function raw(): Codec<Uint8Array> {
  return toCodec(
    makeNode({
      domain: fixedDomain(VALUE_START, ValueType.Bytes),
      read: ({ decoder }) => decoder.readRaw(),
      take(from, entry) {
        const start = startOf(from, entry);
        const stop = stopOf(from, entryAfter(from, entry) - Entry.Words);
        return stop - start > from.maxRawBytes ? miss() : copyBytes(from.tape.bytes, start, stop);
      },
      put(out, at, value, depth) {
        if (!isBytes(value)) refuse("a Uint8Array of JSON", value);
        return putByHand(out, at, value, depth, (encoder) => encoder.writeRaw(value));
      },
    }),
  );
}
