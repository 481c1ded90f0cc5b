// The node of `record` is in record-node.ts, which other codecs use without the code for keys.

import { type MapArguments, secondArgument } from "../arguments.js";
import { type BuiltCodec, type Codec, nodeOf, toCodec } from "../codec.js";
import { ValueType } from "../node.js";
import { keyCodec, keyTypesOf } from "./keys.js";
import { NOT_PROPERTIES, recordNode } from "./record-node.js";

/** If the keys are a few constants, an object need not have them all. */
type RecordOf<K extends PropertyKey, V> =
  Record<never, never> extends Record<K, V> ? Record<K, V> : Partial<Record<K, V>>;

/** A second codec may follow only one that can be a key's. */
type ValueAfter<First> = [First] extends [string | number | bigint] ? Codec<unknown> : never;

/** What `record` gives: with a second codec, the first is that of the keys. */
type RecordFor<First, Rest> = Rest extends [Codec<infer V>]
  ? RecordOf<First extends string | number ? First : string, V>
  : Record<string, First>;

/**
 * An object with any names, as `record(value)`. Of a repeated name the last value counts, as in `parse`.
 * As `record(key, value)`, the codec `key` checks each name, and an integer codec reads its number from it.
 */
export function record<T, Rest extends [value?: ValueAfter<T>] | MapArguments = []>(
  first: Codec<T>,
  ...rest: Rest
): BuiltCodec<RecordFor<T, Rest>> {
  const second = secondArgument("record", [first, ...rest]);
  if (second === undefined) return toCodec(recordNode(nodeOf(first, "value")));
  const key = nodeOf(first, "key");
  const value = nodeOf(second, "value");
  const objects = ValueType.Date | ValueType.Bytes | ValueType.Object | ValueType.RawNumber;
  const keys = keyCodec(key);
  if (!key.startsLazily && keyTypesOf(key) & objects) {
    throw new TypeError(NOT_PROPERTIES);
  }
  return toCodec(recordNode(value, keys));
}
