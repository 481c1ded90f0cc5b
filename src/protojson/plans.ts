// Which codec serves a descriptor. Each is worked out once, on first use.
import type { DescEnum, DescExtension, DescField, DescMessage } from "@bufbuild/protobuf";
import { Kind } from "../kind.js";
import { Byte } from "../wire/byte.js";
import { anyCodec } from "./any.js";
import { type Codec, countedReader } from "./codec.js";
import { listCodec, mapCodec } from "./collections.js";
import { enumCodec } from "./enums.js";
import { TYPE_MEMBER } from "./field.js";
import { keyCodec } from "./map-keys.js";
import { asWellKnown } from "./message-output.js";
import { MessageReader } from "./message-reader.js";
import { MessageWriter } from "./message-writer.js";
import { scalarCodec } from "./scalars.js";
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

const readerOf = /* @__PURE__ */ memoize(
  (schema: DescMessage): MessageReader => new MessageReader(schema, fieldCodec),
);
const payloadWriterOf = /* @__PURE__ */ memoize(
  (schema: DescMessage): MessageWriter => new MessageWriter(schema, fieldCodec, TYPE_MEMBER),
);
const enumCodecOf: (schema: DescEnum) => Codec = /* @__PURE__ */ memoize(enumCodec);

/** The codec of a message of any type. */
export const messageCodec: (schema: DescMessage) => Codec = /* @__PURE__ */ memoize(
  (schema: DescMessage) => specialCodec(schema) ?? objectCodec(schema),
);

const fieldCodec: (field: Field) => Codec = /* @__PURE__ */ memoize((field: Field) => {
  const item = itemCodec(field);
  if (field.fieldKind === "list") return listCodec(item);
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
    read(kind, input, label) {
      input.require(kind, Kind.ObjectOpen, label, "an object");
      reader ??= readerOf(schema);
      return reader.readMembers(input, label, -1);
    },
    put(out, at, message, depth) {
      writer ??= new MessageWriter(schema, fieldCodec);
      out.enter(depth);
      return out.close(at, writer.putMembers(out, at, message, depth + 1), depth, Byte.OpenBrace);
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
    writer: payloadWriterOf,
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
      read: (kind, input, label) => ({
        $typeName: schema.typeName,
        value: inner.read(kind, input, label),
      }),
      put: (out, at, message, depth) =>
        inner.put(out, at, asWellKnown(out, message, schema.typeName).value, depth),
    }
  );
}
