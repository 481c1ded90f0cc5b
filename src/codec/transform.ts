import { VALUE_START } from "../core/kind.js";
import { releaseFrames } from "../core/retention.js";
import { putDeep } from "../shared/writing/deep-values.js";
import type { Put } from "../shared/writing/direct-writer.js";
import { reasonOf, refusalCausedBy } from "../shared/writing/write-errors.js";
import { type Codec, checkFunction, nodeOf, toCodec } from "./codec.js";
import { makeNode, type Node, ValueType } from "./node.js";
import { PENDING, type Task, type TokenReader } from "./reading/token-reader.js";

type Convert = (value: unknown) => unknown;

/**
 * Another type for a codec's values, or a further check of them. What `decode` throws becomes the
 * `cause` of a `JsonError` at the value.
 *
 * @example c.transform(c.string(), { decode: (text) => new URL(text), encode: (url) => url.href })
 */
export function transform<A, B>(
  codec: Codec<A>,
  conversion: { decode: (value: A) => B; encode: (value: B) => A },
): Codec<B> {
  const decode = checkFunction("decode", conversion?.decode).bind(conversion) as Convert;
  const encode = checkFunction("encode", conversion.encode).bind(conversion) as Convert;
  return toCodec(transformNode(nodeOf(codec, "codec"), decode, encode));
}

function transformNode(inner: Node, decode: Convert, encode: Convert): Node {
  function* readAndConvert(reader: TokenReader): Task {
    const first = reader.peek(VALUE_START);
    let value = inner.read(reader);
    if (value === PENDING) value = yield value;
    try {
      return reader.call(decode, value);
    } catch (cause) {
      const error = reader.decoder.error(reasonOf(cause), first);
      throw Object.defineProperty(error, "cause", {
        value: releaseFrames(cause),
        writable: true,
        configurable: true,
      });
    }
  }
  return makeNode({
    startsLazily: inner.startsLazily,
    needsDecoder: inner.needsDecoder,
    domain: () => ({ kinds: inner.domain().kinds, types: ValueType.Opaque }),
    compileWith: (compiler) => transformNode(compiler.node(inner), decode, encode),
    read: (reader) => reader.defer(readAndConvert(reader)),
    take: (from, entry) => from.call(decode, inner.take(from, entry)),
    put(out, at, value, depth, key) {
      let converted: unknown;
      try {
        converted = encode(value);
      } catch (error) {
        throw refusalCausedBy(error);
      }
      if (depth >= out.recursionLimit) {
        const put: Put = (_, start) => inner.put(out, start, converted, depth, key);
        const items = [{ key: undefined, value: converted, put }];
        return putDeep(out, at, value, depth, undefined, items.values());
      }
      try {
        return inner.put(out, at, converted, depth, key);
      } catch (error) {
        throw out.noteStep(error, value);
      }
    },
  });
}
