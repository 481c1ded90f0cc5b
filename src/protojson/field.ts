import type { DescExtension, DescField } from "@bufbuild/protobuf";
import type { Mapping } from "./mapping.js";

/** `google.protobuf.FeatureSet.FieldPresence`. */
const enum FieldPresence {
  Implicit = 2,
  Required = 3,
}

/** The member of an `Any` that holds the URL of its type, beside the fields of that type. */
export const TYPE_MEMBER = "@type";

export type MappingOf = (field: DescField | DescExtension) => Mapping;

/** What errors call a field. */
export function fullName(field: DescField | DescExtension): string {
  return field.kind === "field" ? `${field.parent.typeName}.${field.name}` : field.typeName;
}

/** Whether the field counts as unset while it has its default value. */
export function isImplicit(field: DescField): boolean {
  return field.presence === (FieldPresence.Implicit as number);
}

export function isRequired(field: DescField): boolean {
  return field.presence === (FieldPresence.Required as number);
}

/** The fields in the order in which they are written. */
export function inNumberOrder(fields: readonly DescField[]): DescField[] {
  return [...fields].sort((a, b) => a.number - b.number);
}

/**
 * The field that each name is read as. Where names clash, a JSON name wins over a name in the schema,
 * and otherwise the later field wins. The JSON names come first, in the order of `fields`.
 */
export function fieldsByName(fields: readonly DescField[]): Map<string, DescField> {
  const byName = new Map(fields.map((field) => [field.jsonName, field]));
  for (const field of fields) if (!byName.has(field.name)) byName.set(field.name, field);
  return byName;
}
