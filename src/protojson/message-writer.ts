import type { DescField, DescMessage, Message, Registry } from "@bufbuild/protobuf";
import { describe } from "../arguments.js";
import type { Members } from "../typed/members.js";
import { unpackExtension } from "./binary.js";
import { type CodecOf, fieldsByName, fullName, inNumberOrder } from "./field.js";
import { fieldWriter, type PutField } from "./field-writer.js";
import { asList, type MessageOutput, putName } from "./message-output.js";

function writtenName(out: MessageOutput, field: DescField): string {
  return out.options.useProtoFieldName ? field.name : field.jsonName;
}

function nameTaken(out: MessageOutput, name: string, rival: string): Error {
  return out.refuse(`its name ${describe(name)} would be read back as ${rival}`);
}

/** Writes messages of a type whose JSON form is an object of its fields. */
export class MessageWriter {
  private readonly typeName: string;
  private readonly fields: DescField[];
  private readonly byName: Map<string, DescField>;
  private readonly writers: PutField[];

  /** @param reservedName A name that the object has already: the "@type" of an `Any`. */
  constructor(
    private readonly schema: DescMessage,
    private readonly codecOf: CodecOf,
    private readonly reservedName?: string,
  ) {
    this.typeName = schema.typeName;
    this.fields = inNumberOrder(schema.fields);
    this.byName = fieldsByName(this.fields);
    this.writers = this.fields.map((field) => this.writerOf(field));
  }

  /** Writes the fields of a message as members at `depth`, with no brackets. */
  putMembers(out: MessageOutput, start: number, value: unknown, depth: number): number {
    const message = value as Members;
    if (message?.$typeName !== this.typeName) throw out.wrongMessage(this.typeName, value);
    const { writers } = this;
    let at = start;
    let index = 0;
    try {
      for (; index < writers.length; index++) at = writers[index](out, at, message, depth);
    } catch (error) {
      const field = this.fields[index];
      throw out.within(writtenName(out, field), error, fullName(field));
    }
    const { registry } = out.options;
    if (registry === undefined || message.$unknown === undefined) return at;
    return this.putExtensions(out, at, message.$unknown, depth, registry);
  }

  /** A field that is set is refused if its name would not be read back as that field. */
  private writerOf(field: DescField): PutField {
    const putField = fieldWriter(field, this.codecOf(field).put);
    if (!this.rivalOf(field, field.jsonName) && !this.rivalOf(field, field.name)) return putField;
    return (out, at, message, depth) => {
      const stop = putField(out, at, message, depth);
      const name = writtenName(out, field);
      const rival = this.rivalOf(field, name);
      if (stop > at && rival) throw nameTaken(out, name, rival);
      return stop;
    };
  }

  /** What a name of a field is read as, if that is not the field. */
  private rivalOf(field: DescField, name: string): string | undefined {
    if (name === this.reservedName) return "the type of the Any";
    const owner = this.byName.get(name) as DescField;
    return owner === field ? undefined : fullName(owner);
  }

  /** protobuf-es holds extensions among a message's unknown fields, in binary form. */
  private putExtensions(
    out: MessageOutput,
    start: number,
    unknownFields: unknown,
    depth: number,
    registry: Registry,
  ): number {
    // With a copy, no getter runs in protobuf-es, where its error would be taken for bad bytes.
    const $unknown = Array.from(asList(out, unknownFields), (field) => ({ ...(field as Members) }));
    const message = { $typeName: this.typeName, $unknown } as unknown as Message;
    let at = start;
    for (const number of new Set($unknown.map(({ no }) => no))) {
      const extension = registry.getExtensionFor(this.schema, number as number);
      if (extension === undefined) continue;
      const name = `[${extension.typeName}]`;
      try {
        const rival = this.byName.get(name);
        if (rival) throw nameTaken(out, name, fullName(rival));
        const value = unpackExtension(out, message, extension);
        at = this.codecOf(extension).put(out, putName(out, at, name, depth), value, depth);
      } catch (error) {
        throw out.within(name, error, fullName(extension));
      }
    }
    return at;
  }
}
