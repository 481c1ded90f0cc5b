// Reading the elements of an array codec, as tokens and from the tape.

import type { Token } from "../../core/index.js";
import { Entry, entryAfter, lastEntryOf } from "../../core/internal.js";
import { Kind } from "../../core/kind.js";
import type { ArrayShape, Node } from "../node.js";
import { KeyTable } from "../reading/key-table.js";
import { arrayLength, MISS, miss, type TapeReader } from "../reading/tape-reader.js";
import { PENDING, type ReadTask, type TokenReader } from "../reading/token-reader.js";
import { type NumberRule, takeNumber } from "../scalars/number-rule.js";
import { counted, repeatOf } from "../wording.js";

/** The node of the element at an index, if the array may have one there. */
export function itemAt({ prefix, rest }: ArrayShape, index: number): Node | undefined {
  return index < prefix.length ? prefix[index] : rest;
}

export function mostItems({ prefix, rest, maxItems }: ArrayShape): number {
  return rest ? maxItems : Math.min(maxItems, prefix.length);
}

/** Says how many elements an array should have had, given that `length` is too few or too many. */
export function expectedCount(shape: ArrayShape, length: number): string {
  const { minItems } = shape;
  const most = mostItems(shape);
  const side = minItems === most ? "" : length < minItems ? "at least " : "at most ";
  return `expected ${side}${counted(length < minItems ? minItems : most, "element")}`;
}

/** Notes an element's identity. If an earlier element had it too, returns the reason to refuse it. */
export function repeatReason(
  seen: KeyTable<number>,
  identity: unknown,
  index: number,
): string | undefined {
  const first = seen.claim(identity, index);
  return first === undefined ? undefined : repeatOf(first);
}

/** Takes an array of any shape, whose length has been checked. */
export function takeArray(from: TapeReader, opener: number, shape: ArrayShape): unknown[] {
  const { identify } = shape;
  const count = arrayLength(from, opener);
  let entry = opener + Entry.Words;
  const values = new Array(count);
  const seen = identify && new KeyTable<number>();
  for (let index = 0; index < count; index++, entry = entryAfter(from.words, entry)) {
    values[index] = (itemAt(shape, index) as Node).take(from, entry);
    if (seen && repeatReason(seen, identify(values[index]), index)) miss();
  }
  return values;
}

/** Reads `count` values, from the entry `first` on. */
export function takeElements(
  from: TapeReader,
  first: number,
  count: number,
  { numberRule, take }: Node,
): unknown[] {
  if (count === 0) return [];
  if (numberRule) return takeNumbers(from, first, count, numberRule);
  const values = new Array(count);
  for (
    let index = 0, entry = first;
    index < count;
    index++, entry = entryAfter(from.words, entry)
  ) {
    values[index] = take(from, entry);
  }
  return values;
}

/** Numbers have a loop of their own, in which the engine keeps them and their array unboxed. */
function takeNumbers(from: TapeReader, first: number, count: number, rule: NumberRule): number[] {
  const values = new Array(count);
  for (let index = 0; index < count; index++) {
    values[index] = takeNumber(from, first + index * Entry.Words, rule);
  }
  return values;
}

/** Reads the rest of an array that is not whole on the tape. Elements that are whole there are taken in batches. */
export function* readElements(reader: TokenReader, opener: Token, shape: ArrayShape): ReadTask {
  const { decoder } = reader;
  const { prefix, rest, minItems, maxItems, identify } = shape;
  const mayBatch = rest !== undefined && !rest.needsDecoder && !identify;
  const seen = identify && new KeyTable<number>();
  const batches: unknown[][] = [];
  let values = emptyFor(rest);
  let count = 0;
  for (; ; count++) {
    // A batch stops short of the element that is one too many, which must be reported.
    const most = count <= maxItems ? maxItems - count : Infinity;
    const batch = mayBatch && count >= prefix.length && takeBatch(reader, rest, most);
    if (batch) {
      batches.push(values, batch);
      values = emptyFor(rest);
      count += batch.length;
    }
    const first = decoder.peek();
    if (first.kind === Kind.ArrayClose) break;
    const item = itemAt(shape, count);
    if (!item || count === maxItems) {
      const reason = `${expectedCount(shape, count + 1)}, found more`;
      reader.refuseSize(item ? opener : first, reason);
      if (!item) reader.survey?.noteIgnored(first);
      if (!item) return reader.passValue(opener);
    }
    const { errorCount } = reader;
    const value = item.read(reader);
    if (item.numberRule) values.push(value);
    else values.push(value === PENDING ? yield value : value);
    if (seen && reader.errorCount === errorCount) {
      const reason = repeatReason(seen, identify(values[count]), count);
      if (reason) reader.refuse(first, reason);
    }
  }
  decoder.next();
  if (count < minItems) reader.refuseSize(opener, `${expectedCount(shape, count)}, found ${count}`);
  return batches.length === 0 ? values : join([...batches, values]);
}

/**
 * V8 learns for each line of code whether its arrays hold only numbers, and then stores those unboxed.
 * So arrays of numbers are made, and filled, by lines that no other array passes.
 */
function emptyFor(item: Node | undefined): unknown[] {
  if (item?.numberRule) return [];
  return [];
}

/** Takes up to `most` of the elements that come next and are whole on the tape, if there are any. */
function takeBatch(reader: TokenReader, item: Node, most: number): unknown[] | undefined {
  const { cursor } = reader.decoder;
  const first = cursor.nextEntry();
  if (first === 0 || !reader.mayAttempt()) return undefined;
  const { words } = cursor.tape();
  const end = cursor.endEntry();
  let count = 0;
  let stop = first;
  for (; stop < end && count < most; count++) {
    const last = lastEntryOf(words, stop);
    if (last === 0) break;
    stop = last + Entry.Words;
  }
  if (count === 0) return undefined;
  const take = (from: TapeReader): unknown[] => takeElements(from, first, count, item);
  const batch = reader.attempt(take, first, stop - Entry.Words);
  if (batch === MISS) return undefined;
  cursor.passItems(stop, count);
  return batch as unknown[];
}

/** How many arrays are joined by one call, whose arguments must fit the call stack. */
const MAX_JOINED = 1024;

function join(arrays: unknown[][]): unknown[] {
  if (arrays.length <= MAX_JOINED) return arrays[0].concat(...arrays.slice(1));
  const groups = Array.from({ length: Math.ceil(arrays.length / MAX_JOINED) }, (_, index) =>
    join(arrays.slice(index * MAX_JOINED, (index + 1) * MAX_JOINED)),
  );
  return join(groups);
}
