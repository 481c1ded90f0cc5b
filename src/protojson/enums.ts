import type { DescEnum } from "@bufbuild/protobuf";
import { Kind, type Token } from "../index.js";
import type { Codec } from "./codec.js";
import { INT32 } from "./scalars.js";
import { tokensOf } from "./tokens.js";

export function enumCodec(schema: DescEnum): Codec {
  const takesNull = schema.typeName === "google.protobuf.NullValue";
  const expected = `a value of ${schema.typeName}`;
  const numbers = new Map<string, number>();
  const names = new Map<unknown, Token>();
  // Older releases of protobuf-es have no `jsonName` on enum values.
  const jsonNames = schema.values.map(({ name, jsonName = name }) => jsonName);
  const tokens = tokensOf(jsonNames);
  for (const [index, { name, number }] of schema.values.entries()) {
    numbers.set(name, number).set(jsonNames[index], number);
    if (!names.has(number)) names.set(number, tokens[index].string);
  }
  return {
    takesNull,
    read(kind, reading, label) {
      if (kind === Kind.Number) return INT32.read(kind, reading, label);
      if (kind === Kind.Null && takesNull) return 0;
      const number = numbers.get(reading.string(kind, label, expected));
      if (number !== undefined || reading.options.ignoreUnknownFields) return number;
      throw reading.unfit(label, expected);
    },
    write(value, writing) {
      const name = writing.options.enumAsInteger ? undefined : names.get(value);
      if (takesNull) writing.encoder.writeNull();
      else if (name === undefined) INT32.write(value, writing);
      else writing.encoder.writeToken(name);
    },
  };
}
