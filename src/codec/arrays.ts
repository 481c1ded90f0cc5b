import type { Token } from "../decode/token.js";
import { Field, Head } from "../internal.js";
import { Kind } from "../kind.js";
import { Byte } from "../wire/byte.js";
import { type Codec, type Infer, nodeOf, nodesOf, toCodec } from "./codec.js";
import {
  type Compiler,
  fixedOutline,
  type HotPaths,
  makeNode,
  type Node,
  type Take,
  Type,
} from "./node.js";
import { type NumberRule, takeNumber } from "./numbers.js";
import { NESTED, type Reading, type Task } from "./reading.js";
import { after, arrayLength, headAt, MISS, miss, type Taking } from "./taking.js";
import { noteStep, Refusal, refuse, type Writing } from "./writing.js";

const outline = /* @__PURE__ */ fixedOutline(Kind.ArrayOpen, Type.Array);

/** An array of any length. */
export function array<T>(item: Codec<T>): Codec<T[]> {
  return toCodec(arrayNode(nodeOf(item, "item")));
}

export function arrayNode(item: Node, compiler?: Compiler): Node {
  const { rule } = item;
  const items = [item];
  const plain: HotPaths = {
    take: rule
      ? (from, opener) => takeNumbers(from, opener, rule)
      : (from, opener) => takeElements(from, opener, item.take),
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

function takeElements(from: Taking, opener: number, take: Take): unknown[] {
  const values = new Array(arrayLength(from, opener));
  for (let index = 0, entry = opener + Field.Words; index < values.length; index++) {
    values[index] = take(from, entry);
    entry = after(from, entry);
  }
  return values;
}

/** Numbers have loops of their own, in which the engine keeps them and their arrays unboxed. */
function takeNumbers(from: Taking, opener: number, rule: NumberRule): number[] {
  const values = new Array(arrayLength(from, opener));
  for (let index = 0; index < values.length; index++) {
    values[index] = takeNumber(from, opener + (index + 1) * Field.Words, rule);
  }
  return values;
}

function* readElements(reading: Reading, item: Node): Task {
  const { decoder } = reading;
  const values: unknown[] = [];
  for (;;) {
    if (!item.needsDecoder && decoder.cursor.nextEntry() !== 0)
      takeWholeElements(reading, item, values);
    if (decoder.peek().kind === Kind.ArrayClose) break;
    const value = item.read(reading);
    values.push(value === NESTED ? yield value : value);
  }
  decoder.next();
  return values;
}

/** Of an array that is only partly on the tape, reads the elements that are whole there. */
function takeWholeElements(reading: Reading, { rule, take }: Node, values: unknown[]): void {
  const { cursor } = reading.decoder;
  const { length } = values;
  const end = cursor.endEntry();
  const stop = reading.attempt(
    (from, first) =>
      rule
        ? pushNumbers(from, first, end, rule, values)
        : pushElements(from, first, end, take, values),
    cursor.nextEntry(),
  );
  if (stop === MISS) values.length = length;
  else cursor.passItems(stop as number, values.length - length);
}

function pushElements(
  from: Taking,
  first: number,
  end: number,
  take: Take,
  values: unknown[],
): number {
  let entry = first;
  while (entry < end && !(headAt(from, entry) & Head.Closers)) {
    // A container that does not close on the tape links to entry 0.
    const next = after(from, entry);
    if (next <= entry) break;
    values.push(take(from, entry));
    entry = next;
  }
  return entry;
}

function pushNumbers(
  from: Taking,
  first: number,
  end: number,
  rule: NumberRule,
  values: unknown[],
): number {
  let entry = first;
  for (; entry < end && headAt(from, entry) & Head.Number; entry += Field.Words) {
    values.push(takeNumber(from, entry, rule));
  }
  return entry;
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
