// The node of an object whose members all have the same codec.

import { describe, isBytes } from "../../core/arguments.js";
import { Byte } from "../../core/bytes/byte.js";
import { Entry, entryAfter, entryName } from "../../core/internal.js";
import { Kind } from "../../core/kind.js";
import { hasMembers, type Members } from "../../shared/members.js";
import { setMember } from "../../shared/reading/set-member.js";
import { type DeepItem, putDeep } from "../../shared/writing/deep-values.js";
import type { DirectWriter, Put } from "../../shared/writing/direct-writer.js";
import { hasOwnJson, tagOf } from "../../shared/writing/json-form.js";
import { putName } from "../../shared/writing/put-tokens.js";
import { Refusal, refuse } from "../../shared/writing/write-errors.js";
import { isDate } from "../choices/value-types.js";
import { fixedDomain, type KeyCodec, makeNode, type Node, ValueType } from "../node.js";
import { KeyTable } from "../reading/key-table.js";
import { roundTrip } from "../reading/read-back.js";
import { objectEnd } from "../reading/tape-reader.js";
import { PENDING, type ReadTask, type TokenReader } from "../reading/token-reader.js";

export const NOT_PROPERTIES = "the keys of a record must be strings or numbers; see map";

type Entries = Members | Map<unknown, unknown>;

/** @param kind Whether its values are plain objects or instances of `Map`. A map needs `keys`. */
export function recordNode(item: Node, keys?: KeyCodec, kind: "record" | "map" = "record"): Node {
  const isMap = kind === "map";
  function add(entries: Entries, name: string, key: unknown, value: unknown): void {
    if (isMap) setEntry(entries as Map<unknown, unknown>, name, key, value);
    else setMember(entries as Members, keys ? toProperty(key) : name, value);
  }
  function* readRest(reader: TokenReader): ReadTask {
    const { decoder, errorCount } = reader;
    const entries = isMap ? new Map() : {};
    while (decoder.next() === Kind.Name) {
      const name = decoder.lastText() as string;
      let key = keys?.read(reader);
      if (key === PENDING) key = yield key;
      let value = item.read(reader);
      if (value === PENDING) value = yield value;
      if (reader.errorCount === errorCount) add(entries, name, key, value);
    }
    return entries;
  }
  const node: Node = makeNode({
    definition: { kind, key: keys?.node, value: item },
    domain: fixedDomain(Kind.ObjectOpen, isMap ? ValueType.Map : ValueType.Object),
    needsDecoder: item.needsDecoder || keys?.needsDecoder,
    compileWith: (compiler) => recordNode(compiler.node(item), keys, kind),
    read: (reader) => reader.readContainer(node, Kind.ObjectOpen, readRest),
    take(from, opener) {
      const end = objectEnd(from, opener);
      const entries = isMap ? new Map() : {};
      for (
        let entry = opener + Entry.Words;
        entry < end;
        entry = entryAfter(from.words, entry + Entry.Words)
      ) {
        const next = entry + Entry.Words;
        const name = entryName(from.tape, entry);
        // The usual record is spared the call of `add`.
        if (keys) add(entries, name, keys.take(from, entry), item.take(from, next));
        else setMember(entries as Members, name, item.take(from, next));
      }
      return entries;
    },
    put(out, start, value, depth) {
      if (!keys) return putMembers(out, start, checkMembers(value), depth, item);
      const entries = isMap ? mapEntries(value) : Object.entries(checkMembers(value));
      return putItems(out, start, value, depth, namedItems(out, entries, keys, item, isMap));
    },
  });
  return node;
}

/** For each map that is being read, its keys that are objects, by what they stand for. */
const objectKeys = /* @__PURE__ */ new WeakMap<object, KeyTable<unknown>>();

/** A `Map` would keep two equal objects as two keys, which could not be written again. */
function setEntry(map: Map<unknown, unknown>, name: string, key: unknown, value: unknown): void {
  if (typeof key !== "object" || key === null) return void map.set(key, value);
  const known = objectKeys.get(map) ?? new KeyTable();
  objectKeys.set(map, known);
  // A time and bytes have several spellings.
  const identity = isDate(key) ? key.getTime() : isBytes(key) ? `bytes ${key}` : `name ${name}`;
  map.set(known.claim(identity, key) ?? key, value);
}

function toProperty(key: unknown): string {
  if (Object(key) !== key) return String(key);
  throw new TypeError(NOT_PROPERTIES);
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

/** A member that is `undefined` is left out, unless that is a value which its codec writes and reads. */
function omitsUndefined(out: DirectWriter, item: Node): boolean {
  if (!(item.domain().types & ValueType.Opaque)) return true;
  const again = roundTrip(out, item, undefined);
  return again === undefined || again.value !== undefined;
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
