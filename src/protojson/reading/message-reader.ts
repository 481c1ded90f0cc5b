import {
  type DescExtension,
  type DescField,
  type DescMessage,
  type Message,
  setExtension,
} from "@bufbuild/protobuf";
import { describe } from "../../core/arguments.js";
import { Kind } from "../../core/kind.js";
import { advice } from "../../core/reason.js";
import { MemberFinder } from "../../shared/reading/member-finder.js";
import {
  fieldsByName,
  fullName,
  inNumberOrder,
  isRequired,
  type MappingOf,
  TYPE_MEMBER,
} from "../field.js";
import { MessageBuilder } from "./message-builder.js";
import type { MessageInput, MissingField, ReadMapped } from "./message-input.js";

interface ValueReader {
  readonly label: string;
  readonly read: ReadMapped;
  readonly takesNull: boolean;
}

interface FieldReader extends ValueReader {
  readonly field: DescField;
  /** The index of the property that holds it, which the fields of a oneof share. */
  readonly property: number;
  readonly isChoice: boolean;
}

/** The extensions read so far in one object, with their values. */
type Extensions = Map<DescExtension, unknown>;

/** Reads a member's value. Returns `undefined` if that leaves the field unset. */
function readValue(input: MessageInput, { read, takesNull, label }: ValueReader): unknown {
  const kind = input.next();
  return kind === Kind.Null && !takesNull ? undefined : read(kind, input, label);
}

function readChoice(input: MessageInput, reader: FieldReader, values: unknown[]): unknown {
  const { field, label, property } = reader;
  const rival = values[property] as { case: string } | undefined;
  const name = rival && input.token();
  const value = readValue(input, reader);
  if (value === undefined) return undefined;
  if (rival === undefined) return { case: field.localName, value };
  const reason = `the oneof ${field.oneof?.localName} is already set to ${rival.case}`;
  throw input.error(label, reason, "invalid-value", name);
}

function duplicate(input: MessageInput, label: string): Error {
  return input.error(label, "the field is given twice", "duplicate-name");
}

/** Reads messages of a type whose JSON form is an object of its fields. */
export class MessageReader {
  private readonly typeName: string;
  private readonly builder: MessageBuilder;
  private readonly finder: MemberFinder;
  /** The field for each name that `finder` knows. */
  private readonly readers: FieldReader[];
  private readonly required: FieldReader[];

  constructor(
    schema: DescMessage,
    private readonly mappingOf: MappingOf,
  ) {
    this.typeName = schema.typeName;
    this.builder = new MessageBuilder(schema);
    const properties = new Map(this.builder.properties.map(({ name }, index) => [name, index]));
    const fields = inNumberOrder(schema.fields);
    const readers = fields.map((field): FieldReader => {
      const { read, takesNull = false } = mappingOf(field);
      const property = properties.get((field.oneof ?? field).localName) as number;
      const isChoice = field.oneof !== undefined;
      return { label: fullName(field), read, takesNull, field, property, isChoice };
    });
    const byField = new Map(readers.map((reader) => [reader.field, reader]));
    const byName = fieldsByName(fields);
    this.finder = new MemberFinder([...byName.keys()]);
    this.readers = Array.from(byName.values(), (field) => byField.get(field) as FieldReader);
    this.required = readers.filter(({ field }) => isRequired(field));
  }

  /** Reads the members of an object. In an `Any`, the name at offset `typeAt` is its "@type". */
  readMembers(input: MessageInput, label: string, typeAt: number): Message {
    const values: unknown[] = new Array(this.builder.properties.length);
    // Fields that were given but left unset, as by `null`. Giving one again is still an error.
    let unset: Set<FieldReader> | undefined;
    let extensions: Extensions | undefined;
    let found = -1;
    input.enter(label);
    while (input.next() === Kind.Name) {
      if (typeAt >= 0 && input.name() === TYPE_MEMBER) {
        if (input.token().pos !== typeAt) throw duplicate(input, TYPE_MEMBER);
        input.skipValue();
        continue;
      }
      found = input.findName(this.finder, found);
      if (found < 0) {
        extensions = this.readOtherMember(input, extensions);
        continue;
      }
      const reader = this.readers[found];
      if (hasValue(reader, values) || unset?.has(reader)) throw duplicate(input, reader.label);
      const value = reader.isChoice ? readChoice(input, reader, values) : readValue(input, reader);
      if (value !== undefined) values[reader.property] = value;
      else unset = (unset ?? new Set()).add(reader);
    }
    input.leave();
    if (input.isForBinary) input.missingField ??= this.firstMissing(input, values);
    const message = this.builder.build(values);
    if (extensions) setExtensions(message, extensions);
    return message;
  }

  private firstMissing(input: MessageInput, values: unknown[]): MissingField | undefined {
    const found = this.required.find((reader) => !hasValue(reader, values));
    return found && { name: found.label, path: [...input.token().path(), found.field.jsonName] };
  }

  /** Reads an extension, or refuses or skips an unknown member. Returns the extensions read so far. */
  private readOtherMember(input: MessageInput, known?: Extensions): Extensions | undefined {
    const name = input.name();
    const extension = this.findExtension(input, name);
    if (extension === undefined) {
      if (!input.options.ignoreUnknownFields) {
        const reason = advice(`unknown field ${describe(name)}`, "ignoreUnknownFields", "skips it");
        throw input.error(this.typeName, reason);
      }
      input.skipValue();
      return known;
    }
    if (known?.has(extension)) throw duplicate(input, name);
    const { read, takesNull = false } = this.mappingOf(extension);
    const reader = { label: fullName(extension), read, takesNull };
    const value = input.readForBinary(reader.label, input.token(), () => readValue(input, reader));
    return (known ?? new Map()).set(extension, value);
  }

  private findExtension(input: MessageInput, name: string): DescExtension | undefined {
    if (!name.startsWith("[") || !name.endsWith("]")) return undefined;
    // The registry may be the caller's own code, which could run another decoder and overwrite the tape.
    input.catchUp();
    const extension = input.options.registry?.getExtension(name.slice(1, -1));
    return extension?.extendee.typeName === this.typeName ? extension : undefined;
  }
}

function hasValue({ property, isChoice, field }: FieldReader, values: unknown[]): boolean {
  const value = values[property];
  return value !== undefined && (!isChoice || (value as { case: string }).case === field.localName);
}

function setExtensions(message: Message, extensions: Extensions): void {
  for (const [extension, value] of extensions)
    if (value !== undefined) setExtension(message, extension, value as never);
}
