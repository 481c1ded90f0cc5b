// The codecs that pass another codec's values through a user's function.

import type { JsonError } from "../../core/error.js";
import type { Token } from "../../core/index.js";
import { releaseFrames } from "../../core/retention.js";
import { PatternOverflow } from "../../shared/pattern-overflow.js";
import { type DeepItem, putDeep } from "../../shared/writing/deep-values.js";
import type { Put } from "../../shared/writing/direct-writer.js";
import { Refusal, reasonOf, refusalCausedBy } from "../../shared/writing/write-errors.js";
import { checkArguments, checkFunction, checkString } from "../arguments.js";
import { type BuiltCodec, type Codec, nodeOf, toCodec } from "../codec.js";
import { innerDefinition, makeNode, type Node, ValueType, wrapping } from "../node.js";
import { PENDING, type ReadTask, type TokenReader } from "../reading/token-reader.js";
import { type Action, FailedCall, type Verdict } from "../reading/user-calls.js";

/** The two directions of a `transform`. */
export interface Conversion {
  decode(value: unknown): unknown;
  encode(value: unknown): unknown;
}

/**
 * Another type for a codec's values. What `decode` throws becomes the `cause` of a `JsonError` at the
 * value.
 *
 * @example c.transform(c.string(), { decode: (text) => new URL(text), encode: (url) => url.href })
 */
export function transform<A, B>(
  codec: Codec<A>,
  conversion: { decode: (value: A) => B; encode: (value: B) => A },
): BuiltCodec<B> {
  checkArguments("transform", arguments, 2);
  const decode = checkFunction("decode", conversion?.decode).bind(conversion);
  const encode = checkFunction("encode", conversion?.encode).bind(conversion);
  return toCodec(transformNode(nodeOf(codec, "codec"), { decode, encode }));
}

/** @param kind What its definition calls it. The type of a set's values is known. */
export function transformNode(
  inner: Node,
  conversion: Conversion,
  kind: "transform" | "set" = "transform",
): Node {
  const { decode, encode } = conversion;
  const types = kind === "set" ? ValueType.Set : ValueType.Opaque;
  return makeNode({
    ...wrapping(inner, (other) => transformNode(other, conversion, kind)),
    // Outcomes are remembered by action, so each node needs one of its own.
    ...readingThrough(inner, decode.bind(undefined)),
    definition: { kind, inner },
    domain: () => ({ kinds: inner.domain().kinds, types }),
    put(out, at, value, depth, key) {
      const converted = callInWriting(encode, value);
      if (depth >= out.recursionLimit) {
        const items = [standIn(inner.put, converted, key)];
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

/**
 * The same codec with a further check, which holds in reading and in writing. `test` sees only values
 * that `codec` accepts, and `message` is the reason of the error if it returns false.
 *
 * @example c.refine(c.int(), (count) => count % 2 === 0, "expected an even number")
 */
export function refine<T, Narrow extends T>(
  codec: Codec<T>,
  test: (value: T) => value is Narrow,
  message: string,
): BuiltCodec<Narrow>;
export function refine<T>(
  codec: Codec<T>,
  test: (value: T) => boolean,
  message: string,
): BuiltCodec<T>;
export function refine<T>(
  codec: Codec<T>,
  test: (value: T) => boolean,
  message: string,
): BuiltCodec<T> {
  checkArguments("refine", arguments, 3);
  const inner = nodeOf(codec, "codec");
  const passes = checkFunction("test", test);
  const reason = checkString("message", message);
  return toCodec(
    refineNode(inner, (value) => {
      const verdict: unknown = passes(value as T);
      // A promise is truthy, so it would let every value pass.
      if (typeof (verdict as PromiseLike<unknown>)?.then === "function") {
        throw new TypeError("the test of refine must not be asynchronous");
      }
      return verdict ? undefined : reason;
    }),
  );
}

/** @param check Returns the reason why a value is refused, if it is. */
export function refineNode(
  inner: Node,
  check: (value: unknown) => string | undefined,
  code: Verdict["code"] = "invalid-value",
): Node {
  function checkWritten(value: unknown): void {
    const reason = callInWriting(check, asRead(inner, value));
    if (reason !== undefined) throw new Refusal(RangeError, reason as string);
  }
  function* putThenCheck(item: DeepItem): Generator<DeepItem> {
    yield item;
    checkWritten(item.value);
  }
  return makeNode({
    ...wrapping(inner, (other) => refineNode(other, check, code)),
    ...readingThrough(inner, (value) => {
      const reason = check(value);
      return reason === undefined ? value : new FailedCall(undefined, { reason, code });
    }),
    definition: { kind: "refine", inner },
    domain: inner.domain,
    put(out, at, value, depth, key) {
      if (depth >= out.recursionLimit) {
        const items = putThenCheck(standIn(inner.put, value, key));
        return putDeep(out, at, value, depth, undefined, items);
      }
      const stop = inner.put(out, at, value, depth, key);
      checkWritten(value);
      return stop;
    },
  });
}

/** A value that a node has written, as it will be read: a 32-bit float is rounded. */
function asRead(node: Node, value: unknown): unknown {
  if (typeof value !== "number") return value;
  const definition = innerDefinition(node);
  if (definition.kind === "nullable") return asRead(definition.inner, value);
  return definition.kind === "float" && definition.bits === 32 ? Math.fround(value) : value;
}

/** The item that is written in place of a whole value, whose name or index is `key`. */
export function standIn(put: Put, value: unknown, key: string | number): DeepItem {
  return { key: undefined, value, put: (out, at, _, depth) => put(out, at, value, depth, key) };
}

function callInWriting(action: Action, value: unknown): unknown {
  try {
    return action(value);
  } catch (error) {
    throw error instanceof Refusal ? error : refusalCausedBy(error);
  }
}

/** Reads a value with `inner`, and if that finds no error, passes it through `action`. */
function readingThrough(inner: Node, action: Action): Pick<Node, "read" | "take"> {
  function* readAndApply(reader: TokenReader): ReadTask {
    const first = reader.decoder.peek();
    const { errorCount } = reader;
    let value = inner.read(reader);
    if (value === PENDING) value = yield value;
    if (reader.errorCount > errorCount) return undefined;
    const outcome = reader.call(action, value, first);
    if (!(outcome instanceof FailedCall)) return outcome;
    const { cause, verdict } = outcome;
    if (cause instanceof PatternOverflow) throw reader.limitError(first, cause.message);
    if (verdict?.code === "size") return reader.refuseSize(first, verdict.reason);
    if (verdict) return reader.refuse(first, verdict.reason, verdict.code);
    const makeError = errorCausedBy.bind(undefined, reader.name ?? first, cause);
    return reader.report(makeError);
  }
  return {
    read: (reader) => reader.defer(readAndApply(reader)),
    take: (from, entry) => from.apply(action, inner.take(from, entry), entry),
  };
}

function errorCausedBy(token: Token, cause: unknown): JsonError {
  return Object.defineProperty(token.error("invalid-value", reasonOf(cause)), "cause", {
    value: releaseFrames(cause),
    writable: true,
    configurable: true,
  });
}
