import { checkArguments } from "../arguments.js";
import { type BuiltCodec, type Codec, nodeOf, toCodec } from "../codec.js";
import { keyCodec } from "./keys.js";
import { recordNode } from "./record-node.js";

/** A `Map`, as an object, in the order of the document. The codec `key` reads and writes each name. */
export function map<K, V>(key: Codec<K>, value: Codec<V>): BuiltCodec<Map<K, V>> {
  checkArguments("map", arguments, 2);
  const keys = keyCodec(nodeOf(key, "key"));
  return toCodec(recordNode(nodeOf(value, "value"), keys, "map"));
}
