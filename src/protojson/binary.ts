// The payload of an `Any` and the value of an extension are held in binary form. protobuf-es decodes
// them, but would drop a number that a closed enum does not declare. So it is given copies of the
// descriptors in which every enum is open.
import {
  type DescExtension,
  type DescField,
  type DescMessage,
  fromBinary,
  getExtension,
  type Message,
} from "@bufbuild/protobuf";
import { Refusal } from "../shared/writing/write-errors.js";

/** A level of a `Struct` is three messages in binary, so the default of 100 is soon reached. */
const OPTIONS: object = { recursionLimit: 1000 };

const opened = /* @__PURE__ */ new WeakMap<DescMessage, DescMessage>();

function openMessage(schema: DescMessage): DescMessage {
  let copy = opened.get(schema);
  if (copy === undefined) {
    const fields: DescField[] = [];
    copy = { ...schema, fields };
    // The copy is cached before it is filled, because a type may contain itself.
    opened.set(schema, copy);
    for (const field of schema.fields) fields.push(openField(field));
  }
  return copy;
}

function openField<F extends DescField | DescExtension>(field: F): F {
  if (field.message) return { ...field, message: openMessage(field.message) };
  return field.enum ? { ...field, enum: { ...field.enum, open: true } } : field;
}

/** protobuf-es reports bad bytes with errors of several types. */
function decode<T>(convert: () => T): T {
  try {
    return convert();
  } catch (cause) {
    throw new Refusal(RangeError, "its bytes cannot be decoded", { cause });
  }
}

export function unpackMessage(schema: DescMessage, bytes: Uint8Array): Message {
  return decode(() => fromBinary(openMessage(schema), bytes, OPTIONS));
}

export function unpackExtension(message: Message, extension: DescExtension): unknown {
  return decode(() => getExtension(message, openField(extension), OPTIONS));
}
