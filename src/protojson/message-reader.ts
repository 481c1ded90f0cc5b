import {
  type DescExtension,
  type DescMessage,
  type Message,
  setExtension,
} from "@bufbuild/protobuf";
import { describe } from "../arguments.js";
import { Kind } from "../index.js";
import { advice } from "../reason.js";
import { setMember } from "../value/set-member.js";
import { blankMaker } from "./blank.js";
import type { Codec } from "./codec.js";
import { FieldPlan, labelOf } from "./field.js";
import { FieldFinder } from "./field-finder.js";
import type { Fields, Reading } from "./reading.js";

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

/** Reads messages of a type whose JSON form is an object of its fields. */
export class MessageReader {
  private readonly typeName: string;
  private readonly blank: () => Message;
  private readonly finder: FieldFinder;
  private readonly required: FieldPlan[];

  constructor(
    schema: DescMessage,
    fields: FieldPlan[],
    private readonly codecOf: (extension: DescExtension) => Codec,
  ) {
    this.typeName = schema.typeName;
    this.blank = blankMaker(schema);
    this.finder = new FieldFinder(fields);
    this.required = fields.filter(({ required }) => required);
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
      if (typeAt >= 0 && name === "@type") {
        if (decoder.last().pos !== typeAt) throw duplicate(reading, name);
        decoder.skip();
        continue;
      }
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
        this.skipUnknown(name, reading);
        continue;
      }
      seenLater ??= new Set();
      if (seenLater.has(known)) throw duplicate(reading, field?.label ?? name);
      seenLater.add(known);
      if (known instanceof FieldPlan) this.readField(message, known, reading);
      else this.readExtension(message, known, reading);
    }
    reading.leave();
    if (reading.packing > 0)
      reading.missing ??= this.required.find((field) => !field.isSetIn(message))?.label;
    return message;
  }

  private readField(message: Fields, field: FieldPlan, reading: Reading): void {
    if (field.oneof !== undefined) {
      this.readChoice(message, field, field.oneof, reading);
      return;
    }
    const value = readOptional(field.codec, reading, field.label);
    if (value !== undefined) setMember<unknown>(message, field.localName, value);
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

  private skipUnknown(key: string, reading: Reading): void {
    if (!reading.options.ignoreUnknownFields) {
      const reason = advice(`unknown field ${describe(key)}`, "ignoreUnknownFields", "skips it");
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
    const codec = this.codecOf(extension);
    const value = reading.packed(label, name, () => readOptional(codec, reading, label));
    if (value !== undefined) setExtension(message, extension, value as never);
  }
}
