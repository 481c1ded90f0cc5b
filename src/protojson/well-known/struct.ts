// The well-known types that stand for any JSON: Struct, ListValue and Value.
import { Kind } from "../../core/kind.js";
import { putNonFinite, putNull, putString } from "../../shared/writing/put-tokens.js";
import { Refusal } from "../../shared/writing/write-errors.js";
import { putList, putMap, readList, readMap } from "../fields/collections.js";
import { STRING_KEYS } from "../fields/map-keys.js";
import { DOUBLE } from "../fields/numbers.js";
import { BOOL } from "../fields/scalars.js";
import { countedReader, type Mapping } from "../mapping.js";
import type { MessageInput, ReadMapped } from "../reading/message-input.js";
import {
  asMembers,
  asWellKnown,
  type PutField,
  putCheckedString,
  wrongValue,
} from "../writing/message-output.js";

function readScalar(
  kind: Kind,
  input: MessageInput,
  label: string,
): string | number | boolean | null {
  if (kind === Kind.String) return input.checkText(input.string(), label);
  if (kind === Kind.Bool) return input.bool();
  return kind === Kind.Null ? null : (DOUBLE.read(kind, input, label) as number);
}

/** As a string, NaN or an infinity would read back as a string, so that takes the `nonFinite` option. */
const putFinite: PutField = (out, at, value, depth) => {
  if (Number.isFinite(value)) return DOUBLE.put(out, at, value, depth);
  const stop = typeof value === "number" ? putNonFinite(out, at, value, "error") : undefined;
  if (stop === undefined) throw wrongValue("a finite number", value, RangeError);
  return stop;
};

export const STRUCT: Mapping = {
  read: (kind, input, label) => ({
    $typeName: "google.protobuf.Struct",
    fields: readMap(kind, input, label, STRING_KEYS, readValue),
  }),
  put(out, at, value, depth) {
    const { fields } = asWellKnown(value, "google.protobuf.Struct");
    return putMap(out, at, fields, depth, STRING_KEYS, VALUE.put);
  },
};

export const LIST_VALUE: Mapping = {
  read: (kind, input, label) => ({
    $typeName: "google.protobuf.ListValue",
    values: readList(kind, input, label, readValue),
  }),
  put(out, at, value, depth) {
    const { values } = asWellKnown(value, "google.protobuf.ListValue");
    return putList(out, at, values, depth, VALUE.put);
  },
};

/** Reads a `Value` in a `Struct` or a `ListValue`. Only the `Value` counts against the recursion limit. */
const readValue: ReadMapped = /* @__PURE__ */ countedReader((kind, input, label) =>
  VALUE.read(kind, input, label),
);

function readKind(
  kind: Kind,
  input: MessageInput,
  label: string,
): { case: string; value: unknown } {
  if (kind === Kind.ObjectOpen)
    return { case: "structValue", value: STRUCT.read(kind, input, label) };
  if (kind === Kind.ArrayOpen)
    return { case: "listValue", value: LIST_VALUE.read(kind, input, label) };
  const value = readScalar(kind, input, label);
  if (value === null) return { case: "nullValue", value: 0 };
  if (typeof value === "string") return { case: "stringValue", value };
  return { case: typeof value === "number" ? "numberValue" : "boolValue", value };
}

export const VALUE: Mapping = {
  takesNull: true,
  read: (kind, input, label) => ({
    $typeName: "google.protobuf.Value",
    kind: readKind(kind, input, label),
  }),
  put(out, at, message, depth) {
    const choice = asWellKnown(message, "google.protobuf.Value").kind;
    const { case: kind, value } = asMembers(choice);
    if (kind === "structValue") return STRUCT.put(out, at, value, depth);
    if (kind === "listValue") return LIST_VALUE.put(out, at, value, depth);
    if (kind === "numberValue") return putFinite(out, at, value, depth);
    if (kind === "stringValue") return putCheckedString(out, at, value);
    if (kind === "boolValue") return BOOL.put(out, at, value, depth);
    if (kind === "nullValue") return putNull(out, at);
    throw new Refusal(TypeError, "a google.protobuf.Value must have a kind");
  },
};

const readPlain: ReadMapped = (kind, input, label) => {
  input.enter(label);
  let value: unknown;
  if (kind === Kind.ObjectOpen) value = readMap(kind, input, label, STRING_KEYS, readPlain);
  else if (kind === Kind.ArrayOpen) value = readList(kind, input, label, readPlain);
  else value = readScalar(kind, input, label);
  input.leave();
  return value;
};

const putPlain: PutField = (out, at, value, depth) => {
  if (typeof value === "string") return putString(out, at, value);
  if (typeof value === "number") return putFinite(out, at, value, depth);
  if (typeof value === "boolean") return BOOL.put(out, at, value, depth);
  if (value === null) return putNull(out, at);
  if (Array.isArray(value)) return putList(out, at, value, depth, putPlain);
  return putMap(out, at, value, depth, STRING_KEYS, putPlain);
};

/** A field of type `Struct`, which protobuf-es holds as a plain JSON object. */
export const PLAIN_STRUCT: Mapping = {
  read(kind, input, label) {
    input.require(kind, Kind.ObjectOpen, label, "an object");
    return readPlain(kind, input, label);
  },
  put: (out, at, value, depth) => putMap(out, at, value, depth, STRING_KEYS, putPlain),
};
