import {
  type DescExtension,
  type DescField,
  type DescMessage,
  getExtension,
  type Message,
  setExtension,
} from "@bufbuild/protobuf";
import { describe, wrongArgument } from "../arguments.js";
import { Kind } from "../index.js";
import { blankMaker } from "./blank.js";
import type { Codec } from "./codec.js";
import { FieldPlan, labelOf } from "./field.js";
import { FieldFinder } from "./field-finder.js";
import type { Fields, Reading } from "./reading.js";
import { INT32, isInt32, STRING } from "./scalars.js";
import { Shapes } from "./shapes.js";
import { tokensOf } from "./tokens.js";
import type { Writing } from "./writing.js";

/** Fields up to this index are noted in the bits of a number as they are read. */
const MASK_BITS = 30;

/** Reads a field's value, or returns `undefined` if it leaves the field unset. */
function readOptional(codec: Codec, reading: Reading, label: string): unknown {
  const kind = reading.decoder.next();
  return kind === Kind.Null && !codec.takesNull ? undefined : codec.read(kind, reading, label);
}

function duplicate(reading: Reading, label: string): Error {
  return reading.error(label, "the field is given twice", "duplicate-name");
}

/** The mapping of a message whose JSON form is an object of its fields. */
export class MessagePlan {
  private readonly typeName: string;
  private readonly shapes: Shapes;
  private readonly required: FieldPlan[];
  private readonly blank: () => Message;
  private readonly finder: FieldFinder;

  constructor(
    private readonly schema: DescMessage,
    private readonly codecOf: (field: DescField | DescExtension) => Codec,
  ) {
    this.typeName = schema.typeName;
    this.blank = blankMaker(schema);
    // Fields are written in the order of their numbers.
    const ordered = [...schema.fields].sort((a, b) => a.number - b.number);
    const json = tokensOf(ordered.map(({ jsonName }) => jsonName));
    const proto = tokensOf(ordered.map(({ name }) => name));
    const fields = ordered.map(
      (field, index) =>
        new FieldPlan(field, index, codecOf(field), json[index].name, proto[index].name),
    );
    this.shapes = new Shapes(fields);
    this.required = fields.filter(({ required }) => required);
    this.finder = new FieldFinder(fields);
  }

  /** Reads the members of an object. In an `Any`, the name at offset `typeAt` is its "@type". */
  readFields(reading: Reading, label: string, typeAt: number): Message {
    const { decoder } = reading;
    const message = this.blank();
    let previous = -1;
    let seen = 0;
    let seenLater: Set<unknown> | undefined;
    reading.enter(label);
    while (decoder.next() === Kind.Name) {
      const name = decoder.lastText() as string;
      const field = this.finder.find(name, previous);
      if (field !== undefined) previous = field.index;
      if (field !== undefined && field.index < MASK_BITS) {
        if (seen & (1 << field.index)) throw duplicate(reading, field.label);
        seen |= 1 << field.index;
        this.readField(message, field, reading);
        continue;
      }
      const known = field ?? this.findExtension(name, reading);
      if (known === undefined) {
        this.skipUnknown(name, reading, typeAt);
        continue;
      }
      seenLater ??= new Set();
      if (seenLater.has(known)) throw duplicate(reading, field?.label ?? name);
      seenLater.add(known);
      if (known instanceof FieldPlan) this.readField(message, known, reading);
      else this.readExtension(message, known, reading);
    }
    reading.leave();
    return message;
  }

  /** Writes the members of a message into an object that is open. */
  writeFields(value: unknown, writing: Writing): void {
    const message = value as Fields;
    const properties = Object.values(message ?? {});
    const { typeName } = this;
    // The type's name is nearly always the first property, which spares looking it up.
    if (properties[0] !== typeName && message?.$typeName !== typeName) {
      throw wrongArgument("value", `a message with the $typeName ${typeName}`, value);
    }
    if (this.required.length > 0) this.checkRequired(message, writing);
    const { encoder, options } = writing;
    const { alwaysEmitImplicit, useProtoFieldName } = options;
    const fields = this.shapes.fieldsOf(message);
    let index = 0;
    try {
      for (; index < fields.length; index++) {
        const { field, slot } = fields[index];
        const value = field.valueIn(properties[slot], alwaysEmitImplicit);
        if (value === undefined) continue;
        encoder.writeToken(useProtoFieldName ? field.protoName : field.jsonName);
        // A direct call costs less than one through a codec, and these two types are most fields.
        const { codec } = field;
        if (codec === STRING) encoder.writeString(value as string);
        else if (codec === INT32 && isInt32(value)) encoder.writeInt(value);
        else codec.write(value, writing);
      }
    } catch (error) {
      writing.culprit ??= fields[index].field.label;
      throw error;
    }
    if (options.registry) this.writeExtensions(message as Message, writing);
  }

  private checkRequired(message: Fields, writing: Writing): void {
    for (const { localName, label } of this.required) {
      if (Object.hasOwn(message, localName) && message[localName] !== undefined) continue;
      writing.culprit = label;
      throw new TypeError("the required field is not set");
    }
  }

  private readField(message: Fields, field: FieldPlan, reading: Reading): void {
    if (field.oneof !== undefined) {
      this.readChoice(message, field, field.oneof, reading);
      return;
    }
    const value = readOptional(field.codec, reading, field.label);
    if (value !== undefined) message[field.localName] = value;
  }

  private readChoice(message: Fields, field: FieldPlan, oneof: string, reading: Reading): void {
    const name = reading.decoder.last();
    const value = readOptional(field.codec, reading, field.label);
    if (value === undefined) return;
    const rival = (message[oneof] as Fields).case;
    if (rival !== undefined) {
      const reason = `the oneof ${oneof} is already set to ${rival}`;
      throw reading.error(field.label, reason, "invalid-value", name);
    }
    message[oneof] = { case: field.localName, value };
  }

  private skipUnknown(key: string, reading: Reading, typeAt: number): void {
    if (typeAt >= 0 && key === "@type") {
      if (reading.decoder.last().pos !== typeAt) throw duplicate(reading, key);
    } else if (!reading.options.ignoreUnknownFields) {
      const reason = `unknown field ${describe(key)}; the ignoreUnknownFields option skips it`;
      throw reading.error(this.typeName, reason);
    }
    reading.decoder.skip();
  }

  private findExtension(name: string, { options }: Reading): DescExtension | undefined {
    if (!name.startsWith("[") || !name.endsWith("]")) return undefined;
    const extension = options.registry?.getExtension(name.slice(1, -1));
    return extension?.extendee.typeName === this.typeName ? extension : undefined;
  }

  private readExtension(message: Message, extension: DescExtension, reading: Reading): void {
    const name = reading.decoder.last();
    const label = labelOf(extension);
    const value = readOptional(this.codecOf(extension), reading, label);
    try {
      if (value !== undefined) setExtension(message, extension, value as never);
    } catch (error) {
      // An extension is held in binary form, which insists on required fields.
      throw reading.error(label, (error as Error).message, "invalid-value", name);
    }
  }

  private writeExtensions(message: Message, writing: Writing): void {
    if (message.$unknown === undefined) return;
    for (const number of new Set(message.$unknown.map(({ no }) => no))) {
      const extension = writing.options.registry?.getExtensionFor(this.schema, number);
      if (extension === undefined) continue;
      writing.encoder.writeName(`[${extension.typeName}]`);
      try {
        this.codecOf(extension).write(getExtension(message, extension), writing);
      } catch (error) {
        writing.culprit ??= labelOf(extension);
        throw error;
      }
    }
  }
}
