import type { Token } from "../decode/token.js";
import { Field, lastEntryOf } from "../internal.js";
import { Kind } from "../kind.js";
import { Byte } from "../wire/byte.js";
import { type Codec, type Infer, nodeOf, nodesOf, toCodec } from "./codec.js";
import { type Compiler, fixedOutline, type HotPaths, makeNode, type Node, Type } from "./node.js";
import { type NumberRule, takeNumber } from "./numbers.js";
import { NESTED, type Reading, type Task } from "./reading.js";
import { after, arrayLength, MISS, miss, type Taking } from "./taking.js";
import { noteStep, Refusal, refuse, type Writing } from "./writing.js";

const outline = /* @__PURE__ */ fixedOutline(Kind.ArrayOpen, Type.Array);

/** An array of any length. */
export function array<T>(item: Codec<T>): Codec<T[]> {
  return toCodec(arrayNode(nodeOf(item, "item")));
}

export function arrayNode(item: Node, compiler?: Compiler): Node {
  const items = [item];
  const plain: HotPaths = {
    take: (from, opener) =>
      takeElements(from, opener + Field.Words, arrayLength(from, opener), item),
    put: (out, at, value, depth) => putElements(out, at, value, depth, items),
  };
  const readRest = (reading: Reading): Task => readElements(reading, item);
  const node: Node = makeNode({
    ...(compiler?.array(item, plain) ?? plain),
    outline,
    needsDecoder: item.needsDecoder,
    remake: (compiler) => arrayNode(compiler.node(item), compiler),
    read: (reading) => reading.container(node, Kind.ArrayOpen, readRest),
  });
  return node;
}

/** Reads `count` values, from the entry `first` on. */
function takeElements(from: Taking, first: number, count: number, { rule, take }: Node): unknown[] {
  if (count === 0) return [];
  if (rule) return takeNumbers(from, first, count, rule);
  const values = new Array(count);
  for (let index = 0, entry = first; index < count; index++, entry = after(from, entry)) {
    values[index] = take(from, entry);
  }
  return values;
}

/** Numbers have a loop of their own, in which the engine keeps them and their array unboxed. */
function takeNumbers(from: Taking, first: number, count: number, rule: NumberRule): number[] {
  const values = new Array(count);
  for (let index = 0; index < count; index++) {
    values[index] = takeNumber(from, first + index * Field.Words, rule);
  }
  return values;
}

/** Reads the rest of an array that is not whole on the tape. The elements that are come in batches. */
function* readElements(reading: Reading, item: Node): Task {
  const { decoder } = reading;
  const batches: unknown[][] = [];
  let values = emptyFor(item);
  for (;;) {
    const batch = item.needsDecoder ? undefined : takeBatch(reading, item);
    if (batch) {
      batches.push(values, batch);
      values = emptyFor(item);
    }
    if (decoder.peek().kind === Kind.ArrayClose) break;
    const value = item.read(reading);
    if (item.rule) values.push(value);
    else values.push(value === NESTED ? yield value : value);
  }
  decoder.next();
  return batches.length === 0 ? values : join([...batches, values]);
}

/** Arrays of numbers are made and filled on lines of their own, or the engine would box the numbers. */
function emptyFor({ rule }: Node): unknown[] {
  if (rule) return [];
  return [];
}

function takeBatch(reading: Reading, item: Node): unknown[] | undefined {
  const { cursor } = reading.decoder;
  const first = cursor.nextEntry();
  if (first === 0) return undefined;
  const { words } = cursor.tape();
  const end = cursor.endEntry();
  let count = 0;
  let stop = first;
  for (; stop < end; count++) {
    const last = lastEntryOf(words, stop);
    if (last === 0) break;
    stop = last + Field.Words;
  }
  if (count === 0) return undefined;
  const batch = reading.attempt((from) => takeElements(from, first, count, item), first);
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

/** Writes each element by the node at its index in `items`, or by the only one. */
function putElements(
  out: Writing,
  start: number,
  values: unknown,
  depth: number,
  items: Node[],
): number {
  if (!Array.isArray(values)) refuse("an array", values);
  out.enter(values, depth);
  const stride = items.length === 1 ? 0 : 1;
  let at = start;
  let index = 0;
  try {
    for (const { length } = values; index < length; index++) {
      at = items[index * stride].put(out, out.separate(at, depth + 1), values[index], depth + 1);
    }
  } catch (error) {
    throw noteStep(out, error, values, index);
  }
  return out.close(start, at, depth, Byte.OpenBracket);
}

/** An array with one element for each of these codecs, and no more. */
export function tuple<const Items extends readonly Codec<unknown>[]>(
  items: Items,
): Codec<{ -readonly [Index in keyof Items]: Infer<Items[Index]> }> {
  return toCodec(tupleNode(nodesOf(items, "items")));
}

function tupleNode(items: Node[]): Node {
  const expected = `expected ${items.length} ${items.length === 1 ? "element" : "elements"}`;
  function* readRest(reading: Reading, opener: Token): Task {
    const { decoder } = reading;
    const values: unknown[] = [];
    for (const item of items) {
      if (decoder.peek().kind === Kind.ArrayClose)
        throw decoder.error(`${expected}, found ${values.length}`, opener);
      const value = item.read(reading);
      values.push(value === NESTED ? yield value : value);
    }
    if (decoder.next() !== Kind.ArrayClose) throw decoder.error(`${expected}, found more`);
    return values;
  }
  const node: Node = makeNode({
    outline,
    needsDecoder: items.some((item) => item.needsDecoder),
    remake: (compiler) => tupleNode(items.map(compiler.node)),
    read: (reading) => reading.container(node, Kind.ArrayOpen, readRest),
    take(from, opener) {
      if (arrayLength(from, opener) !== items.length) miss();
      const values = new Array(items.length);
      for (let index = 0, entry = opener + Field.Words; index < items.length; index++) {
        values[index] = items[index].take(from, entry);
        entry = after(from, entry);
      }
      return values;
    },
    put(out, at, value, depth) {
      if (Array.isArray(value) && value.length !== items.length) {
        throw new Refusal(TypeError, `${expected}, got ${value.length}`);
      }
      return putElements(out, at, value, depth, items);
    },
  });
  return node;
}
