// The codecs that take any value.
import { isBytes } from "../core/arguments.js";
import { copyBytes } from "../core/bytes/byte.js";
import { MAX_ORDINARY, readExactNumber } from "../core/bytes/read-exact.js";
import { Room } from "../core/bytes/write-number.js";
import { Entry, entryNumber, Head } from "../core/internal.js";
import { VALUE_START } from "../core/kind.js";
import { hasMembers } from "../shared/members.js";
import { room } from "../shared/writing/direct-writer.js";
import { hasOwnJson, isAbsent, resolve } from "../shared/writing/json-form.js";
import {
  type JsonValue,
  type NumberMode,
  numberMode,
  type ValueOptions,
} from "../value/options.js";
import { readValue } from "../value/parse.js";
import { writeValue } from "../value/stringify.js";
import { arrayNode, putElements } from "./arrays.js";
import { type Codec, toCodec } from "./codec.js";
import { type CodecWriter, putLiteral } from "./codec-writer.js";
import { fixedDomain, makeNode, type Node, ValueType } from "./node.js";
import { putDouble, takeRawNumber } from "./numbers.js";
import { OMITTED, recordNode } from "./record.js";
import { putConstant, takeConstant } from "./scalars.js";
import { entryAfter, headAt, miss, startOf, stopOf, type TapeReader } from "./tape-reader.js";
import { refuse } from "./write-errors.js";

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
    put: (out, at, value, depth) => putPrepared(out, at, resolve(value, ""), depth),
  });
  const arrays = arrayNode(node);
  const objects = recordNode(node);
  return node;
}

/** The node of `unknown()`, which also reads the members that an object keeps. */
export const ANY_VALUE: Node = /* @__PURE__ */ unknownNode("auto");

const PREPARED = /* @__PURE__ */ (() => makeNode({ ...ANY_VALUE, put: putPrepared }))();
const PREPARED_MEMBERS = /* @__PURE__ */ recordNode(PREPARED, prepareMember);
const PREPARED_ELEMENTS = [PREPARED];

/** Applies `toJSON`. As in `JSON.stringify`, a member with no JSON form is left out. */
export function prepareMember(value: unknown, name: string): unknown {
  const resolved = resolve(value, name);
  return isAbsent(resolved) ? OMITTED : resolved;
}

/** The same for an element, which becomes null. */
function prepareElement(value: unknown, index: number): unknown {
  const resolved = resolve(value, index);
  return isAbsent(resolved) ? null : resolved;
}

/**
 * Writes a value to which `toJSON` has been applied. Ordinary containers are walked here and not by
 * `writeValue`, so that an error in one gets its whole pointer.
 */
export function putPrepared(out: CodecWriter, at: number, value: unknown, depth: number): number {
  if (typeof value === "number") return putDouble(room(out, at, Room.Number), at, value);
  if (typeof value === "bigint") return putLiteral(out, at, String(value));
  if (typeof value === "string" || typeof value === "boolean" || value === null)
    return putConstant(out, at, value);
  if (isAbsent(value) || value instanceof Map || value instanceof Set)
    refuse("a JSON value", value);
  if (Array.isArray(value))
    return putElements(out, at, value, depth, PREPARED_ELEMENTS, prepareElement);
  if (hasMembers(value) && !hasOwnJson(value)) return PREPARED_MEMBERS.put(out, at, value, depth);
  return out.putWithEncoder(at, depth, (encoder) => writeValue(encoder, value));
}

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
        return out.putWithEncoder(at, depth, (encoder) => encoder.writeRaw(value));
      },
    }),
  );
}
