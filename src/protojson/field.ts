import { type DescExtension, type DescField, ScalarType } from "@bufbuild/protobuf";
import { Decoder, stringify, type Token } from "../index.js";
import type { Codec } from "./codec.js";
import type { Fields } from "./reading.js";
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
  NotEmpty,
  HasKeys,
  NotZero,
  NotPositiveZero,
}

/** A name as a token, which an encoder copies faster than it escapes a string. */
function nameToken(name: string): Token {
  const decoder = new Decoder(stringify({ [name]: 0 }));
  decoder.read();
  return decoder.read();
}

function presenceTest(field: DescField): [Test, zero?: unknown] {
  if (field.oneof) return [Test.Case];
  if (field.presence !== (Presence.Implicit as number)) return [Test.Own];
  if (field.fieldKind === "map") return [Test.HasKeys];
  if (field.fieldKind === "enum") return [Test.NotZero, field.enum.values[0].number];
  if (field.fieldKind !== "scalar") return [Test.NotEmpty];
  if (field.scalar === ScalarType.STRING || field.scalar === ScalarType.BYTES)
    return [Test.NotEmpty];
  if (field.scalar === ScalarType.BOOL) return [Test.NotZero, false];
  if (field.scalar === ScalarType.FLOAT || field.scalar === ScalarType.DOUBLE)
    return [Test.NotPositiveZero];
  return [Test.NotZero, field.longAsString ? "0" : 0n];
}

export function labelOf(field: DescField | DescExtension): string {
  return field.kind === "field" ? `${field.parent.typeName}.${field.name}` : field.typeName;
}

/** All that reading and writing one field takes, worked out once. */
export class FieldPlan {
  readonly label: string;
  readonly localName: string;
  /** The property that holds the oneof, if the field is in one. */
  readonly oneof: string | undefined;
  readonly required: boolean;
  readonly jsonName: Token;
  readonly protoName: Token;
  private readonly test: Test;
  private readonly zero: unknown;

  constructor(
    field: DescField,
    readonly index: number,
    readonly codec: Codec,
  ) {
    this.label = labelOf(field);
    this.localName = field.localName;
    this.oneof = field.oneof?.localName;
    this.required = field.presence === (Presence.Required as number);
    this.jsonName = nameToken(field.jsonName);
    this.protoName = nameToken(field.name);
    [this.test, this.zero] = presenceTest(field);
  }

  /** The value to write, or `undefined` if the field is to be left out. */
  valueIn(message: Fields, alwaysEmitImplicit: boolean): unknown {
    const { test, localName } = this;
    // The prototype of a message holds the defaults of fields that are not set.
    if (test === Test.Own)
      return Object.hasOwn(message, localName) ? message[localName] : undefined;
    if (test === Test.Case) {
      const choice = message[this.oneof as string] as Fields | undefined;
      return choice?.case === localName ? choice.value : undefined;
    }
    const value = message[localName];
    return alwaysEmitImplicit || value === undefined || !this.isDefault(value) ? value : undefined;
  }

  private isDefault(value: unknown): boolean {
    const { test } = this;
    if (test === Test.NotZero) return value === this.zero || value === 0;
    if (test === Test.NotEmpty) return (value as unknown[] | null)?.length === 0;
    if (test === Test.NotPositiveZero) return Object.is(value, 0);
    // What is not a plain object goes on to the codec, which refuses it.
    return isFields(value) && Object.keys(value).length === 0;
  }
}
