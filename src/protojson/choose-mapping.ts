// Which mapping serves a descriptor. Each is worked out once, on first use.
import type { DescEnum, DescExtension, DescField, DescMessage } from "@bufbuild/protobuf";
import { Byte } from "../core/bytes/byte.js";
import { Kind } from "../core/kind.js";
import { TYPE_MEMBER } from "./field.js";
import { listMapping, mapMapping } from "./fields/collections.js";
import { enumMapping } from "./fields/enums.js";
import { keyMapping } from "./fields/map-keys.js";
import { scalarMapping } from "./fields/scalars.js";
import { countedReader, type Mapping } from "./mapping.js";
import { MessageReader } from "./reading/message-reader.js";
import { anyMapping } from "./well-known/any.js";
import { LIST_VALUE, PLAIN_STRUCT, STRUCT, VALUE } from "./well-known/struct.js";
import { DURATION, FIELD_MASK, TIMESTAMP } from "./well-known/text-types.js";
import { asWellKnown } from "./writing/message-output.js";
import { MessageWriter } from "./writing/message-writer.js";

type FieldPlan = DescField | DescExtension;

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
  (schema: DescMessage): MessageReader => new MessageReader(schema, fieldMapping),
);
const payloadWriterOf = /* @__PURE__ */ memoize(
  (schema: DescMessage): MessageWriter => new MessageWriter(schema, fieldMapping, TYPE_MEMBER),
);
const enumMappingOf: (schema: DescEnum) => Mapping = /* @__PURE__ */ memoize(enumMapping);

/** The mapping of a message of any type. */
export const messageMapping: (schema: DescMessage) => Mapping = /* @__PURE__ */ memoize(
  (schema: DescMessage) => specialMapping(schema) ?? objectMapping(schema),
);

const fieldMapping: (field: FieldPlan) => Mapping = /* @__PURE__ */ memoize((field: FieldPlan) => {
  const item = itemMapping(field);
  if (field.fieldKind === "list") return listMapping(item);
  return field.fieldKind === "map" ? mapMapping(keyMapping(field.mapKey), item) : item;
});

/** The mapping of a field's value, or of each element or map value in it. */
function itemMapping(field: FieldPlan): Mapping {
  if (field.enum) return enumMappingOf(field.enum);
  if (!field.message)
    return scalarMapping(field.scalar, "longAsString" in field && field.longAsString);
  // protobuf-es holds a `Struct` field as a plain object, and a wrapper field as the value that it wraps.
  if (field.message.typeName === "google.protobuf.Struct") return PLAIN_STRUCT;
  const unboxed = field.fieldKind === "message" && !field.oneof && wrappedMapping(field.message);
  return unboxed || messageMapping(field.message);
}

function objectMapping(schema: DescMessage): Mapping {
  // The reader and the writer are made on first use, because a type may contain itself.
  let reader: MessageReader | undefined;
  let writer: MessageWriter | undefined;
  return {
    read(kind, input, label) {
      input.require(kind, Kind.ObjectOpen, label, "an object");
      reader ??= readerOf(schema);
      return reader.readMembers(input, label, -1);
    },
    put(out, at, message, depth) {
      writer ??= new MessageWriter(schema, fieldMapping);
      out.open(message, depth);
      return out.close(at, writer.putMembers(out, at, message, depth + 1), depth, Byte.OpenBrace);
    },
  };
}

/** For a wrapper type such as `Int32Value`, the mapping of what it wraps. */
function wrappedMapping({ typeName, fields }: DescMessage): Mapping | undefined {
  const wrapper = /^google\.protobuf\.(Double|Float|U?Int(32|64)|Bool|String|Bytes)Value$/;
  return wrapper.test(typeName) ? itemMapping(fields[0]) : undefined;
}

const SPECIAL: Readonly<Record<string, Mapping | undefined>> = {
  "google.protobuf.Any": /* @__PURE__ */ anyMapping({
    special: specialMapping,
    mapping: messageMapping,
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

/** The mapping of a well-known type that has a JSON form of its own. */
function specialMapping(schema: DescMessage): Mapping | undefined {
  if (!schema.typeName.startsWith("google.protobuf.")) return undefined;
  const mapping = SPECIAL[schema.typeName] ?? boxedMapping(schema);
  return mapping && { ...mapping, read: countedReader(mapping.read) };
}

function boxedMapping(schema: DescMessage): Mapping | undefined {
  const inner = wrappedMapping(schema);
  return (
    inner && {
      read: (kind, input, label) => ({
        $typeName: schema.typeName,
        value: inner.read(kind, input, label),
      }),
      put: (out, at, message, depth) =>
        inner.put(out, at, asWellKnown(message, schema.typeName).value, depth),
    }
  );
}
