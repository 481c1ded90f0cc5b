// Writing the members of a record or a map.

import { describe } from "../../core/arguments.js";
import { Byte } from "../../core/bytes/byte.js";
import { hasMembers, type Members } from "../../shared/members.js";
import { type DeepItem, putDeep } from "../../shared/writing/deep-values.js";
import type { DirectWriter, Put } from "../../shared/writing/direct-writer.js";
import { hasOwnJson, tagOf } from "../../shared/writing/json-form.js";
import { putName } from "../../shared/writing/put-tokens.js";
import { Refusal, refuse } from "../../shared/writing/write-errors.js";
import { type KeyCodec, type Node, ValueType } from "../node.js";
import { KeyTable } from "../reading/key-table.js";
import { tryWriteAside } from "../reading/read-back.js";

export function putRecord(
  out: DirectWriter,
  start: number,
  value: unknown,
  depth: number,
  item: Node,
  keys: KeyCodec | undefined,
): number {
  const members = checkMembers(value);
  if (!keys) return putMembers(out, start, members, depth, item);
  return putItems(
    out,
    start,
    value,
    depth,
    namedItems(out, Object.entries(members), keys, item, false),
  );
}

export function putMap(
  out: DirectWriter,
  start: number,
  value: unknown,
  depth: number,
  item: Node,
  keys: KeyCodec,
): number {
  return putItems(out, start, value, depth, namedItems(out, mapEntries(value), keys, item, true));
}

/** Refuses an object that has a `toJSON`, since writing all its properties would show what that hides. */
export function checkNoToJson(members: Members): Members {
  if (typeof members.toJSON !== "function") return members;
  const reason = "cannot write every property of an object that has toJSON; pass what that returns";
  throw new Refusal(TypeError, reason);
}

function checkMembers(value: unknown): Members {
  return hasMembers(value) ? checkNoToJson(value) : refuseAsObject(value);
}

export function refuseAsObject(value: unknown): never {
  // `describe` would call it an object.
  if (Object(value) !== value || !hasOwnJson(value as object)) refuse("an object", value);
  throw new Refusal(
    TypeError,
    "expected an object, got raw JSON, or a wrapper with its own toJSON",
  );
}

function putMembers(
  out: DirectWriter,
  start: number,
  members: Members,
  depth: number,
  item: Node,
): number {
  if (depth >= out.recursionLimit)
    return putDeep(out, start, members, depth, Byte.OpenBrace, itemsOf(out, members, item));
  let at = start;
  for (const name of Object.keys(members)) {
    try {
      const value = members[name];
      if (value === undefined && omitsUndefined(out, item)) continue;
      at = item.put(out, putName(out, at, name, depth + 1), value, depth + 1, name);
    } catch (error) {
      throw out.noteStep(error, members, name);
    }
  }
  return out.close(start, at, depth, Byte.OpenBrace);
}

function* itemsOf(out: DirectWriter, members: Members, item: Node): Generator<DeepItem> {
  for (const key of Object.keys(members)) {
    const value = members[key];
    if (value !== undefined || !omitsUndefined(out, item)) yield { key, value, put: item.put };
  }
}

/** A member that is `undefined` is left out, unless its codec writes that value, as a `transform` may. */
function omitsUndefined(out: DirectWriter, item: Node): boolean {
  const isOpaque = (item.domain().types & ValueType.Opaque) !== 0;
  return !isOpaque || tryWriteAside(out, item, undefined) === undefined;
}

function mapEntries(value: unknown): Iterable<[unknown, unknown]> {
  return tagOf(value) === "Map" ? (value as Map<unknown, unknown>) : refuse("a Map", value);
}

function* namedItems(
  out: DirectWriter,
  entries: Iterable<[unknown, unknown]>,
  keys: KeyCodec,
  node: Node,
  isMap: boolean,
): Generator<DeepItem> {
  const { put } = node;
  const names = new KeyTable<true>();
  for (const [key, value] of entries) {
    if (value === undefined && omitsUndefined(out, node)) continue;
    const item = namedItem(out, keys, key, value, put, !isMap);
    const name = item.key as string;
    // A reader would keep only the last of two members with one name.
    yield names.claim(name, true) && item.put === put
      ? failingItem(name, new Refusal(TypeError, `two keys have the name ${describe(name)}`))
      : item;
  }
}

/**
 * The member for a key and its value. If the key is refused, writing that member throws the refusal.
 * @param isProperty Whether `key` is the property of a record, which stands for the key.
 */
export function namedItem(
  out: DirectWriter,
  keys: KeyCodec,
  key: unknown,
  value: unknown,
  put: Put,
  isProperty: boolean = false,
): DeepItem {
  try {
    return { key: keys.nameOf(out, isProperty ? keys.keyOf(key as string, out) : key), value, put };
  } catch (error) {
    return failingItem(typeof key === "string" ? key : describe(key), error);
  }
}

/** A member that cannot be written. As an item, its error gets a pointer that ends with `name`. */
export function failingItem(name: string, error: unknown): DeepItem {
  const put = (): never => {
    throw error;
  };
  return { key: name, value: undefined, put };
}

/** Writes an object from its members, at any depth. */
function putItems(
  out: DirectWriter,
  start: number,
  object: unknown,
  depth: number,
  items: Generator<DeepItem>,
): number {
  if (depth >= out.recursionLimit) return putDeep(out, start, object, depth, Byte.OpenBrace, items);
  let at = start;
  for (const { key, value, put } of items) {
    try {
      at = put(out, putName(out, at, key as string, depth + 1), value, depth + 1, key as string);
    } catch (error) {
      throw out.noteStep(error, object, key);
    }
  }
  return out.close(start, at, depth, Byte.OpenBrace);
}
