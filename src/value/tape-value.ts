// Plain values straight from the kernel's tape. The tape holds at most 64 levels, which bounds the
// recursion, and no code of the caller's runs here, so the tape stays as it is.

import { MAX_ORDINARY, readExactNumber } from "../core/bytes/read-exact.js";
import { readAscii } from "../core/bytes/read-string.js";
import {
  type Cursor,
  countOf,
  doubleAt,
  Entry,
  entryName,
  entryNumber,
  entryText,
  Head,
  headAt,
  isTrue,
  lastEntryOf,
  linkOf,
  Size,
  startOf,
  stopOf,
  type Tape,
} from "../core/internal.js";
import { defineMember, isInherited } from "../shared/reading/set-member.js";
import { noteWideObject, Wide } from "../shared/reading/wide-objects.js";
import type { JsonObject, JsonValue, NumberMode } from "./options.js";
import { RawNumber } from "./raw-number.js";

/** The largest magnitude that the mode of the present call takes as a `number`. */
let limit = 0;
/** Whether a number was too large for that mode. Its error is left to the reader of tokens. */
let overflowed = false;

function begin(tape: Tape, mode: NumberMode): Tape {
  limit = mode === "auto" ? MAX_ORDINARY : mode === "raw" ? -1 : Infinity;
  overflowed = false;
  return tape;
}

/** The whole value at an entry, or `undefined` if a number in it is too large. */
export function valueAt(tape: Tape, entry: number, mode: NumberMode): JsonValue | undefined {
  const value = buildItem(begin(tape, mode), entry, headAt(tape.words, entry));
  return overflowed ? undefined : value;
}

/** If the value that comes next is whole on the tape, reads it. */
export function takeValue(cursor: Cursor, mode: NumberMode): JsonValue | undefined {
  const entry = cursor.nextEntry();
  if (entry === 0) return undefined;
  const tape = cursor.tape();
  const last = headAt(tape.words, entry) & Head.Name ? 0 : lastEntryOf(tape.words, entry);
  const value = last === 0 ? undefined : valueAt(tape, entry, mode);
  if (value !== undefined) cursor.passItems(last + Entry.Words, 1);
  return value;
}

/** If the container that has just opened is whole on the tape, reads it to its end. */
export function takeContainer(cursor: Cursor, mode: NumberMode): JsonValue | undefined {
  const entry = cursor.wholeContainer();
  if (entry === 0) return undefined;
  const value = valueAt(cursor.tape(), entry, mode);
  if (value !== undefined) cursor.advance(cursor.scanner.level.depth - 1);
  return value;
}

/** Adds the ordinary numbers that come next in an array to a list of `count`, and returns its new count. */
export function takeNumbers(
  cursor: Cursor,
  numbers: number[],
  count: number,
  mode: NumberMode,
): number {
  const { words, doubles } = begin(cursor.tape(), mode);
  const end = cursor.endEntry();
  let entry = cursor.nextEntry();
  let index = count;
  for (; entry < end; entry += Entry.Words) {
    const number = doubleAt(doubles, entry);
    if (!(headAt(words, entry) & Head.Number && Math.abs(number) <= limit)) break;
    numbers[index++] = number;
  }
  cursor.passItems(entry, index - count);
  return index;
}

/** Reads as many whole elements of an open array as the tape has. */
export function takeElements(cursor: Cursor, array: JsonValue[], mode: NumberMode): void {
  const tape = begin(cursor.tape(), mode);
  const { words, doubles } = tape;
  const end = cursor.endEntry();
  const before = array.length;
  let entry = cursor.nextEntry();
  for (; entry < end; entry += Entry.Words) {
    const head = headAt(words, entry);
    const number = doubleAt(doubles, entry);
    if (head & Head.Number && Math.abs(number) <= limit) {
      // With a `push` of their own, numbers stay unboxed.
      array.push(number);
      continue;
    }
    const last = lastEntryOf(words, entry);
    if (last === 0) break;
    const value = buildItem(tape, entry, head);
    if (overflowed) break;
    array.push(value);
    entry = last;
  }
  cursor.passItems(entry, array.length - before);
}

