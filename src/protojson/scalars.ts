import { ScalarType } from "@bufbuild/protobuf";
import { isBytes, wrongArgument } from "../arguments.js";
import { Kind, type Token } from "../index.js";
import { decodeBase64, encodeBase64 } from "../wire/base64.js";
import type { Codec } from "./codec.js";
import type { Read } from "./reading.js";

/** Reads a number, bare or quoted, by `convert`. Map keys come here as names. */
function numberReader<T>(expected: string, convert: (number: Token) => T | undefined): Read<T> {
  return (kind, reading, label) => {
    const token = reading.decoder.last();
    const number = kind === Kind.Number ? token : token.quotedNumber();
    const value = number && convert(number);
    if (value !== undefined) return value;
    reading.require(kind, Kind.Number | Kind.String | Kind.Name, label, expected);
    const fraction = number && (number.float() ?? 0) % 1 !== 0;
    throw reading.unfit(label, expected, number && !fraction ? "out-of-range" : undefined);
  };
}

function integer32(signed: boolean): Codec {
  const expected = signed ? "an int32" : "a uint32";
  const fits = signed ? isInt32 : isUint32;
  const readAny = numberReader(expected, (token) => (signed ? token.int(32) : token.uint(32)));
  return {
    // These are so common that a bare one does not go through the general reader.
    read(kind, reading, label) {
      const value = reading.decoder.lastInt();
      return fits(value) ? value : readAny(kind, reading, label);
    },
    write(value, { encoder }) {
      if (typeof value !== "number") throw wrongArgument("value", "a number", value);
      if (!fits(value)) throw wrongArgument("value", expected, value, RangeError);
      encoder.writeInt(value);
    },
  };
}

export function isInt32(value: unknown): value is number {
  return typeof value === "number" && value === (value | 0);
}

function isUint32(value: unknown): value is number {
  return typeof value === "number" && value === value >>> 0;
}

export const INT32: Codec = /* @__PURE__ */ integer32(true);

/** A 64-bit field holds a bigint, or with `jstype = JS_STRING` a string. */
export function toInteger64(value: unknown, signed: boolean): bigint {
  const convertible =
    typeof value === "string" ? /^-?\d{1,20}$/.test(value) : Number.isSafeInteger(value);
  if (typeof value !== "bigint" && !convertible) throw wrongArgument("value", "a bigint", value);
  const integer = BigInt(value as bigint | number | string);
  if (integer === (signed ? BigInt.asIntN(64, integer) : BigInt.asUintN(64, integer)))
    return integer;
  throw wrongArgument("value", signed ? "an int64" : "a uint64", value, RangeError);
}

function integer64(signed: boolean, asString: boolean): Codec {
  const convert = (token: Token): bigint | undefined => (signed ? token.int(64) : token.uint(64));
  return {
    read: numberReader<unknown>(
      signed ? "an int64" : "a uint64",
      asString ? (token) => convert(token)?.toString() : convert,
    ),
    write: (value, { encoder }) => encoder.writeString(String(toInteger64(value, signed))),
  };
}

function float(bits: 32 | 64): Codec {
  const readFinite = numberReader(bits === 32 ? "a float" : "a double", (token) =>
    token.float(bits),
  );
  return {
    read(kind, reading, label) {
      const text = reading.decoder.lastText();
      const special = text === "NaN" || text === "Infinity" || text === "-Infinity";
      return special ? Number(text) : readFinite(kind, reading, label);
    },
    write: (value, { encoder }) => encoder.writeFloat(value as number, bits),
  };
}

const BOOL: Codec = {
  read(kind, reading, label) {
    reading.require(kind, Kind.Bool, label, "true or false");
    return reading.decoder.last().bool();
  },
  write: (value, { encoder }) => encoder.writeBool(value as boolean),
};

export const STRING: Codec = {
  read: (kind, reading, label) => reading.string(kind, label, "a string"),
  write: (value, { encoder }) => encoder.writeString(value as string),
};

/** Reads a type whose JSON form is a string that `convert` understands. */
export function textReader<T>(
  expected: string,
  convert: (text: string, token: Token) => T | undefined,
): Read<T> {
  return (kind, reading, label) => {
    const value = convert(reading.string(kind, label, expected), reading.decoder.last());
    if (value === undefined) throw reading.unfit(label, expected);
    return value;
  };
}

const BYTES: Codec = {
  read: /* @__PURE__ */ textReader("base64", decodeBase64),
  write(value, { encoder }) {
    if (!isBytes(value)) throw wrongArgument("value", "a Uint8Array", value);
    encoder.writeString(encodeBase64(value));
  },
};

export function scalarCodec(type: ScalarType, longAsString: boolean): Codec {
  switch (type) {
    case ScalarType.BOOL:
      return BOOL;
    case ScalarType.STRING:
      return STRING;
    case ScalarType.BYTES:
      return BYTES;
    case ScalarType.FLOAT:
      return float(32);
    case ScalarType.DOUBLE:
      return float(64);
    case ScalarType.INT32:
    case ScalarType.SINT32:
    case ScalarType.SFIXED32:
      return INT32;
    case ScalarType.UINT32:
    case ScalarType.FIXED32:
      return integer32(false);
    case ScalarType.UINT64:
    case ScalarType.FIXED64:
      return integer64(false, longAsString);
    default:
      return integer64(true, longAsString);
  }
}
