import { Byte } from "../core/bytes/byte.js";
import type { Token } from "../core/index.js";
import { Entry, lastEntryOf } from "../core/internal.js";
import { Kind } from "../core/kind.js";
import { type DeepItem, putDeep } from "../shared/writing/deep-values.js";
import type { DirectWriter } from "../shared/writing/direct-writer.js";
import { Refusal, refuse } from "../shared/writing/write-errors.js";
import { type Codec, type Infer, nodeOf, nodesOf, toCodec } from "./codec.js";
import {
  type Compiler,
  fixedDomain,
  type HotPaths,
  makeNode,
  type Node,
  ValueType,
} from "./node.js";
import { type NumberRule, takeNumber } from "./number-rule.js";
import { arrayLength, entryAfter, MISS, miss, type TapeReader } from "./reading/tape-reader.js";
import { PENDING, type Task, type TokenReader } from "./reading/token-reader.js";

const domain = /* @__PURE__ */ fixedDomain(Kind.ArrayOpen, ValueType.Array);

/** An array of any length. */
export function array<T>(item: Codec<T>): Codec<T[]> {
  return toCodec(arrayNode(nodeOf(item, "item")));
}

export function arrayNode(item: Node, compiler?: Compiler): Node {
  const items = [item];
  const plain: HotPaths = {
    take: (from, opener) =>
      takeElements(from, opener + Entry.Words, arrayLength(from, opener), item),
    put: (out, at, value, depth) => putElements(out, at, value, depth, items),
  };
  const readRest = (reader: TokenReader): Task => readElements(reader, item);
  const node: Node = makeNode({
    ...(compiler?.array(item, plain) ?? plain),
    domain,
    needsDecoder: item.needsDecoder,
    compileWith: (compiler) => arrayNode(compiler.node(item), compiler),
    read: (reader) => reader.readContainer(node, Kind.ArrayOpen, readRest),
  });
  return node;
}

/** Reads `count` values, from the entry `first` on. */
function takeElements(
  from: TapeReader,
  first: number,
  count: number,
  { numberRule, take }: Node,
): unknown[] {
  if (count === 0) return [];
  if (numberRule) return takeNumbers(from, first, count, numberRule);
  const values = new Array(count);
  for (let index = 0, entry = first; index < count; index++, entry = entryAfter(from, entry)) {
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
function* readElements(reader: TokenReader, item: Node): Task {
  const { decoder } = reader;
  const batches: unknown[][] = [];
  let values = emptyFor(item);
  for (;;) {
    const batch = item.needsDecoder ? undefined : takeBatch(reader, item);
    if (batch) {
      batches.push(values, batch);
      values = emptyFor(item);
    }
    if (decoder.peek().kind === Kind.ArrayClose) break;
    const value = item.read(reader);
    if (item.numberRule) values.push(value);
    else values.push(value === PENDING ? yield value : value);
  }
  decoder.next();
  return batches.length === 0 ? values : join([...batches, values]);
}

/**
 * V8 learns for each line of code whether its arrays hold only numbers, and then stores those unboxed.
 * So arrays of numbers are made, and filled, by lines that no other array passes.
 */
function emptyFor({ numberRule }: Node): unknown[] {
  if (numberRule) return [];
  return [];
}

/** Takes the elements that come next and are whole on the tape, if there are any. */
function takeBatch(reader: TokenReader, item: Node): unknown[] | undefined {
  const { cursor } = reader.decoder;
  const first = cursor.nextEntry();
  if (first === 0) return undefined;
  const { words } = cursor.tape();
  const end = cursor.endEntry();
  let count = 0;
  let stop = first;
  for (; stop < end; count++) {
    const last = lastEntryOf(words, stop);
    if (last === 0) break;
    stop = last + Entry.Words;
  }
  if (count === 0) return undefined;
  const batch = reader.attempt((from) => takeElements(from, first, count, item), first);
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
  out: DirectWriter,
  start: number,
  values: unknown,
  depth: number,
  items: Node[],
): number {
  if (!Array.isArray(values)) refuse("an array", values);
  if (depth >= out.recursionLimit)
    return putDeep(out, start, values, depth, Byte.OpenBracket, itemsOf(values, items));
  const stride = items.length === 1 ? 0 : 1;
  let at = start;
  let index = 0;
  try {
    for (const { length } = values; index < length; index++) {
      const value = values[index];
      at = items[index * stride].put(out, out.separate(at, depth + 1), value, depth + 1, index);
    }
  } catch (error) {
    throw out.noteStep(error, values, index);
  }
  return out.close(start, at, depth, Byte.OpenBracket);
}

function* itemsOf(values: unknown[], nodes: Node[]): Generator<DeepItem> {
  for (let key = 0, { length } = values; key < length; key++) {
    yield { key, value: values[key], put: (nodes[key] ?? nodes[0]).put };
  }
}

/** An array with one element for each of these codecs, and no more. */
export function tuple<const Items extends readonly Codec<unknown>[]>(
  items: Items,
): Codec<{ -readonly [Index in keyof Items]: Infer<Items[Index]> }> {
  return toCodec(tupleNode(nodesOf(items, "items")));
}

function tupleNode(items: Node[]): Node {
  const expected = `expected ${items.length} ${items.length === 1 ? "element" : "elements"}`;
  function* readRest(reader: TokenReader, opener: Token): Task {
    const { decoder } = reader;
    const values: unknown[] = [];
    for (const item of items) {
      if (decoder.peek().kind === Kind.ArrayClose)
        throw decoder.error(`${expected}, found ${values.length}`, opener);
      const value = item.read(reader);
      values.push(value === PENDING ? yield value : value);
    }
    if (decoder.next() !== Kind.ArrayClose) throw decoder.error(`${expected}, found more`);
    return values;
  }
  const node: Node = makeNode({
    domain,
    needsDecoder: items.some((item) => item.needsDecoder),
    compileWith: (compiler) => tupleNode(items.map(compiler.node)),
    read: (reader) => reader.readContainer(node, Kind.ArrayOpen, readRest),
    take(from, opener) {
      if (arrayLength(from, opener) !== items.length) miss();
      const values = new Array(items.length);
      for (let index = 0, entry = opener + Entry.Words; index < items.length; index++) {
        values[index] = items[index].take(from, entry);
        entry = entryAfter(from, entry);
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
