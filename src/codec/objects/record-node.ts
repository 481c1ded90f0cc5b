// The node of an object whose members all have the same codec.

import { isBytes, wrongCall } from "../../core/arguments.js";
import { Entry, entryAfter, entryName } from "../../core/internal.js";
import { Kind } from "../../core/kind.js";
import type { Members } from "../../shared/members.js";
import { setMember } from "../../shared/reading/set-member.js";
import { fixedDomain, type KeyCodec, makeNode, type Node, ValueType } from "../node.js";
import { KeyTable } from "../reading/key-table.js";
import type { OnName } from "../reading/read-task.js";
import { objectEnd } from "../reading/tape-reader.js";
import { PENDING, type ReadTask, type TokenReader } from "../reading/token-reader.js";
import { putMap, putRecord } from "./write-record.js";

export const NOT_PROPERTIES = "the keys of a record must be strings or numbers; see map";

type Entries = Members | Map<unknown, unknown>;

/** @param kind Whether its values are plain objects or instances of `Map`. A map needs `keys`. */
export function recordNode(item: Node, keys?: KeyCodec, kind: "record" | "map" = "record"): Node {
  const isMap = kind === "map";
  const readRest = (reader: TokenReader): ReadTask => readEntries(reader, item, keys, kind);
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
        if (keys) addEntry(entries, keys, name, keys.take(from, entry), item.take(from, next));
        else setMember(entries as Members, name, item.take(from, next));
      }
      return entries;
    },
    put: isMap
      ? (out, at, value, depth) => putMap(out, at, value, depth, item, keys as KeyCodec)
      : (out, at, value, depth) => putRecord(out, at, value, depth, item, keys),
  });
  return node;
}

/** Reads the members of an open object. */
export function* readEntries(
  reader: TokenReader,
  item: Node,
  keys: KeyCodec | undefined,
  kind: "record" | "map",
  onName?: OnName,
): ReadTask {
  const { decoder, errorCount } = reader;
  const entries = kind === "map" ? new Map() : {};
  while (decoder.next() === Kind.Name) {
    const name = decoder.lastText() as string;
    onName?.(name);
    let key = keys?.read(reader);
    if (key === PENDING) key = yield key;
    let value = item.read(reader);
    if (value === PENDING) value = yield value;
    if (reader.errorCount > errorCount) continue;
    if (keys) addEntry(entries, keys, name, key, value);
    else setMember(entries as Members, name, value);
  }
  return entries;
}

/** Adds a member whose name `keys` has read as `key`. */
export function addEntry(
  entries: Entries,
  keys: KeyCodec,
  name: string,
  key: unknown,
  value: unknown,
): void {
  if (!(entries instanceof Map)) setMember(entries, toProperty(key), value);
  else if (typeof key !== "object" || key === null) entries.set(key, value);
  else entries.set(firstEqualKey(entries, identityOf(keys, name, key), key), value);
}

/** For each map that is being read, its keys that are objects, by what they stand for. */
const objectKeys = /* @__PURE__ */ new WeakMap<object, KeyTable<unknown>>();

/** A `Map` would keep two equal objects as two keys, which could not be written again. */
function firstEqualKey(map: object, identity: unknown, key: object): unknown {
  const known = objectKeys.get(map) ?? new KeyTable();
  objectKeys.set(map, known);
  return known.claim(identity, key) ?? key;
}

/** What a key that is an object stands for. A time and bytes have several spellings, so a name will not do. */
function identityOf({ node }: KeyCodec, name: string, key: object): unknown {
  // A subclass may hold more than its time, such as a zone.
  if (key.constructor === Date) return (key as Date).getTime();
  if (isBytes(key)) return `bytes ${key}`;
  const isTimestamp = node.domain().types === ValueType.Object;
  return isTimestamp ? JSON.stringify(key) : `name ${name}`;
}

export function toProperty(key: unknown): string {
  if (Object(key) !== key) return String(key);
  throw wrongCall(NOT_PROPERTIES);
}
