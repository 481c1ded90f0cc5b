import {
  create,
  type DescMessage,
  type Message,
  type Registry,
  toBinary,
} from "@bufbuild/protobuf";
import { describe, isBytes } from "../../core/arguments.js";
import { Byte } from "../../core/bytes/byte.js";
import { hasLoneSurrogate } from "../../core/bytes/utf8.js";
import type { Decoder, Token } from "../../core/index.js";
import { Kind } from "../../core/kind.js";
import { advice, type Reason } from "../../core/reason.js";
import { putName, putString } from "../../shared/writing/put-tokens.js";
import { Refusal } from "../../shared/writing/write-errors.js";
import { unpackMessage } from "../binary.js";
import { TYPE_MEMBER } from "../field.js";
import type { Mapping } from "../mapping.js";
import type { MessageInput } from "../reading/message-input.js";
import type { MessageReader } from "../reading/message-reader.js";
import { asWellKnown, type MessageOutput, wrongValue } from "../writing/message-output.js";
import type { MessageWriter } from "../writing/message-writer.js";

/** What `Any` needs to know of the type that it holds. */
export interface Payloads {
  /** The mapping of a well-known type with a JSON form of its own, which goes under "value". */
  special(schema: DescMessage): Mapping | undefined;
  mapping(schema: DescMessage): Mapping;
  reader(schema: DescMessage): MessageReader;
  writer(schema: DescMessage): MessageWriter;
}

function findType(url: string, registry: Registry | undefined): DescMessage | undefined {
  return url.includes("/") ? registry?.getMessage(url.slice(url.lastIndexOf("/") + 1)) : undefined;
}

/**
 * Why `findType` found nothing. A registry is not advised if the URL has no type name after a
 * slash, since none could help.
 */
function unknownType(url: string): Reason {
  if (!/\/[^/]+$/.test(url)) {
    return `the type URL ${describe(url)} must end in a slash and a name, as "type.googleapis.com/pkg.Message" does, whatever the registry holds`;
  }
  return advice(`unknown type ${describe(url)}`, "registry", "must have it");
}

/**
 * Looks ahead for the name "@type" and the token after it. Each enclosing `Any` may have looked over
 * the same bytes, so the recursion limit bounds how often they are read.
 */
function lookAheadForType(decoder: Decoder): [name: Token, url: Token] | undefined {
  const clone = decoder.clone();
  for (let name = clone.read(); name.kind === Kind.Name; name = clone.read()) {
    if (name.name() === TYPE_MEMBER) return [name, clone.read()];
    clone.skip();
  }
  return undefined;
}

/** Reads the members of an `Any` that has a well-known type under "value". */
function readSpecial(
  input: MessageInput,
  label: string,
  mapping: Mapping,
  typeAt: number,
): unknown {
  let message: unknown;
  while (input.next() === Kind.Name) {
    const key = input.name();
    const isRepeated =
      key === "value" ? message !== undefined : key === TYPE_MEMBER && input.token().pos !== typeAt;
    if (isRepeated) throw input.error(label, `duplicate field "${key}"`, "duplicate-name");
    if (key === "value") message = mapping.read(input.next(), input, label);
    else if (key === TYPE_MEMBER || input.options.ignoreUnknownFields) input.skipValue();
    else throw input.error(label, `unknown field ${describe(key)}`);
  }
  return message;
}

/** Reads the members of an `Any` as a message of the type that it names. */
function readPayload(
  payloads: Payloads,
  schema: DescMessage,
  input: MessageInput,
  label: string,
  typeAt: number,
): unknown {
  const special = payloads.special(schema);
  if (special) {
    const message = readSpecial(input, label, special, typeAt);
    if (message !== undefined) return message;
    throw input.token().missing("value", `${label}: the field "value" is missing`);
  }
  if (schema.typeName === "google.protobuf.Empty" && !input.options.ignoreUnknownFields) {
    // Some writers, older releases of protobuf-es among them, add `"value": {}` to this type.
    return readSpecial(input, label, payloads.mapping(schema), typeAt) ?? create(schema);
  }
  return payloads.reader(schema).readMembers(input, label, typeAt);
}

/** Writes the message in an `Any` as members at `depth`. */
function putPayload(
  payloads: Payloads,
  schema: DescMessage,
  out: MessageOutput,
  at: number,
  bytes: Uint8Array,
  depth: number,
): number {
  const message = unpackMessage(schema, bytes);
  const special = payloads.special(schema);
  if (!special) return payloads.writer(schema).putMembers(out, at, message, depth);
  try {
    return special.put(out, putName(out, at, "value", depth), message, depth);
  } catch (error) {
    throw out.noteStep(error, bytes, "value");
  }
}

export function anyMapping(payloads: Payloads): Mapping {
  return {
    read(kind, input, label) {
      input.require(kind, Kind.ObjectOpen, label, "an object");
      const decoder = input.catchUp();
      const open = decoder.last();
      const any = { $typeName: "google.protobuf.Any", typeUrl: "", value: new Uint8Array(0) };
      if (decoder.accept(Kind.ObjectClose)) return any;
      const found = lookAheadForType(decoder);
      if (!found)
        throw open.missing(TYPE_MEMBER, `${label}: the field "${TYPE_MEMBER}" is missing`);
      const [name, url] = found;
      if (url.kind !== Kind.String)
        throw input.mismatch(label, "a type URL", "unexpected-kind", url);
      any.typeUrl = url.parsedString();
      if (hasLoneSurrogate(any.typeUrl))
        throw input.mismatch(label, "a type URL", "lone-surrogate", url);
      const schema = findType(any.typeUrl, input.options.registry);
      if (!schema) throw input.error(label, unknownType(any.typeUrl), "invalid-value", url);
      const message = input.readForBinary(label, open, () =>
        readPayload(payloads, schema, input, label, name.pos),
      );
      any.value = toBinary(schema, message as Message);
      return any;
    },

    put(out, start, any, depth) {
      const { typeUrl, value } = asWellKnown(any, "google.protobuf.Any");
      if (typeof typeUrl !== "string") throw wrongValue("a string", typeUrl, TypeError, "typeUrl");
      if (!isBytes(value)) throw wrongValue("a Uint8Array", value);
      out.open(any, depth);
      let at = start;
      if (typeUrl !== "" || value.length > 0) {
        const schema = findType(typeUrl, out.options.registry);
        if (!schema) throw new Refusal(TypeError, unknownType(typeUrl));
        at = putString(out, putName(out, at, TYPE_MEMBER, depth + 1), typeUrl);
        at = putPayload(payloads, schema, out, at, value, depth + 1);
      }
      return out.close(start, at, depth, Byte.OpenBrace);
    },
  };
}
