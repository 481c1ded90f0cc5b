// Writing values that have no schema, as `JSON.stringify` does.

import { Byte } from "../../core/bytes/byte.js";
import { putFloat64, Room } from "../../core/bytes/write-number.js";
import type { Members } from "../members.js";
import { type DeepItem, putDeep } from "./deep-values.js";
import type { DirectWriter, Put, ValueRules } from "./direct-writer.js";
import { hasOwnJson, isAbsent, resolve, unwrap, writeOwnJson } from "./json-form.js";
import {
  putBoolean,
  putName,
  putNonFinite,
  putNull,
  putString,
  putVerbatim,
  room,
} from "./put-tokens.js";
import type { ItemKey } from "./write-errors.js";

/** Writes any value, and refuses one that has no JSON form. */
export const putValue: Put = (out, at, value, depth, key) => {
  const { rules } = out;
  const resolved = rules.replace ? itemOf({ [key]: value }, key, rules) : resolve(value, key);
  if (isAbsent(resolved)) throw rules.refuse(resolved);
  return putResolved(out, at, resolved, depth);
};

/** Writes a value to which `toJSON` has been applied. One with no JSON form becomes `null`. */
export function putResolved(out: DirectWriter, at: number, value: unknown, depth: number): number {
  out.valueDepth = depth;
  return putItem(out, at, value, depth);
}

/** What is written for an item of a container, once `toJSON` and any replacer have had their say. */
function itemOf(container: object, key: ItemKey, rules: ValueRules): unknown {
  const value = resolve((container as Members)[key], key);
  return rules.replace === undefined ? value : rules.replace.call(container, String(key), value);
}

/** As {@link putResolved}, inside a value that is being written. */
export function putItem(out: DirectWriter, at: number, value: unknown, depth: number): number {
  if (typeof value === "string") return putString(out, at, value);
  if (typeof value === "number") {
    if (!Number.isFinite(value)) return putUnusualNumber(out, at, value);
    return putFloat64(room(out, at, Room.Number), at, value);
  }
  if (typeof value === "object" && value !== null) return putObject(out, at, value, depth);
  if (typeof value === "boolean") return putBoolean(out, at, value);
  return typeof value === "bigint" ? putVerbatim(out, at, String(value)) : putNull(out, at);
}

function putUnusualNumber(out: DirectWriter, at: number, value: number): number {
  const stop = putNonFinite(out, at, value, "error");
  if (stop === undefined) throw out.rules.refuse(value);
  return stop;
}

function putObject(out: DirectWriter, at: number, value: object, depth: number): number {
  const isArray = Array.isArray(value);
  if (!isArray && value.constructor !== Object) {
    if (hasOwnJson(value)) return out.lend(at, value, depth, writeOwnJson);
    const inner = unwrap(value, out.rules);
    if (inner !== value) return putItem(out, at, inner, depth);
  }
  if (!isArray) out.rules.check?.(value);
  out.enter(value, depth);
  if (depth >= out.recursionLimit) return putDeepItems(out, at, value, depth);
  return isArray
    ? putElements(out, at, value, depth)
    : putMembers(out, at, value as Members, depth);
}

/** Writes a container that lies at or below the writer's `recursionLimit`. */
export function putDeepItems(out: DirectWriter, at: number, value: object, depth: number): number {
  const opener = Array.isArray(value) ? Byte.OpenBracket : Byte.OpenBrace;
  return putDeep(out, at, value, depth, opener, itemsOf(value, out.rules));
}

function putElements(out: DirectWriter, start: number, array: unknown[], depth: number): number {
  let at = start;
  let index = 0;
  try {
    for (const { length } = array; index < length; index++) {
      const value = resolve(array[index], index);
      at = putItem(out, out.separate(at, depth + 1), value, depth + 1);
    }
  } catch (error) {
    throw out.noteStep(error, array, index);
  }
  return out.close(start, at, depth, Byte.OpenBracket);
}

function putMembers(out: DirectWriter, start: number, members: Members, depth: number): number {
  let at = start;
  let name = "";
  try {
    for (const key in members) {
      // biome-ignore lint/suspicious/noPrototypeBuiltins: in this loop, V8 answers it with no lookup
      if (!Object.prototype.hasOwnProperty.call(members, key)) continue;
      name = key;
      const value = resolve(members[key], key);
      if (!isAbsent(value)) at = putItem(out, putName(out, at, name, depth + 1), value, depth + 1);
    }
  } catch (error) {
    throw out.noteStep(error, members, name);
  }
  return out.close(start, at, depth, Byte.OpenBrace);
}

function* itemsOf(container: object, rules: ValueRules): Generator<DeepItem> {
  if (Array.isArray(container)) {
    for (let key = 0, { length } = container; key < length; key++) {
      yield { key, value: itemOf(container, key, rules), put: putItem };
    }
    return;
  }
  for (const key of rules.names ?? Object.keys(container)) {
    const value = itemOf(container, key, rules);
    if (!isAbsent(value)) yield { key, value, put: putItem };
  }
}
