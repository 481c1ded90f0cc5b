import {
  create,
  type DescMessage,
  type Message,
  type Registry,
  toBinary,
} from "@bufbuild/protobuf";
import { describe, isBytes, wrongArgument } from "../arguments.js";
import { Kind, type Token } from "../index.js";
import { hasLoneSurrogate } from "../wire/utf8.js";
import { unpackMessage } from "./binary.js";
import type { Codec } from "./codec.js";
import type { MessageReader } from "./message-reader.js";
import type { MessageWriter } from "./message-writer.js";
import type { Reading } from "./reading.js";

const TYPE = "@type";

/** What `Any` needs to know of the type that it holds. */
export interface Payloads {
  /** The codec of a well-known type with a JSON form of its own, which goes under "value". */
  special(schema: DescMessage): Codec | undefined;
  codec(schema: DescMessage): Codec;
  reader(schema: DescMessage): MessageReader;
  writer(schema: DescMessage): MessageWriter;
}

function findType(url: string, registry: Registry | undefined): DescMessage | undefined {
  return url.includes("/") ? registry?.getMessage(url.slice(url.lastIndexOf("/") + 1)) : undefined;
}

function unknownType(url: string): string {
  return `the registry option has no type for ${describe(url)}`;
}

/**
 * Looks ahead for the name "@type" and the token after it. Each enclosing `Any` may have looked over
 * the same bytes, so the recursion limit bounds how often they are read.
 */
function lookAheadForType({ decoder }: Reading): [name: Token, url: Token] | undefined {
  const scout = decoder.clone();
  for (let name = scout.read(); name.kind === Kind.Name; name = scout.read()) {
    if (name.name() === TYPE) return [name, scout.read()];
    scout.skip();
  }
  return undefined;
}

/** Reads the members of an `Any` that has a well-known type under "value". */
function readSpecial(reading: Reading, label: string, codec: Codec, typeAt: number): unknown {
  const { decoder } = reading;
  let message: unknown;
  for (let name = decoder.read(); name.kind === Kind.Name; name = decoder.read()) {
    const key = name.name();
    if (key === "value" ? message !== undefined : key === TYPE && name.pos !== typeAt) {
      throw reading.error(label, `duplicate field "${key}"`, "duplicate-name");
    }
    if (key === "value") message = codec.read(decoder.next(), reading, label);
    else if (key === TYPE || reading.options.ignoreUnknownFields) decoder.skip();
    else throw reading.error(label, `unknown field ${describe(key)}`);
  }
  return message;
}

/** Reads the members of an `Any` as a message of the type that it names. */
function readPayload(
  payloads: Payloads,
  schema: DescMessage,
  reading: Reading,
  label: string,
  typeAt: number,
): unknown {
  const special = payloads.special(schema);
  if (special) {
    const message = readSpecial(reading, label, special, typeAt);
    if (message !== undefined) return message;
    throw reading.decoder.error(`${label}: the field "value" is missing`);
  }
  if (schema.typeName === "google.protobuf.Empty" && !reading.options.ignoreUnknownFields) {
    // Some writers, older releases of protobuf-es among them, add `"value": {}` to this type.
    return readSpecial(reading, label, payloads.codec(schema), typeAt) ?? create(schema);
  }
  return payloads.reader(schema).readFields(reading, label, typeAt);
}

export function anyCodec(payloads: Payloads): Codec {
  return {
    read(kind, reading, label) {
      reading.require(kind, Kind.ObjectOpen, label, "an object");
      const open = reading.decoder.last();
      const any = { $typeName: "google.protobuf.Any", typeUrl: "", value: new Uint8Array(0) };
      if (reading.decoder.accept(Kind.ObjectClose)) return any;
      const found = lookAheadForType(reading);
      if (!found) throw reading.error(label, `the field "${TYPE}" is missing`);
      const [name, url] = found;
      if (url.kind !== Kind.String)
        throw reading.unfit(label, "a type URL", "unexpected-kind", url);
      any.typeUrl = url.parsedString();
      if (hasLoneSurrogate(any.typeUrl))
        throw reading.unfit(label, "a type URL", "lone-surrogate", url);
      const schema = findType(any.typeUrl, reading.options.registry);
      if (!schema) throw reading.error(label, unknownType(any.typeUrl), "invalid-value", url);
      const message = reading.packed(label, open, () =>
        readPayload(payloads, schema, reading, label, name.pos),
      );
      any.value = toBinary(schema, message as Message);
      return any;
    },

    write(any, writing) {
      const typeUrl = writing.wellKnown(any, "Any", "typeUrl");
      const value = writing.wellKnown(any, "Any", "value");
      if (typeof typeUrl !== "string") throw wrongArgument("typeUrl", "a string", typeUrl);
      if (!isBytes(value)) throw wrongArgument("value", "a Uint8Array", value);
      const { encoder } = writing;
      encoder.startObject();
      if (typeUrl !== "" || value.length > 0) {
        const schema = findType(typeUrl, writing.options.registry);
        if (!schema) throw new TypeError(unknownType(typeUrl));
        encoder.writeName(TYPE);
        encoder.writeString(typeUrl);
        const message = unpackMessage(schema, value);
        const special = payloads.special(schema);
        if (special) {
          encoder.writeName("value");
          special.write(message, writing);
        } else {
          payloads.writer(schema).writeFields(message, writing, TYPE);
        }
      }
      encoder.endObject();
    },
  };
}
