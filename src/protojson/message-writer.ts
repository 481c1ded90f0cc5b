import type { DescExtension, DescMessage, Message } from "@bufbuild/protobuf";
import { describe } from "../arguments.js";
import type { EncodedText } from "../index.js";
import { unpackExtension } from "./binary.js";
import type { Codec } from "./codec.js";
import { type FieldPlan, Form, labelOf } from "./field.js";
import { FieldFinder } from "./field-finder.js";
import type { Fields } from "./reading.js";
import { isInt32 } from "./scalars.js";
import { Shapes } from "./shapes.js";
import { type Writing, wrongMessage } from "./writing.js";

function nameTaken(name: string, rival: string): TypeError {
  return new TypeError(`its name ${describe(name)} would be read back as ${rival}`);
}

/** Writes messages of a type whose JSON form is an object of its fields. */
export class MessageWriter {
  private readonly typeName: string;
  private readonly shapes: Shapes;
  private readonly required: FieldPlan[];
  private readonly finder: FieldFinder;
  /** The fields with a name that may be read as something else. Few types have any. */
  private readonly doubtful: FieldPlan[];

  constructor(
    private readonly schema: DescMessage,
    fields: FieldPlan[],
    private readonly codecOf: (extension: DescExtension) => Codec,
  ) {
    this.typeName = schema.typeName;
    this.shapes = new Shapes(fields);
    this.required = fields.filter(({ required }) => required);
    this.finder = new FieldFinder(fields);
    this.doubtful = fields.filter((field) =>
      [field.jsonName, field.protoName].some(
        ({ text }) => text === "@type" || this.finder.named(text) !== field,
      ),
    );
  }

  /** Writes the members of a message into an object that is open, and may have a name `taken`. */
  writeFields(value: unknown, writing: Writing, taken?: string): void {
    const message = (value ?? {}) as Fields;
    const names = Object.keys(message);
    const properties = writing.values(message);
    const fields = this.shapes.fieldsOf(names);
    const { typeName } = this;
    // The type's name is nearly always the first property, which spares looking it up.
    const given = names[0] === "$typeName" ? properties[0] : message.$typeName;
    if (given !== typeName) throw wrongMessage(typeName, value);
    if (this.doubtful.length > 0) this.checkNames(message, writing, taken);
    if (this.required.length > 0) this.checkRequired(message, writing);
    const { encoder, options } = writing;
    const { alwaysEmitImplicit, useProtoFieldName, enumAsInteger } = options;
    let index = 0;
    try {
      for (; index < fields.length; index++) {
        const { field, slot } = fields[index];
        const property = properties[slot];
        const { form } = field;
        // The most usual values go past the codecs, and are written in one call with their names.
        // A zero value does not, since it may stand for an unset field.
        let plain: string | number | EncodedText | undefined;
        if (form === Form.List) {
          if (Array.isArray(property) && property.length === 0 && !alwaysEmitImplicit) continue;
        } else if (form === Form.String) {
          if (typeof property === "string" && property !== "") plain = property;
        } else if (form !== Form.Other && isInt32(property) && property !== 0) {
          plain = form === Form.Int32 || enumAsInteger ? property : field.enumNames[property];
        }
        const name = useProtoFieldName ? field.protoName : field.jsonName;
        if (plain !== undefined) {
          name.writeMember(encoder, plain);
          continue;
        }
        const other = field.valueIn(property, alwaysEmitImplicit);
        if (other === undefined) continue;
        name.writeName(encoder);
        field.codec.write(other, writing);
      }
    } catch (error) {
      writing.culprit ??= fields[index].field.label;
      throw error;
    }
    if (options.registry) this.writeExtensions(message as Message, writing);
  }

  private checkRequired(message: Fields, writing: Writing): void {
    for (const field of this.required) {
      if (field.isSetIn(message)) continue;
      writing.culprit = field.label;
      throw new TypeError("the required field is not set");
    }
  }

  /** Refuses to write a field under a name that would not be read back as that field. */
  private checkNames(message: Fields, writing: Writing, taken: string | undefined): void {
    const { alwaysEmitImplicit, useProtoFieldName } = writing.options;
    for (const field of this.doubtful) {
      const { text } = useProtoFieldName ? field.protoName : field.jsonName;
      const rival = text === taken ? "the type of the Any" : this.finder.named(text)?.label;
      const key = field.oneof ?? field.localName;
      if (rival === field.label || !Object.hasOwn(message, key)) continue;
      if (field.valueIn(message[key], alwaysEmitImplicit) === undefined) continue;
      writing.culprit = field.label;
      throw nameTaken(text, rival as string);
    }
  }

  private writeExtensions(message: Message, writing: Writing): void {
    if (message.$unknown === undefined) return;
    for (const number of new Set(message.$unknown.map(({ no }) => no))) {
      const extension = writing.options.registry?.getExtensionFor(this.schema, number);
      if (extension === undefined) continue;
      try {
        const name = `[${extension.typeName}]`;
        const rival = this.finder.named(name);
        if (rival) throw nameTaken(name, rival.label);
        writing.encoder.writeName(name);
        this.codecOf(extension).write(unpackExtension(message, extension), writing);
      } catch (error) {
        writing.culprit ??= labelOf(extension);
        throw error;
      }
    }
  }
}
