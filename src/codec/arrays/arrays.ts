// Arrays and tuples, which are one kind of node.

import { Byte } from "../../core/bytes/byte.js";
import type { Token } from "../../core/index.js";
import { Entry } from "../../core/internal.js";
import { Kind } from "../../core/kind.js";
import { type DeepItem, putDeep } from "../../shared/writing/deep-values.js";
import type { DirectWriter } from "../../shared/writing/direct-writer.js";
import { Refusal, refuse } from "../../shared/writing/write-errors.js";
import { checkArguments, type MapArguments, secondArgument } from "../arguments.js";
import { type ArrayBounds, toArrayBounds } from "../bounds.js";
import { type BuiltCodec, type Codec, type Infer, nodeOf, nodesOf, toCodec } from "../codec.js";
import {
  type ArrayShape,
  type Compiler,
  fixedDomain,
  type HotPaths,
  makeNode,
  type Node,
  ValueType,
} from "../node.js";
import { KeyTable } from "../reading/key-table.js";
import { arrayLength, miss } from "../reading/tape-reader.js";
import type { ReadTask, TokenReader } from "../reading/token-reader.js";
import {
  expectedCount,
  itemAt,
  mostItems,
  readElements,
  repeatReason,
  takeArray,
  takeElements,
} from "./read-array.js";

/** An array of any length, or of one within `minItems` and `maxItems`. */
export function array<T>(
  item: Codec<T>,
  ...rest: [bounds?: ArrayBounds] | MapArguments
): BuiltCodec<T[]> {
  const bounds = secondArgument("array", [item, ...rest]);
  return toCodec(arrayNode({ rest: nodeOf(item, "item"), ...toArrayBounds(bounds) }));
}

/** An array with one element for each of these codecs, and no more. */
export function tuple<const Items extends readonly Codec<unknown>[]>(
  items: Items,
): BuiltCodec<{ -readonly [Index in keyof Items]: Infer<Items[Index]> }> {
  checkArguments("tuple", arguments, 1);
  const prefix = nodesOf(items, "items");
  return toCodec(arrayNode({ prefix, minItems: prefix.length }));
}

export function arrayNode(parts: Partial<ArrayShape>, compiler?: Compiler): Node {
  const { prefix = [], rest, minItems = 0, maxItems = Infinity, identify, writerFor } = parts;
  const shape: ArrayShape = { prefix, rest, minItems, maxItems, identify, writerFor };
  const isUniform = rest !== undefined && prefix.length === 0 && !identify;
  const plain: HotPaths = {
    take: isUniform
      ? (from, opener) => takeElements(from, opener + Entry.Words, arrayLength(from, opener), rest)
      : (from, opener) => takeArray(from, opener, shape),
    put: (out, at, value, depth) => putElements(out, at, value, depth, shape),
  };
  const readRest = (reader: TokenReader, opener: Token): ReadTask =>
    readElements(reader, opener, shape);
  const node: Node = makeNode({
    ...withChecks((isUniform && compiler?.array(rest, plain)) || plain, shape),
    definition: { kind: "array", shape },
    domain: fixedDomain(Kind.ArrayOpen, ValueType.Array),
    needsDecoder: rest?.needsDecoder || prefix.some((item) => item.needsDecoder),
    compileWith: (compiler) =>
      arrayNode(
        { ...shape, prefix: prefix.map(compiler.node), rest: rest && compiler.node(rest) },
        compiler,
      ),
    read: (reader) => reader.readContainer(node, Kind.ArrayOpen, readRest),
  });
  return node;
}

/** Adds what must be checked of a whole array before the loop over its elements, if anything must. */
function withChecks(loops: HotPaths, shape: ArrayShape): HotPaths {
  const { rest, minItems, identify } = shape;
  const most = mostItems(shape);
  if (minItems === 0 && most === Infinity && !identify) return loops;
  const { take, put } = loops;
  return {
    take(from, opener) {
      const length = arrayLength(from, opener);
      return length >= minItems && length <= most ? take(from, opener) : miss();
    },
    put(out, at, values, depth, key) {
      if (!Array.isArray(values)) refuse("an array", values);
      const { length } = values;
      if (length < minItems || length > most) {
        const reason = `${expectedCount(shape, length)}, got ${length}`;
        throw new Refusal(rest ? RangeError : TypeError, reason);
      }
      if (identify) checkDistinct(out, values, identify);
      const writer = rest && shape.writerFor?.(rest, values);
      if (writer) return putElements(out, at, values, depth, { ...shape, rest: writer });
      return put(out, at, values, depth, key);
    },
  };
}

function checkDistinct(
  out: DirectWriter,
  values: unknown[],
  identify: (value: unknown) => unknown,
): void {
  const seen = new KeyTable<number>();
  values.forEach((value, index) => {
    const reason = repeatReason(seen, identify(value), index);
    if (reason) throw out.noteStep(new Refusal(RangeError, reason), values, index);
  });
}

function putElements(
  out: DirectWriter,
  start: number,
  values: unknown,
  depth: number,
  shape: ArrayShape,
): number {
  if (!Array.isArray(values)) refuse("an array", values);
  if (depth >= out.recursionLimit)
    return putDeep(out, start, values, depth, Byte.OpenBracket, itemsOf(values, shape));
  let at = start;
  let index = 0;
  try {
    for (const { length } = values; index < length; index++) {
      const item = itemAt(shape, index) as Node;
      at = item.put(out, out.separate(at, depth + 1), values[index], depth + 1, index);
    }
  } catch (error) {
    throw out.noteStep(error, values, index);
  }
  return out.close(start, at, depth, Byte.OpenBracket);
}

function* itemsOf(values: unknown[], shape: ArrayShape): Generator<DeepItem> {
  for (let key = 0, { length } = values; key < length; key++) {
    yield { key, value: values[key], put: (itemAt(shape, key) as Node).put };
  }
}
