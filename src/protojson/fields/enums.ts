import type { DescEnum } from "@bufbuild/protobuf";
import { type PackedText, packText, putPacked } from "../../core/internal.js";
import { Kind } from "../../core/kind.js";
import { putNull, putString, room } from "../../shared/writing/put-tokens.js";
import type { Mapping } from "../mapping.js";
import { INT32 } from "./numbers.js";

export function enumMapping(schema: DescEnum): Mapping {
  const takesNull = schema.typeName === "google.protobuf.NullValue";
  const expected = `a value of ${schema.typeName}`;
  const numbers = new Map<string, number>();
  const names = new Map<unknown, PackedText | string>();
  for (const { name, number } of schema.values) numbers.set(name, number);
  // Older releases of protobuf-es have no `jsonName` on enum values.
  for (const { name, number, jsonName = name } of schema.values) numbers.set(jsonName, number);
  for (const { name, number, jsonName = name } of schema.values) {
    // If a value's name would be read back as another value, its number is written instead.
    if (!names.has(number) && numbers.get(jsonName) === number)
      names.set(number, packText(jsonName) ?? jsonName);
  }
  return {
    takesNull,
    read(kind, input, label) {
      if (kind === Kind.Number) return INT32.read(kind, input, label);
      if (kind === Kind.Null && takesNull) return 0;
      input.require(kind, Kind.String, label, expected);
      const number = numbers.get(input.checkText(input.recurringString(), label));
      if (number !== undefined || input.options.ignoreUnknownFields) return number;
      throw input.mismatch(label, expected);
    },
    put(out, at, value, depth) {
      if (takesNull && value === 0) return putNull(out, at);
      const name = out.options.enumAsInteger ? undefined : names.get(value);
      if (name === undefined) return INT32.put(out, at, value, depth);
      return typeof name === "string"
        ? putString(out, at, name)
        : putPacked(room(out, at, name.size), at, name);
    },
  };
}