/** Reads as many whole members of an open object as the tape has. */
export function takeMembers(cursor: Cursor, object: JsonObject, mode: NumberMode): void {
  const tape = begin(cursor.tape(), mode);
  cursor.passItems(addMembers(tape, object, cursor.nextEntry(), cursor.endEntry()), 0);
}

function buildItem(tape: Tape, entry: number, head: number): JsonValue {
  if (head & Head.String) return entryText(tape, entry);
  if (head & Head.Number) {
    const value = doubleAt(tape.doubles, entry);
    return Math.abs(value) <= limit ? value : buildUnusualNumber(tape, entry);
  }
  if (head & Head.ObjectOpen) return buildObject(tape, entry);
  if (head & Head.ArrayOpen) return buildArray(tape, entry);
  return head & Head.Null ? null : isTrue(head);
}

function buildUnusualNumber(tape: Tape, entry: number): JsonValue {
  const start = startOf(tape.words, entry);
  const stop = stopOf(tape.words, entry);
  if (limit < 0) return new RawNumber(readAscii(tape, start, stop));
  const number = entryNumber(tape, entry);
  if (Math.abs(number) <= limit) return number;
  const exact = readExactNumber(tape, start, stop, number);
  overflowed ||= exact === undefined;
  return exact ?? null;
}

function buildObject(tape: Tape, opener: number): JsonObject {
  const object: JsonObject = {};
  addMembers(tape, object, opener + Entry.Words, linkOf(tape.words, opener));
  return object;
}

/** For each name with an id, the last run in which it was found not to be inherited. */
const assignableIn = /* @__PURE__ */ new Float64Array(Size.Names);

/** Adds whole members from `first` on, and returns the entry after them. */
function addMembers(tape: Tape, object: JsonObject, first: number, end: number): number {
  const { words, run } = tape;
  let entry = first;
  let count = 0;
  let hash = 0;
  while (entry + Entry.Words < end && headAt(words, entry) & Head.Name) {
    const head = headAt(words, entry + Entry.Words);
    const last = lastEntryOf(words, entry + Entry.Words);
    if (last === 0) break;
    const value = buildItem(tape, entry + Entry.Words, head);
    if (overflowed) break;
    const name = entryName(tape, entry);
    const id = linkOf(words, entry);
    if (assignableIn[id] === run || !isInherited(name)) {
      if (id !== 0) assignableIn[id] = run;
      object[name] = value;
    } else {
      defineMember(object, name, value);
    }
    entry = last + Entry.Words;
    count++;
    hash = Math.imul(hash + id, 0x9e3779b1);
  }
  if (count >= Wide.MinMembers && count <= Wide.MaxMembers) noteWideObject(object, hash);
  return entry;
}

function buildArray(tape: Tape, opener: number): JsonValue[] {
  const { words } = tape;
  const count = countOf(words, opener);
  if (count === 0) return [];
  let entry = opener + Entry.Words;
  const numbers = headAt(words, entry) & Head.Number && buildNumbers(tape, entry, count);
  if (numbers) return numbers;
  const array: JsonValue[] = new Array(count);
  for (let index = 0; index < count; index++, entry += Entry.Words) {
    const head = headAt(words, entry);
    array[index] = buildItem(tape, entry, head);
    entry = lastEntryOf(words, entry);
  }
  return array;
}

/** An array of nothing but ordinary numbers, which the engine can store unboxed. */
function buildNumbers(tape: Tape, first: number, count: number): number[] | undefined {
  const { words, doubles } = tape;
  const array: number[] = new Array(count);
  for (let index = 0, entry = first; index < count; index++, entry += Entry.Words) {
    const value = doubleAt(doubles, entry);
    if (!(headAt(words, entry) & Head.Number && Math.abs(value) <= limit)) return undefined;
    array[index] = value;
  }
  return array;
}
