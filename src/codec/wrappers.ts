// The codecs that call a user's functions.
import { VALUE_START } from "../kind.js";
import { type Codec, checkFunction, nodeOf, toCodec } from "./codec.js";
import { customNode, type HandWritten } from "./custom.js";
import { makeNode, type Node, Type } from "./node.js";
import { NESTED, type Reading, type Task } from "./reading.js";
import { noteStep, reasonOf } from "./writing.js";

type Convert = (value: unknown) => unknown;

/**
 * The codec that `make` returns when it is first needed. A recursive codec needs a type annotation.
 *
 * @example const Tree: c.Codec<Tree> = c.object({ children: c.array(c.lazy(() => Tree)) });
 */
export function lazy<T>(make: () => Codec<T>): Codec<T> {
  checkFunction("make", make);
  return toCodec(lazyNode(() => nodeOf(make(), "the result of a lazy codec's function")));
}

function lazyNode(make: () => Node): Node {
  let target: Node | undefined;
  let isResolving = false;
  function resolve(): Node {
    if (target) return target;
    if (isResolving) throw new TypeError("a lazy codec must recur inside an array or an object");
    isResolving = true;
    try {
      const made = make();
      // This comes back here if the codec starts with itself.
      made.outline();
      target = made;
      return made;
    } finally {
      isResolving = false;
    }
  }
  return makeNode({
    isLazy: true,
    outline: () => resolve().outline(),
    remake: (compiler) => lazyNode(() => compiler.node(resolve())),
    read: (reading) => resolve().read(reading),
    take(from, entry) {
      const node = resolve();
      from.checkRun();
      return node.take(from, entry);
    },
    put: (out, at, value, depth) => resolve().put(out, at, value, depth),
  });
}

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
  function* readAndConvert(reading: Reading): Task {
    const first = reading.peek(VALUE_START);
    let value = inner.read(reading);
    if (value === NESTED) value = yield value;
    try {
      return reading.call(decode, value);
    } catch (cause) {
      const error = reading.decoder.error(reasonOf(cause), first);
      throw Object.defineProperty(error, "cause", {
        value: cause,
        writable: true,
        configurable: true,
      });
    }
  }
  return makeNode({
    isLazy: inner.isLazy,
    needsDecoder: inner.needsDecoder,
    outline: () => ({ kinds: inner.outline().kinds, types: Type.Hidden }),
    remake: (compiler) => transformNode(compiler.node(inner), decode, encode),
    read: (reading) => reading.nest(readAndConvert(reading)),
    take: (from, entry) => from.call(decode, inner.take(from, entry)),
    put(out, at, value, depth) {
      let converted: unknown;
      try {
        converted = encode(value);
      } catch (error) {
        throw out.blame(error);
      }
      try {
        return inner.put(out, at, converted, depth);
      } catch (error) {
        throw noteStep(out, error, value);
      }
    },
  });
}

/** A hand-written codec. Each function must read or write exactly one value. */
export function custom<T>(methods: HandWritten<T>): Codec<T> {
  checkFunction("read", methods?.read);
  checkFunction("write", methods.write);
  return toCodec(customNode(methods));
}
