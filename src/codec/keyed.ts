// `record` and `map`. Their node is in record.ts, which other codecs use without the code for keys.

import { argumentsOf } from "./arguments.js";
import { type BuiltCodec, type Codec, nodeOf, toCodec } from "./codec.js";
import { keyCodec } from "./keys.js";
import { ValueType } from "./node.js";
import { NOT_PROPERTIES, recordNode } from "./record.js";

/** If the keys are a few constants, an object need not have them all. */
type RecordOf<K extends PropertyKey, V> =
  Record<never, never> extends Record<K, V> ? Record<K, V> : Partial<Record<K, V>>;

/** An object whose names the codec `key` checks. An integer codec reads its number from each name. */
export function record<K extends string | number | bigint, V>(
  key: Codec<K>,
  value: Codec<V>,
): BuiltCodec<RecordOf<K extends bigint ? string : K, V>>;
/** An object with any names. Of a repeated name the last value counts, as in `parse`. */
export function record<T>(value: Codec<T>): BuiltCodec<Record<string, T>>;
export function record(...args: unknown[]): Codec<unknown> {
  const [first, second] = argumentsOf("record", args, 2);
  if (second === undefined) return toCodec(recordNode(nodeOf(first, "value")));
  const key = nodeOf(first, "key");
  const value = nodeOf(second, "value");
  const objects = ValueType.Date | ValueType.Bytes | ValueType.Object | ValueType.RawNumber;
  const keys = keyCodec(key);
  if (!key.startsLazily && key.domain().types & objects) {
    throw new TypeError(NOT_PROPERTIES);
  }
  return toCodec(recordNode(value, keys));
}

/** A `Map`, as an object, in the order of the document. The codec `key` reads and writes each name. */
export function map<K, V>(key: Codec<K>, value: Codec<V>): BuiltCodec<Map<K, V>>;
export function map(...args: unknown[]): Codec<unknown> {
  const [key, value] = argumentsOf("map", args, 2);
  const keys = keyCodec(nodeOf(key, "key"));
  return toCodec(recordNode(nodeOf(value, "value"), keys, "map"));
}
