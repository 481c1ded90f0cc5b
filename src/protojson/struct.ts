// The well-known types that stand for any JSON: Struct, ListValue and Value.
import { wrongArgument } from "../arguments.js";
import { Kind } from "../index.js";
import { type Codec, countedReader } from "./codec.js";
import { type Read, type Reading, readNameKey } from "./reading.js";
import { asFields, type Write } from "./writing.js";

function readScalar(kind: Kind, reading: Reading, label: string): string | number | boolean | null {
  const { decoder } = reading;
  if (kind === Kind.String) return reading.text(label);
  if (kind === Kind.Bool) return decoder.last().bool();
  const value = kind === Kind.Null ? null : decoder.last().float();
  if (value === undefined) throw reading.unfit(label, "a double", "out-of-range");
  return value;
}

/** As a string, NaN or an infinity would read back as a string. */
const writeFinite: Write = (value, { encoder }) => {
  if (!Number.isFinite(value)) throw wrongArgument("value", "a finite number", value, RangeError);
  encoder.writeFloat(value as number);
};

export const STRUCT: Codec = {
  read: (kind, reading, label) => ({
    $typeName: "google.protobuf.Struct",
    fields: reading.map(kind, label, readNameKey, readValue),
  }),
  write: (value, writing) => writing.map(writing.wellKnown(value, "Struct", "fields"), VALUE.write),
};

export const LIST_VALUE: Codec = {
  read: (kind, reading, label) => ({
    $typeName: "google.protobuf.ListValue",
    values: reading.list(kind, label, readValue),
  }),
  write: (value, writing) =>
    writing.list(writing.wellKnown(value, "ListValue", "values"), VALUE.write),
};

/** A `Value` inside another well-known type. It counts as a message, and its container does not. */
const readValue: Read = /* @__PURE__ */ countedReader((kind, reading, label) =>
  VALUE.read(kind, reading, label),
);

function readKind(kind: Kind, reading: Reading, label: string): { case: string; value: unknown } {
  if (kind === Kind.ObjectOpen)
    return { case: "structValue", value: STRUCT.read(kind, reading, label) };
  if (kind === Kind.ArrayOpen)
    return { case: "listValue", value: LIST_VALUE.read(kind, reading, label) };
  const value = readScalar(kind, reading, label);
  if (value === null) return { case: "nullValue", value: 0 };
  if (typeof value === "string") return { case: "stringValue", value };
  return { case: typeof value === "number" ? "numberValue" : "boolValue", value };
}

export const VALUE: Codec = {
  takesNull: true,
  read: (kind, reading, label) => ({
    $typeName: "google.protobuf.Value",
    kind: readKind(kind, reading, label),
  }),
  write(message, writing) {
    const { case: kind, value } = asFields(writing.wellKnown(message, "Value", "kind"));
    if (kind === "structValue") STRUCT.write(value, writing);
    else if (kind === "listValue") LIST_VALUE.write(value, writing);
    else if (kind === "numberValue") writeFinite(value, writing);
    else if (kind === "stringValue") writing.encoder.writeString(value as string);
    else if (kind === "boolValue") writing.encoder.writeBool(value as boolean);
    else if (kind === "nullValue") writing.encoder.writeNull();
    else throw new TypeError("a google.protobuf.Value must have a kind");
  },
};

const readPlain: Read = /* @__PURE__ */ countedReader((kind, reading, label) => {
  if (kind === Kind.ObjectOpen) return reading.map(kind, label, readNameKey, readPlain);
  if (kind === Kind.ArrayOpen) return reading.list(kind, label, readPlain);
  return readScalar(kind, reading, label);
});

const writePlain: Write = (value, writing) => {
  if (typeof value === "string") writing.encoder.writeString(value);
  else if (typeof value === "number") writeFinite(value, writing);
  else if (typeof value === "boolean") writing.encoder.writeBool(value);
  else if (value === null) writing.encoder.writeNull();
  else if (Array.isArray(value)) writing.list(value, writePlain);
  else writing.map(value, writePlain);
};

/** A field of type `Struct`, which protobuf-es holds as a plain JSON object. */
export const PLAIN_STRUCT: Codec = {
  read(kind, reading, label) {
    reading.require(kind, Kind.ObjectOpen, label, "an object");
    return readPlain(kind, reading, label);
  },
  write: (value, writing) => writing.map(value, writePlain),
};
