// Which codec serves a descriptor. Each is worked out once, on first use.
import type { DescEnum, DescExtension, DescField, DescMessage } from "@bufbuild/protobuf";
import { Kind } from "../index.js";
import { anyCodec } from "./any.js";
import { type Codec, countedReader, listCodec, mapCodec } from "./codec.js";
import { enumCodec } from "./enums.js";
import { FieldPlan } from "./field.js";
import { INT32_LIST } from "./int32-list.js";
import { keyCodec } from "./map-keys.js";
import { MessageReader } from "./message-reader.js";
import { MessageWriter } from "./message-writer.js";
import { INT32, scalarCodec } from "./scalars.js";
import { LIST_VALUE, PLAIN_STRUCT, STRUCT, VALUE } from "./struct.js";
import { DURATION, FIELD_MASK, TIMESTAMP } from "./text-types.js";

type Field = DescField | DescExtension;

function memoize<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => {
    let value = known.get(key);
    if (value === undefined) {
      value = compute(key);
      known.set(key, value);
    }
    return value;
  };
}

/** Fields are written in the order of their numbers. */
const fieldsOf = /* @__PURE__ */ memoize((schema: DescMessage): FieldPlan[] =>
  [...schema.fields]
    .sort((a, b) => a.number - b.number)
    .map((field, index) => new FieldPlan(field, index, fieldCodec(field))),
);
const readerOf = /* @__PURE__ */ memoize(
  (schema: DescMessage): MessageReader => new MessageReader(schema, fieldsOf(schema), fieldCodec),
);
const writerOf = /* @__PURE__ */ memoize(
  (schema: DescMessage): MessageWriter => new MessageWriter(schema, fieldsOf(schema), fieldCodec),
);
const enumCodecOf: (schema: DescEnum) => Codec = /* @__PURE__ */ memoize(enumCodec);

/** The codec of a message of any type. */
export const messageCodec: (schema: DescMessage) => Codec = /* @__PURE__ */ memoize(
  (schema: DescMessage) => specialCodec(schema) ?? objectCodec(schema),
);

const fieldCodec: (field: Field) => Codec = /* @__PURE__ */ memoize((field: Field) => {
  const item = itemCodec(field);
  if (field.fieldKind === "list") return item === INT32 ? INT32_LIST : listCodec(item);
  return field.fieldKind === "map" ? mapCodec(keyCodec(field.mapKey), item) : item;
});

/** The codec of a field's value, or of each element or map value in it. */
function itemCodec(field: Field): Codec {
  if (field.enum) return enumCodecOf(field.enum);
  if (!field.message)
    return scalarCodec(field.scalar, "longAsString" in field && field.longAsString);
  // protobuf-es holds these two as plain values.
  if (field.message.typeName === "google.protobuf.Struct") return PLAIN_STRUCT;
  const unboxed = field.fieldKind === "message" && !field.oneof && wrappedCodec(field.message);
  return unboxed || messageCodec(field.message);
}

function objectCodec(schema: DescMessage): Codec {
  // These are made later, because a type may contain itself.
  let reader: MessageReader | undefined;
  let writer: MessageWriter | undefined;
  return {
    read(kind, reading, label) {
      reading.require(kind, Kind.ObjectOpen, label, "an object");
      reader ??= readerOf(schema);
      return reader.readFields(reading, label, -1);
    },
    write(message, writing) {
      writer ??= writerOf(schema);
      writing.encoder.startObject();
      writer.writeFields(message, writing);
      writing.encoder.endObject();
    },
  };
}

/** For a wrapper type such as `Int32Value`, the codec of what it wraps. */
function wrappedCodec({ typeName, fields }: DescMessage): Codec | undefined {
  const wrapper = /^google\.protobuf\.(Double|Float|U?Int(32|64)|Bool|String|Bytes)Value$/;
  return wrapper.test(typeName) ? itemCodec(fields[0]) : undefined;
}

const SPECIAL: Readonly<Record<string, Codec | undefined>> = {
  "google.protobuf.Any": /* @__PURE__ */ anyCodec({
    special: specialCodec,
    codec: messageCodec,
    reader: readerOf,
    writer: writerOf,
  }),
  "google.protobuf.Timestamp": TIMESTAMP,
  "google.protobuf.Duration": DURATION,
  "google.protobuf.FieldMask": FIELD_MASK,
  "google.protobuf.Struct": STRUCT,
  "google.protobuf.ListValue": LIST_VALUE,
  "google.protobuf.Value": VALUE,
};

/** The codec of a well-known type that has a JSON form of its own. */
function specialCodec(schema: DescMessage): Codec | undefined {
  if (!schema.typeName.startsWith("google.protobuf.")) return undefined;
  const codec = SPECIAL[schema.typeName] ?? boxedCodec(schema);
  return codec && { ...codec, read: countedReader(codec.read) };
}

function boxedCodec(schema: DescMessage): Codec | undefined {
  const inner = wrappedCodec(schema);
  return (
    inner && {
      read: (kind, reading, label) => ({
        $typeName: schema.typeName,
        value: inner.read(kind, reading, label),
      }),
      write: (message, writing) =>
        inner.write(writing.wellKnown(message, schema.name, "value"), writing),
    }
  );
}
