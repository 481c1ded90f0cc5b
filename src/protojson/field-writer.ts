// Each field has one function that writes it, chosen by the way the field tells that it is set.
import { type DescField, ScalarType } from "@bufbuild/protobuf";
import { scalarZeroValue } from "@bufbuild/protobuf/reflect";
import { isBytes } from "../arguments.js";
import type { PackedText } from "../internal.js";
import { labelOf } from "../typed/direct-writer.js";
import { hasMembers, type Members } from "../typed/members.js";
import { isInherited } from "../value/set-member.js";
import { isImplicit, isRequired } from "./field.js";
import { type MessageOutput, type Put, putName, putPackedText } from "./message-output.js";

/** Writes a field of a message as a member at `depth`. If the field is unset, it returns `at`. */
export type PutField = (out: MessageOutput, at: number, message: Members, depth: number) => number;

/** Both names of a field, each also as the compact JSON before its value. */
interface Names {
  readonly json: string;
  readonly proto: string;
  readonly jsonLabel: PackedText | undefined;
  readonly protoLabel: PackedText | undefined;
}

function putFieldName(out: MessageOutput, at: number, names: Names, depth: number): number {
  const { useProtoFieldName } = out.options;
  const label = useProtoFieldName ? names.protoLabel : names.jsonLabel;
  if (label !== undefined && !out.isIndented) return putPackedText(out, at, label);
  return putName(out, at, useProtoFieldName ? names.proto : names.json, depth);
}

export function fieldWriter(field: DescField, put: Put): PutField {
  const names = {
    json: field.jsonName,
    proto: field.name,
    jsonLabel: labelOf(field.jsonName),
    protoLabel: labelOf(field.name),
  };
  if (field.oneof) return choiceWriter(field.oneof.localName, field.localName, names, put);
  if (!isImplicit(field)) return explicitWriter(field, names, put);
  if (field.fieldKind === "list") return implicitWriter(field, names, put, isEmptyList);
  if (field.fieldKind === "map") return implicitWriter(field, names, put, isEmptyMap);
  if (field.scalar === ScalarType.BYTES) return implicitWriter(field, names, put, isEmptyBytes);
  const zero = field.enum
    ? field.enum.values[0].number
    : scalarZeroValue(field.scalar as ScalarType, "longAsString" in field && field.longAsString);
  // Of a float, -0 is not the default.
  const isFloat = field.scalar === ScalarType.FLOAT || field.scalar === ScalarType.DOUBLE;
  return implicitWriter(field, names, put, isFloat ? isPositiveZero : isSame(zero));
}

function choiceWriter(oneof: string, name: string, names: Names, put: Put): PutField {
  return (out, at, message, depth) => {
    const choice = message[oneof] as Members | null | undefined;
    const value = choice?.case === name ? choice.value : undefined;
    return value === undefined ? at : put(out, putFieldName(out, at, names, depth), value, depth);
  };
}

/** Such a field is set if the message has a property of its own. The prototype may hold a default. */
function explicitWriter(field: DescField, names: Names, put: Put): PutField {
  const { localName } = field;
  const mustBeSet = isRequired(field);
  return (out, at, message, depth) => {
    const value = Object.hasOwn(message, localName) ? message[localName] : undefined;
    if (value !== undefined) return put(out, putFieldName(out, at, names, depth), value, depth);
    if (mustBeSet) throw out.refuse("the required field is not set");
    return at;
  };
}

function implicitWriter(
  { localName }: DescField,
  names: Names,
  put: Put,
  isDefault: (value: unknown) => boolean,
): PutField {
  const mayBeInherited = isInherited(localName);
  return (out, at, message, depth) => {
    if (mayBeInherited && !Object.hasOwn(message, localName)) return at;
    const value = message[localName];
    if (value === undefined || (isDefault(value) && !out.options.alwaysEmitImplicit)) return at;
    return put(out, putFieldName(out, at, names, depth), value, depth);
  };
}

// A value of the wrong type is no default. It goes on to the codec, which refuses it.

function isEmptyList(value: unknown): boolean {
  return Array.isArray(value) && value.length === 0;
}

function isEmptyMap(value: unknown): boolean {
  return hasMembers(value) && Object.keys(value).length === 0;
}

function isEmptyBytes(value: unknown): boolean {
  return isBytes(value) && value.length === 0;
}

function isPositiveZero(value: unknown): boolean {
  return Object.is(value, 0);
}

function isSame(zero: unknown): (value: unknown) => boolean {
  return (value) => value === zero;
}
