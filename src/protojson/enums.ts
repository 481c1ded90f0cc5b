import type { DescEnum } from "@bufbuild/protobuf";
import { EncodedText, Kind } from "../index.js";
import type { Codec } from "./codec.js";
import { INT32 } from "./scalars.js";

export function enumCodec(schema: DescEnum): Codec {
  const takesNull = schema.typeName === "google.protobuf.NullValue";
  const expected = `a value of ${schema.typeName}`;
  const numbers = new Map<string, number>();
  const names = new Map<unknown, EncodedText>();
  for (const { name, number } of schema.values) numbers.set(name, number);
  // Older releases of protobuf-es have no `jsonName` on enum values.
  for (const { name, number, jsonName = name } of schema.values) numbers.set(jsonName, number);
  for (const { name, number, jsonName = name } of schema.values) {
    // A value whose name reads as another value is written as its number.
    if (!names.has(number) && numbers.get(jsonName) === number) {
      names.set(number, new EncodedText(jsonName));
    }
  }
  return {
    takesNull,
    enumNames: takesNull
      ? undefined
      : Array.from({ length: 2 * names.size }, (_, number) => names.get(number)),
    read(kind, reading, label) {
      if (kind === Kind.Number) return INT32.read(kind, reading, label);
      if (kind === Kind.Null && takesNull) return 0;
      const number = numbers.get(reading.string(kind, label, expected));
      if (number !== undefined || reading.options.ignoreUnknownFields) return number;
      throw reading.unfit(label, expected);
    },
    write(value, writing) {
      const name = writing.options.enumAsInteger ? undefined : names.get(value);
      if (takesNull && value === 0) writing.encoder.writeNull();
      else if (name === undefined) INT32.write(value, writing);
      else name.writeString(writing.encoder);
    },
  };
}
