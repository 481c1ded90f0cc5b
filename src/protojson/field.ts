import { type DescExtension, type DescField, ScalarType } from "@bufbuild/protobuf";
import { scalarZeroValue } from "@bufbuild/protobuf/reflect";
import { isBytes } from "../arguments.js";
import { EncodedText } from "../index.js";
import type { Codec, EnumNames } from "./codec.js";
import type { Fields } from "./reading.js";
import { INT32, STRING } from "./scalars.js";
import { isFields } from "./writing.js";

/** `google.protobuf.FeatureSet.FieldPresence`. */
const enum Presence {
  Implicit = 2,
  Required = 3,
}

/** How to tell whether a field is set. */
const enum Test {
  Own,
  Case,
  HasItems,
  HasBytes,
  HasKeys,
  NotZero,
  NotPositiveZero,
}

/** The kinds of field that a writer has a short way for. */
export const enum Form {
  Other,
  List,
  String,
  Int32,
  Enum,
}

function formOf(test: Test, codec: Codec): Form {
  if (test === Test.HasItems) return Form.List;
  if (test !== Test.Own && test !== Test.NotZero) return Form.Other;
  if (codec === STRING) return Form.String;
  if (codec === INT32) return Form.Int32;
  return codec.enumNames ? Form.Enum : Form.Other;
}

function presenceTest(field: DescField): [Test, zero?: unknown] {
  if (field.oneof) return [Test.Case];
  if (field.presence !== (Presence.Implicit as number)) return [Test.Own];
  if (field.fieldKind === "map") return [Test.HasKeys];
  if (field.fieldKind === "enum") return [Test.NotZero, field.enum.values[0].number];
  if (field.fieldKind !== "scalar") return [Test.HasItems];
  if (field.scalar === ScalarType.BYTES) return [Test.HasBytes];
  if (field.scalar === ScalarType.FLOAT || field.scalar === ScalarType.DOUBLE)
    return [Test.NotPositiveZero];
  return [Test.NotZero, scalarZeroValue(field.scalar, field.longAsString)];
}

export function labelOf(field: DescField | DescExtension): string {
  return field.kind === "field" ? `${field.parent.typeName}.${field.name}` : field.typeName;
}

/** All that reading and writing one field takes, worked out once. */
export class FieldPlan {
  readonly label: string;
  readonly localName: string;
  readonly jsonName: EncodedText;
  readonly protoName: EncodedText;
  /** The property that holds the oneof, if the field is in one. */
  readonly oneof: string | undefined;
  readonly required: boolean;
  readonly form: Form;
  readonly enumNames: EnumNames;
  private readonly test: Test;
  private readonly zero: unknown;

  constructor(
    field: DescField,
    readonly index: number,
    readonly codec: Codec,
  ) {
    this.jsonName = new EncodedText(field.jsonName);
    this.protoName = new EncodedText(field.name);
    this.label = labelOf(field);
    this.localName = field.localName;
    this.oneof = field.oneof?.localName;
    this.required = field.presence === (Presence.Required as number);
    [this.test, this.zero] = presenceTest(field);
    this.form = formOf(this.test, codec);
    this.enumNames = codec.enumNames ?? [];
  }

  /** Whether a field that has presence, and is in no oneof, is set. */
  isSetIn(message: Fields): boolean {
    return Object.hasOwn(message, this.localName) && message[this.localName] !== undefined;
  }

  /** The value to write, given the property that holds the field; `undefined` leaves it out. */
  valueIn(property: unknown, alwaysEmitImplicit: boolean): unknown {
    const { test } = this;
    if (test === Test.Own) return property;
    if (test === Test.HasItems && Array.isArray(property)) {
      return property.length > 0 || alwaysEmitImplicit ? property : undefined;
    }
    return this.otherValueIn(property, alwaysEmitImplicit);
  }

  private otherValueIn(property: unknown, alwaysEmitImplicit: boolean): unknown {
    if (this.test !== Test.Case) {
      return alwaysEmitImplicit || !this.isDefault(property) ? property : undefined;
    }
    const choice = property as Fields | null | undefined;
    return choice?.case === this.localName ? choice.value : undefined;
  }

  private isDefault(value: unknown): boolean {
    const { test } = this;
    if (test === Test.NotZero) return value === this.zero;
    if (test === Test.HasBytes) return isBytes(value) && value.length === 0;
    if (test === Test.NotPositiveZero) return Object.is(value, 0);
    // A value of the wrong type goes on to the codec, which refuses it.
    return test === Test.HasKeys && isFields(value) && Object.keys(value).length === 0;
  }
}
