// The `Codec` that users hold, and its link to the node that does the work.

import { wrongArgument, wrongCall } from "../core/arguments.js";
import type { OwnBytes } from "../core/bytes/byte.js";
import {
  type Decoder,
  type DecoderOptions,
  Encoder,
  type EncoderOptions,
  type Input,
  type Token,
} from "../core/index.js";
import { Size } from "../core/internal.js";
import { readDocument, requireValue } from "../shared/reading/document.js";
import { FIRST_ENTRY, ShortInputs } from "../shared/reading/short-input.js";
import { borrowEncoder } from "../shared/writing/borrow-encoder.js";
import { DirectWriter, type ValueRules } from "../shared/writing/direct-writer.js";
import { mismatch } from "../shared/writing/write-errors.js";
import type { RawNumber } from "../value/raw-number.js";
import type { Node } from "./node.js";
import { MISS, TapeReader } from "./reading/tape-reader.js";
import { type ErrorList, TokenReader } from "./reading/token-reader.js";
import { UserCalls } from "./reading/user-calls.js";
import { customNode, type HandWritten } from "./wrappers/custom-node.js";

/**
 * Reads and writes values of one type. The four functions work unbound. A read error is a `JsonError`
 * at the offending token, and a write error a `TypeError` or `RangeError` with the value's pointer.
 */
export interface Codec<T> {
  /** Reads an input that holds exactly one value. */
  decode(input: Input, options?: DecoderOptions): T;
  /** Writes one value as UTF-8. */
  encode(value: T, options?: EncoderOptions): OwnBytes;
  /** Reads the next value, wherever in a document the decoder is. */
  read(decoder: Decoder): T;
  /** Writes a value wherever in a document the encoder is. A failed call changes nothing. */
  write(encoder: Encoder, value: T): void;
}

/** A value with every part read-only. Writing changes nothing, so it takes these too. */
export type DeepReadonly<T> = T extends Date | Uint8Array | RawNumber | CallableFunction
  ? T
  : T extends ReadonlyMap<infer K, infer V>
    ? ReadonlyMap<DeepReadonly<K>, DeepReadonly<V>>
    : T extends ReadonlySet<infer Item>
      ? ReadonlySet<DeepReadonly<Item>>
      : T extends readonly (infer Item)[]
        ? Item[] extends T
          ? readonly DeepReadonly<Item>[]
          : { readonly [Index in keyof T]: DeepReadonly<T[Index]> }
        : T extends object
          ? { readonly [Key in keyof T]: DeepReadonly<T[Key]> }
          : T;

/**
 * A codec that this package has made, which also writes read-only values. `Codec` itself cannot say
 * that, since a hand-written one may count on the type that it was given.
 */
export interface BuiltCodec<T> extends Codec<T> {
  // TypeScript infers `T` from the last signature, so that one must be the exact one.
  encode(value: DeepReadonly<T>, options?: EncoderOptions): OwnBytes;
  encode(value: T, options?: EncoderOptions): OwnBytes;
  write(encoder: Encoder, value: DeepReadonly<T>): void;
  write(encoder: Encoder, value: T): void;
}

/** The type of a codec's values. */
export type Infer<C> = C extends Codec<infer T> ? T : never;

/** Plain values in a codec are written as by `stringify`, and refused in the words of other codecs. */
const RULES: ValueRules = {
  refuse: (value) =>
    typeof value === "number"
      ? mismatch("a finite number", value, RangeError)
      : mismatch("a JSON value", value),
  replace: undefined,
  names: undefined,
  check: undefined,
};

const nodes = /* @__PURE__ */ new WeakMap<object, Node>();

/** Only a node that has read a whole input has one of these. */
const shortInputsByRoot = /* @__PURE__ */ new WeakMap<Node, ShortInputs>();

function shortInputsOf(root: Node): ShortInputs {
  if (!shortInputsByRoot.has(root)) shortInputsByRoot.set(root, new ShortInputs());
  return shortInputsByRoot.get(root) as ShortInputs;
}

/** Reads an input that holds exactly one value. With no `list`, the first error is thrown. */
export function decodeWith(
  node: Node,
  input: Input,
  options: DecoderOptions | undefined,
  list?: ErrorList,
  shortInputs: ShortInputs = shortInputsOf(node),
): unknown {
  const calls = new UserCalls();
  const mayTake = options === undefined && !node.needsDecoder;
  const tape = mayTake ? shortInputs.load(input) : undefined;
  if (tape) {
    calls.begin(0, Size.Slice);
    const value = new TapeReader(tape, calls, Infinity).attempt(node.take, FIRST_ENTRY, 0);
    if (value !== MISS) return value;
  }
  return readDocument(input, options, (decoder) =>
    readWith(node, new TokenReader(requireNext(decoder), calls, tape ? Size.Slice : -1, list)),
  );
}

function requireNext(decoder: Decoder): Decoder {
  requireValue(decoder);
  return decoder;
}

/** Reads the value that comes next, which starts with `first`. */
export function readWith(
  node: Node,
  reader: TokenReader,
  first: Token = reader.decoder.peek(),
): unknown {
  const { kinds } = node.domain();
  // Checking ahead leaves a value of the wrong kind unread, if the error is thrown.
  return first.kind & kinds ? reader.run(node.read) : reader.refuseKind(first, kinds);
}

export function toCodec<T>(node: Node): BuiltCodec<T> {
  let shortInputs: ShortInputs | undefined;
  function decode(input: Input, options?: DecoderOptions): T {
    shortInputs ??= shortInputsOf(node);
    return decodeWith(node, input, options, undefined, shortInputs) as T;
  }
  function read(decoder: Decoder): T {
    return readWith(
      node,
      new TokenReader(requireNext(decoder), new UserCalls(), -1, undefined),
    ) as T;
  }
  function write(encoder: Encoder, value: unknown): void {
    if (!(encoder instanceof Encoder)) throw wrongArgument("encoder", "an Encoder", encoder);
    new DirectWriter(encoder, RULES).write(node.put, value);
  }
  const codec: BuiltCodec<T> = {
    decode,
    encode: (value: unknown, options?: EncoderOptions) =>
      borrowEncoder(options, (encoder) => write(encoder, value)).finish(),
    read,
    write,
  };
  nodes.set(codec, node);
  return codec;
}

/** The node behind a codec. Any other object that can read and write counts as hand-written. */
export function nodeOf(codec: unknown, name: string): Node {
  const node = nodes.get(codec as object);
  if (node) return node;
  const { read, write } = Object(codec) as Partial<HandWritten<unknown>>;
  if (typeof read === "function" && typeof write === "function") {
    return customNode(codec as HandWritten<unknown>);
  }
  const hint = "; optional, withDefault and renamed go only directly in an object";
  const { message } = wrongArgument(name, "a codec", codec);
  throw wrongCall(Object.hasOwn(Object(codec), "presence") ? message + hint : message);
}

/** The nodes behind a list of codecs. */
export function nodesOf(codecs: unknown, name: string): Node[] {
  if (!Array.isArray(codecs)) throw wrongArgument(name, "an array of codecs", codecs);
  return Array.from(codecs, (codec, index) => nodeOf(codec, `${name}[${index}]`));
}
