// Writing the members of an object codec.

import { Byte } from "../../core/bytes/byte.js";
import { hasMembers, type Members } from "../../shared/members.js";
import { type DeepItem, putDeep } from "../../shared/writing/deep-values.js";
import type { DirectWriter } from "../../shared/writing/direct-writer.js";
import { isAbsent, resolve } from "../../shared/writing/json-form.js";
import { putResolved } from "../../shared/writing/plain-values.js";
import { putLabel, putName } from "../../shared/writing/put-tokens.js";
import { Refusal } from "../../shared/writing/write-errors.js";
import { isDate, isWrapper } from "../choices/value-types.js";
import type { ResolvedField, Shape } from "../node.js";
import { DROPPED, nodeToWrite } from "./kept-by-name.js";
import { checkNoToJson, failingItem, namedItem, refuseAsObject } from "./write-record.js";

/**
 * Whether the fields of an object codec may be read from a value. An `Error` or a `URL` will do. A
 * collection, a `Date`, a promise, raw JSON or a boxed primitive will not, as its content would be lost.
 */
export function canHaveFields(value: unknown): value is Members {
  if (hasMembers(value)) return true;
  if (typeof value !== "object" || value === null) return false;
  if (isWrapper(value)) return false;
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
  out: DirectWriter,
  start: number,
  members: unknown,
  depth: number,
  shape: Shape,
): number {
  if (!canHaveFields(members)) refuseAsObject(members);
  if (shape.unknown === "keep") checkNoToJson(members);
  if (depth >= out.recursionLimit)
    return putDeep(out, start, members, depth, Byte.OpenBrace, itemsOf(out, members, shape));
  let at = start;
  for (const field of shape.fields) {
    try {
      const value = fieldValue(members, field);
      if (value === undefined && !field.isRequired) continue;
      at = field.node.put(out, putLabel(out, at, field, depth + 1), value, depth + 1, field.name);
    } catch (error) {
      throw out.noteStep(error, members, field.name);
    }
  }
  if (shape.unknown === "keep") at = putKept(out, at, members, depth + 1, shape);
  return out.close(start, at, depth, Byte.OpenBrace);
}

/** Writes the properties that are not among the fields, as members at `depth`. */
export function putKept(
  out: DirectWriter,
  from: number,
  members: Members,
  depth: number,
  shape: Shape,
): number {
  let at = from;
  for (const name of Object.keys(checkNoToJson(members))) {
    const item = keptItem(out, members, name, shape);
    try {
      if (item) at = item.put(out, putName(out, at, name, depth), item.value, depth, name);
    } catch (error) {
      throw out.noteStep(error, members, name);
    }
  }
  return at;
}

/** How a property is written if it is kept. Nothing is returned for a field, or a value with no JSON. */
function keptItem(
  out: DirectWriter,
  members: Members,
  key: string,
  shape: Shape,
): DeepItem | undefined {
  const { keys, finder, names, byName } = shape;
  if (keys.has(key)) return undefined;
  const rest = byName ? nodeToWrite(key, byName) : shape.rest;
  if (rest === DROPPED) return undefined;
  // A member with no node of its own is written as a plain value, which may turn out to have no JSON.
  const isPlain = !rest || rest.definition.kind === "unknown";
  const value = isPlain ? resolve(members[key], key) : members[key];
  if (isAbsent(value)) return undefined;
  if (finder.find(key) >= 0) {
    return failingItem(key, new Refusal(TypeError, "a renamed field has this name"));
  }
  const put = isPlain ? putResolved : rest.put;
  return names ? namedItem(out, names, key, value, put) : { key, value, put };
}

function* itemsOf(out: DirectWriter, members: Members, shape: Shape): Generator<DeepItem> {
  for (const field of shape.fields) {
    const value = fieldValue(members, field);
    if (value !== undefined || field.isRequired)
      yield { key: field.name, value, put: field.node.put };
  }
  if (shape.unknown !== "keep") return;
  for (const name of Object.keys(members)) {
    const item = keptItem(out, members, name, shape);
    if (item) yield item;
  }
}
