// Repeated fields and maps.

import { describe } from "../../core/arguments.js";
import { Byte } from "../../core/bytes/byte.js";
import { Kind } from "../../core/kind.js";
import type { Members } from "../../shared/members.js";
import { defineMember } from "../../shared/reading/set-member.js";
import { putName } from "../../shared/writing/put-tokens.js";
import type { Mapping } from "../mapping.js";
import type { MessageInput, ReadMapped } from "../reading/message-input.js";
import { asList, asMembers, type MessageOutput, type PutField } from "../writing/message-output.js";
import type { KeyMapping } from "./map-keys.js";

export function readList(
  open: Kind,
  input: MessageInput,
  label: string,
  read: ReadMapped,
): unknown[] {
  input.require(open, Kind.ArrayOpen, label, "an array");
  const list: unknown[] = new Array(input.knownLength());
  let length = 0;
  for (let kind = input.next(); kind !== Kind.ArrayClose; kind = input.next()) {
    const item = read(kind, input, label);
    if (item !== undefined) list[length++] = item;
  }
  if (length < list.length) list.length = length;
  return list;
}

export function putList(
  out: MessageOutput,
  start: number,
  list: unknown,
  depth: number,
  put: PutField,
): number {
  const items = asList(list);
  out.open(items, depth);
  let at = start;
  let index = 0;
  try {
    for (; index < items.length; index++)
      at = put(out, out.separate(at, depth + 1), items[index], depth + 1);
  } catch (error) {
    throw out.noteStep(error, items, index);
  }
  return out.close(start, at, depth, Byte.OpenBracket);
}

export function listMapping({ read, put }: Mapping): Mapping {
  return {
    read: (kind, input, label) => readList(kind, input, label, read),
    put: (out, at, list, depth) => putList(out, at, list, depth, put),
  };
}

/** Reads the members of an object as a map, whose keys must differ. */
export function readMap(
  open: Kind,
  input: MessageInput,
  label: string,
  keys: KeyMapping,
  read: ReadMapped,
): Members {
  input.require(open, Kind.ObjectOpen, label, "an object");
  const map: Members = {};
  while (input.next() === Kind.Name) {
    const key = keys.read(Kind.Name, input, label);
    // `in` is true for a repeated key and for one that `Object.prototype` has. Both are rare, so
    // most keys need only this one lookup.
    const isTaken = key in map;
    if (isTaken && Object.hasOwn(map, key))
      throw input.error(label, `duplicate key ${describe(key)}`, "duplicate-name");
    const value = read(input.next(), input, label);
    if (value === undefined) continue;
    if (isTaken) defineMember<unknown>(map, key, value);
    else map[key] = value;
  }
  return map;
}

export function putMap(
  out: MessageOutput,
  start: number,
  map: unknown,
  depth: number,
  keys: KeyMapping,
  put: PutField,
): number {
  const members = asMembers(map);
  out.open(members, depth);
  let at = start;
  for (const key in members) {
    // biome-ignore lint/suspicious/noPrototypeBuiltins: in this loop, V8 answers it with no lookup
    if (!Object.prototype.hasOwnProperty.call(members, key)) continue;
    try {
      keys.check?.(key);
      at = put(out, putName(out, at, key, depth + 1), members[key], depth + 1);
    } catch (error) {
      throw out.noteStep(error, members, key);
    }
  }
  return out.close(start, at, depth, Byte.OpenBrace);
}

export function mapMapping(keys: KeyMapping, { read, put }: Mapping): Mapping {
  return {
    read: (kind, input, label) => readMap(kind, input, label, keys, read),
    put: (out, at, map, depth) => putMap(out, at, map, depth, keys, put),
  };
}
