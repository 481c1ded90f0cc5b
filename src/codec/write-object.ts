// Writing the members of an object codec.

import { Byte } from "../core/bytes/byte.js";
import { putPacked } from "../core/internal.js";
import { hasMembers, type Members } from "../shared/members.js";
import { room } from "../shared/writing/direct-writer.js";
import { prepareMember, putPrepared } from "./any-value.js";
import { type CodecWriter, noteStep, putName } from "./codec-writer.js";
import { type Item, putDeep } from "./deep-values.js";
import type { ResolvedField, Shape } from "./node.js";
import { OMITTED } from "./record.js";
import { isDate } from "./string-formats.js";
import { Refusal, refuse } from "./write-errors.js";

/**
 * Whether the fields of an object codec may be read from a value. An `Error` or a `URL` will do. A
 * collection, a `Date` or a promise will not, as its content is not in its properties and would be lost.
 */
export function canHaveFields(value: unknown): value is Members {
  if (hasMembers(value)) return true;
  if (typeof value !== "object" || value === null) return false;
  return !(Symbol.iterator in value || "then" in value || isDate(value));
}

/** Reads a property whose name `Object.prototype` has too. */
export function ownValue(members: Members, key: string): unknown {
  return Object.hasOwn(members, key) ? members[key] : undefined;
}

function fieldValue(members: Members, { key, isInherited }: ResolvedField): unknown {
  return isInherited ? ownValue(members, key) : members[key];
}

export function putObject(
  out: CodecWriter,
  start: number,
  members: unknown,
  depth: number,
  shape: Shape,
): number {
  if (!canHaveFields(members)) refuse("an object", members);
  if (depth >= out.recursionLimit)
    return putDeep(out, start, members, depth, Byte.OpenBrace, itemsOf(members, shape));
  let at = start;
  for (const field of shape.fields) {
    try {
      const value = fieldValue(members, field);
      if (value === undefined && !field.isRequired) continue;
      at = field.node.put(out, putLabel(out, at, field, depth + 1), value, depth + 1);
    } catch (error) {
      throw noteStep(out, error, members, field.name);
    }
  }
  if (shape.unknown === "keep") at = putKept(out, at, members, depth + 1, shape);
  return out.close(start, at, depth, Byte.OpenBrace);
}

/** Writes all that goes before the value of a field at `depth`. */
export function putLabel(
  out: CodecWriter,
  at: number,
  { label, name }: ResolvedField,
  depth: number,
): number {
  if (label === undefined || out.isIndented) return putName(out, at, name, depth);
  return putPacked(room(out, at, label.size), at, label);
}

/** Writes the properties that are not among the fields, as members at `depth`. */
export function putKept(
  out: CodecWriter,
  from: number,
  members: Members,
  depth: number,
  shape: Shape,
): number {
  let at = from;
  for (const name of Object.keys(members)) {
    const item = keptItem(members, name, shape);
    try {
      if (item) at = item.put(out, putName(out, at, name, depth), item.value, depth);
    } catch (error) {
      throw noteStep(out, error, members, name);
    }
  }
  return at;
}

/** How a property is written if it is kept. Nothing is returned for a field, or a value with no JSON. */
function keptItem(members: Members, key: string, shape: Shape): Item | undefined {
  const value = shape.keys.has(key) ? OMITTED : prepareMember(members[key], key);
  if (value === OMITTED) return undefined;
  return { key, value, put: shape.finder.find(key) < 0 ? putPrepared : refuseClash };
}

function refuseClash(): never {
  throw new Refusal(TypeError, "a renamed field has this name");
}

function* itemsOf(members: Members, shape: Shape): Generator<Item> {
  for (const field of shape.fields) {
    const value = fieldValue(members, field);
    if (value !== undefined || field.isRequired)
      yield { key: field.name, value, put: field.node.put };
  }
  if (shape.unknown !== "keep") return;
  for (const name of Object.keys(members)) {
    const item = keptItem(members, name, shape);
    if (item) yield item;
  }
}
