import { type DescField, ScalarType } from "@bufbuild/protobuf";
import { scalarZeroValue } from "@bufbuild/protobuf/reflect";
import { describe, isBytes } from "../../core/arguments.js";
import { hasMembers, type Members } from "../../shared/members.js";
import { isInherited } from "../../shared/reading/set-member.js";
import { type Label, labelOf, putLabel } from "../../shared/writing/put-tokens.js";
import { Refusal } from "../../shared/writing/write-errors.js";
import { isImplicit, isRequired } from "../field.js";
import type { MessageOutput, PutField } from "./message-output.js";

/**
 * Gives the name of whatever else a member of this name would be read back as, or `undefined` if it
 * is read as the field itself.
 */
type RivalOf = (name: string) => string | undefined;

/** One of the two names of a field. */
interface FieldName extends Label {
  readonly rival: string | undefined;
}

/** The value, besides `undefined`, with which a field counts as unset. */
const enum Default {
  None,
  EmptyList,
  EmptyMap,
  EmptyBytes,
  /** For a float, zero is the default, but -0 is not and must be written. */
  PositiveZero,
  Zero,
}

function defaultOf(field: DescField): Default {
  if (!isImplicit(field)) return Default.None;
  if (field.fieldKind === "list") return Default.EmptyList;
  if (field.fieldKind === "map") return Default.EmptyMap;
  if (field.scalar === ScalarType.BYTES) return Default.EmptyBytes;
  const isFloat = field.scalar === ScalarType.FLOAT || field.scalar === ScalarType.DOUBLE;
  return isFloat ? Default.PositiveZero : Default.Zero;
}

function zeroOf(field: DescField): unknown {
  if (field.fieldKind === "scalar") return scalarZeroValue(field.scalar, field.longAsString);
  return field.enum?.values[0].number;
}

export function nameTaken(name: string, rival: string): Refusal {
  return new Refusal(TypeError, `its name ${describe(name)} would be read back as ${rival}`);
}

/** Writes one field: it finds the value in a message, and hands it to the function for its type. */
export class FieldWriter {
  private readonly jsonName: FieldName;
  private readonly protoName: FieldName;
  /** The property that holds the field, or its oneof. */
  private readonly property: string;
  /** For a field of a oneof, the `case` that selects it. */
  private readonly selector: string | undefined;
  /** Whether the prototype may have that property. In proto2, it holds the default. */
  private readonly mayBeInherited: boolean;
  private readonly mustBeSet: boolean;
  private readonly unsetAt: Default;
  private readonly zero: unknown;

  constructor(
    readonly field: DescField,
    private readonly putValue: PutField,
    rivalOf: RivalOf,
  ) {
    const named = (name: string): FieldName => ({
      name,
      label: labelOf(name),
      rival: rivalOf(name),
    });
    this.jsonName = named(field.jsonName);
    this.protoName = named(field.name);
    this.property = (field.oneof ?? field).localName;
    this.selector = field.oneof && field.localName;
    this.mayBeInherited = !(field.oneof || isImplicit(field)) || isInherited(this.property);
    this.mustBeSet = isRequired(field);
    this.unsetAt = defaultOf(field);
    this.zero = zeroOf(field);
  }

  /** The name that the options choose. */
  nameIn(out: MessageOutput): FieldName {
    return out.options.useProtoFieldName ? this.protoName : this.jsonName;
  }

  /** Writes the field as a member at `depth`. If it is unset, this returns `start`. */
  putMember(out: MessageOutput, start: number, message: Members, depth: number): number {
    const value = this.valueIn(message);
    if (value === undefined) {
      if (this.mustBeSet) throw new Refusal(TypeError, "the required field is not set");
      return start;
    }
    if (this.isDefault(value) && !out.options.alwaysEmitImplicit) return start;
    const chosen = this.nameIn(out);
    if (chosen.rival !== undefined) throw nameTaken(chosen.name, chosen.rival);
    return this.putValue(out, putLabel(out, start, chosen, depth), value, depth);
  }

  private valueIn(message: Members): unknown {
    const { property, selector } = this;
    if (this.mayBeInherited && !Object.hasOwn(message, property)) return undefined;
    const held = message[property] as Members | null | undefined;
    if (selector === undefined) return held;
    return held?.case === selector ? held.value : undefined;
  }

  /** A value of the wrong type is no default. It goes on to the mapping, which refuses it. */
  private isDefault(value: unknown): boolean {
    switch (this.unsetAt) {
      case Default.None:
        return false;
      case Default.EmptyList:
        return Array.isArray(value) && value.length === 0;
      case Default.EmptyMap:
        return hasMembers(value) && Object.keys(value).length === 0;
      case Default.EmptyBytes:
        return isBytes(value) && value.length === 0;
      case Default.PositiveZero:
        return Object.is(value, 0);
      default:
        return value === this.zero;
    }
  }
}
