import {
  type DescExtension,
  type DescMessage,
  getExtension,
  type Message,
} from "@bufbuild/protobuf";
import { wrongArgument } from "../arguments.js";
import type { EncodedText } from "../index.js";
import type { Codec } from "./codec.js";
import { type FieldPlan, Form, labelOf } from "./field.js";
import type { Fields } from "./reading.js";
import { isInt32 } from "./scalars.js";
import { Shapes } from "./shapes.js";
import type { Writing } from "./writing.js";

/** Writes messages of a type whose JSON form is an object of its fields. */
export class MessageWriter {
  private readonly typeName: string;
  private readonly shapes: Shapes;
  private readonly required: FieldPlan[];

  constructor(
    private readonly schema: DescMessage,
    fields: FieldPlan[],
    private readonly codecOf: (extension: DescExtension) => Codec,
  ) {
    this.typeName = schema.typeName;
    this.shapes = new Shapes(fields);
    this.required = fields.filter(({ required }) => required);
  }

  /** Writes the members of a message into an object that is open. */
  writeFields(value: unknown, writing: Writing): void {
    const message = (value ?? {}) as Fields;
    const names = Object.keys(message);
    const properties = Object.values(message);
    const fields = this.shapes.fieldsOf(names);
    const { typeName } = this;
    // The type's name is nearly always the first property, which spares looking it up.
    if (properties[0] !== typeName && message.$typeName !== typeName) {
      throw wrongArgument("value", `a message with the $typeName ${typeName}`, value);
    }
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
    for (const { localName, label } of this.required) {
      if (Object.hasOwn(message, localName) && message[localName] !== undefined) continue;
      writing.culprit = label;
      throw new TypeError("the required field is not set");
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
