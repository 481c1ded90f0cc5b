import { ScalarType } from "@bufbuild/protobuf";
import { isBytes } from "../../core/arguments.js";
import type { ParseBytes } from "../../core/bytes/parse-text.js";
import { Kind } from "../../core/kind.js";
import { putBase64, readBase64 } from "../../shared/formats/base64.js";
import { putBoolean } from "../../shared/writing/put-tokens.js";
import type { Mapping } from "../mapping.js";
import type { ReadMapped } from "../reading/message-input.js";
import { putCheckedString, wrongValue } from "../writing/message-output.js";
import { DOUBLE, FLOAT, INT32, integer64, UINT32 } from "./numbers.js";

export const BOOL: Mapping = {
  read(kind, input, label) {
    input.require(kind, Kind.Bool, label, "true or false");
    return input.bool();
  },
  put(out, at, value) {
    if (typeof value !== "boolean") throw wrongValue("a boolean", value);
    return putBoolean(out, at, value);
  },
};

const STRING: Mapping = {
  read(kind, input, label) {
    input.require(kind, Kind.String, label, "a string");
    return input.checkText(input.string(), label);
  },
  put: putCheckedString,
};

/** Reads a type whose JSON form is a string that `parse` understands. */
export function textReader<T>(expected: string, parse: ParseBytes<T>): ReadMapped<T> {
  return (kind, input, label) => {
    input.require(kind, Kind.String, label, expected);
    const value = input.parse(kind, parse);
    if (value === undefined) throw input.mismatch(label, expected);
    return value;
  };
}

const BYTES: Mapping = {
  read: /* @__PURE__ */ textReader("base64", readBase64),
  put(out, at, value) {
    if (!isBytes(value)) throw wrongValue("a Uint8Array", value);
    return putBase64(out, at, value);
  },
};

export function scalarMapping(type: ScalarType, longAsString: boolean): Mapping {
  switch (type) {
    case ScalarType.BOOL:
      return BOOL;
    case ScalarType.STRING:
      return STRING;
    case ScalarType.BYTES:
      return BYTES;
    case ScalarType.FLOAT:
      return FLOAT;
    case ScalarType.DOUBLE:
      return DOUBLE;
    case ScalarType.INT32:
    case ScalarType.SINT32:
    case ScalarType.SFIXED32:
      return INT32;
    case ScalarType.UINT32:
    case ScalarType.FIXED32:
      return UINT32;
    case ScalarType.UINT64:
    case ScalarType.FIXED64:
      return integer64(false, longAsString);
    default:
      return integer64(true, longAsString);
  }
}
