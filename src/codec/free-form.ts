// The codecs that take any value.
import { isBytes } from "../arguments.js";
import { entryNumber, Field, Head } from "../internal.js";
import { VALUE_START } from "../kind.js";
import { hasMembers } from "../typed/members.js";
import {
  type JsonValue,
  type NumberMode,
  numberMode,
  type ValueOptions,
} from "../value/options.js";
import { readValue } from "../value/parse.js";
import { WRITE_SELF } from "../value/self-writing.js";
import { writeValue } from "../value/stringify.js";
import { copyBytes } from "../wire/byte.js";
import { MAX_ORDINARY, readExactNumber } from "../wire/read-exact.js";
import { arrayNode } from "./arrays.js";
import { type Codec, toCodec } from "./codec.js";
import { fixedOutline, makeNode, type Node, type Put, type Take, Type } from "./node.js";
import { putDouble, takeRawNumber } from "./numbers.js";
import { recordNode } from "./record.js";
import { putConstant, putNull, takeConstant } from "./scalars.js";
import { after, headAt, miss, startOf, stopOf, type Taking } from "./taking.js";
import { putLiteral, refuse } from "./writing.js";

/** Any value, read as by `readValue` and written as by `writeValue`. */
export function unknown(options?: ValueOptions): Codec<JsonValue> {
  return toCodec(unknownNode(numberMode(options)));
}

/** Whether `JSON.stringify` leaves out a member with this value. */
export function hasNoJson(value: unknown): boolean {
  return value === undefined || typeof value === "function" || typeof value === "symbol";
}

/** Whether `writeValue` may write an object as something other than its items. */
function hasOwnForm(value: object): boolean {
  return "toJSON" in value || "rawJSON" in value || WRITE_SELF in value;
}

export function unknownNode(numbers: NumberMode): Node {
  const options = { numbers };
  const take: Take = (from, entry) => {
    const head = headAt(from, entry);
    if (head & Head.Number) return takeAnyNumber(from, entry, numbers);
    if (head & Head.ObjectOpen) return objects.take(from, entry);
    return head & Head.ArrayOpen ? arrays.take(from, entry) : takeConstant(from, entry);
  };
  // Ordinary containers are walked here, so that an error in one gets its whole pointer.
  const put: Put = (out, at, value, depth) => {
    if (typeof value === "number") return putDouble(out, at, value);
    if (typeof value === "bigint") return putLiteral(out, at, String(value));
    if (typeof value === "string" || typeof value === "boolean" || value === null)
      return putConstant(out, at, value);
    if (hasNoJson(value) || value instanceof Map || value instanceof Set)
      refuse("a JSON value", value);
    if (!hasOwnForm(value as object)) {
      if (Array.isArray(value)) return arrays.put(out, at, value, depth);
      if (hasMembers(value)) return objects.put(out, at, value, depth);
    }
    return out.delegate(at, depth, (encoder) => writeValue(encoder, value));
  };
  const node = makeNode({
    outline: fixedOutline(VALUE_START, Type.Hidden),
    read: ({ decoder }) => readValue(decoder, options),
    take,
    put,
  });
  const putElement: Put = (out, at, value, depth) =>
    hasNoJson(value) ? putNull(out, at) : put(out, at, value, depth);
  const arrays = arrayNode(makeNode({ ...node, put: putElement }));
  const objects = recordNode(node, hasNoJson);
  return node;
}

function takeAnyNumber(from: Taking, entry: number, mode: NumberMode): unknown {
  if (mode === "raw") return takeRawNumber(from, entry);
  const value = entryNumber(from.tape, entry);
  if (Math.abs(value) <= MAX_ORDINARY || mode === "number") return value;
  return readExactNumber(from.tape, startOf(from, entry), stopOf(from, entry), value) ?? miss();
}

/** Any value as its bytes. It is read as by `Decoder.readRaw` and written as by `Encoder.writeRaw`. */
export function raw(): Codec<Uint8Array> {
  return toCodec(
    makeNode({
      outline: fixedOutline(VALUE_START, Type.Bytes),
      read: ({ decoder }) => decoder.readRaw(),
      take(from, entry) {
        const start = startOf(from, entry);
        const stop = stopOf(from, after(from, entry) - Field.Words);
        return stop - start > from.maxHeld ? miss() : copyBytes(from.tape.bytes, start, stop);
      },
      put(out, at, value, depth) {
        if (!isBytes(value)) refuse("a Uint8Array of JSON", value);
        return out.delegate(at, depth, (encoder) => encoder.writeRaw(value));
      },
    }),
  );
}
