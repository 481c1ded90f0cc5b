import { type DescEnum, ScalarType } from "@bufbuild/protobuf";
import { Kind, type Token } from "../index.js";
import type { Codec } from "./codec.js";
import { scalarCodec } from "./scalars.js";
import { tokensOf } from "./tokens.js";

export function enumCodec(schema: DescEnum): Codec {
  const integer = scalarCodec(ScalarType.INT32, false);
  const takesNull = schema.typeName === "google.protobuf.NullValue";
  const expected = `a value of ${schema.typeName}`;
  const numbers = new Map<string, number>();
  const names = new Map<unknown, Token>();
  // Older releases of protobuf-es have no `jsonName` on enum values.
  for (const { name, jsonName = name, number } of schema.values) {
    numbers.set(name, number).set(jsonName, number);
    if (!names.has(number)) names.set(number, tokensOf(jsonName)[1]);
  }
  return {
    takesNull,
    read(token, reading, label) {
      if (token.kind === Kind.Number) return integer.read(token, reading, label);
      if (token.kind === Kind.Null && takesNull) return 0;
      reading.require(token, Kind.String, label, expected);
      const number = numbers.get(token.parsedString());
      if (number !== undefined || reading.options.ignoreUnknownFields) return number;
      throw reading.unfit(token, label, expected);
    },
    write(value, writing) {
      const name = writing.options.enumAsInteger ? undefined : names.get(value);
      if (takesNull) writing.encoder.writeNull();
      else if (name === undefined) integer.write(value, writing);
      else writing.encoder.writeToken(name);
    },
  };
}
