import type { DescField, DescMessage, Message, Registry } from "@bufbuild/protobuf";
import type { Members } from "../../shared/members.js";
import { putName } from "../../shared/writing/put-tokens.js";
import { unpackExtension } from "../binary.js";
import { fieldsByName, fullName, inNumberOrder, type MappingOf } from "../field.js";
import { FieldWriter, nameTaken } from "./field-writer.js";
import { asList, type MessageOutput, wrongMessage } from "./message-output.js";

/** Writes messages of a type whose JSON form is an object of its fields. */
export class MessageWriter {
  private readonly typeName: string;
  private readonly byName: Map<string, DescField>;
  private readonly writers: FieldWriter[];

  /** @param reservedName A name that the object has already: the "@type" of an `Any`. */
  constructor(
    private readonly schema: DescMessage,
    private readonly mappingOf: MappingOf,
    private readonly reservedName?: string,
  ) {
    this.typeName = schema.typeName;
    const fields = inNumberOrder(schema.fields);
    this.byName = fieldsByName(fields);
    this.writers = fields.map(
      (field) => new FieldWriter(field, mappingOf(field).put, (name) => this.rivalOf(field, name)),
    );
  }

  /** Writes the fields of a message as members at `depth`, with no brackets. */
  putMembers(out: MessageOutput, start: number, value: unknown, depth: number): number {
    const message = value as Members;
    if (message?.$typeName !== this.typeName) throw wrongMessage(this.typeName, value);
    const { writers } = this;
    let at = start;
    let index = 0;
    try {
      for (; index < writers.length; index++)
        at = writers[index].putMember(out, at, message, depth);
    } catch (error) {
      const writer = writers[index];
      throw out.about(
        fullName(writer.field),
        out.noteStep(error, message, writer.nameIn(out).name),
      );
    }
    const { registry } = out.options;
    if (registry === undefined || message.$unknown === undefined) return at;
    return this.putExtensions(out, at, message.$unknown, depth, registry);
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
    // protobuf-es is given a copy, so that no getter of the caller's runs inside it. An error from
    // one would be mistaken for malformed binary data.
    const $unknown = Array.from(asList(unknownFields), (field) => ({ ...(field as Members) }));
    const message = { $typeName: this.typeName, $unknown } as unknown as Message;
    let at = start;
    for (const number of new Set($unknown.map(({ no }) => no))) {
      const extension = registry.getExtensionFor(this.schema, number as number);
      if (extension === undefined) continue;
      const name = `[${extension.typeName}]`;
      try {
        const rival = this.byName.get(name);
        if (rival) throw nameTaken(name, fullName(rival));
        const value = unpackExtension(message, extension);
        at = this.mappingOf(extension).put(out, putName(out, at, name, depth), value, depth);
      } catch (error) {
        throw out.about(fullName(extension), out.noteStep(error, message, name));
      }
    }
    return at;
  }
}
