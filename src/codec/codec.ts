// The `Codec` that users hold, and its link to the node that does the work.

import { wrongArgument } from "../core/arguments.js";
import type { OwnBytes } from "../core/bytes/byte.js";
import {
  type Decoder,
  type DecoderOptions,
  Encoder,
  type EncoderOptions,
  type Input,
} from "../core/index.js";
import { readDocument, requireValue } from "../shared/reading/document.js";
import { FIRST_ENTRY, ShortInputs } from "../shared/reading/short-input.js";
import { borrowEncoder } from "../shared/writing/borrow-encoder.js";
import { DirectWriter, type ValueRules } from "../shared/writing/direct-writer.js";
import { mismatch } from "../shared/writing/write-errors.js";
import { customNode, type HandWritten } from "./custom-node.js";
import type { Node } from "./node.js";
import { MISS, TapeReader } from "./reading/tape-reader.js";
import { TokenReader } from "./reading/token-reader.js";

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

export function toCodec<T>(node: Node): Codec<T> {
  const shortInputs = new ShortInputs();
  function read(decoder: Decoder, failedAttempt?: TapeReader): T {
    requireValue(decoder);
    const reader = new TokenReader(decoder, failedAttempt);
    // Checking ahead leaves a value of the wrong kind unread.
    reader.peek(node.domain().kinds);
    return reader.run(node.read) as T;
  }
  function decode(input: Input, options?: DecoderOptions): T {
    const tape = options === undefined && !node.needsDecoder ? shortInputs.load(input) : undefined;
    const short = tape && new TapeReader(tape, Infinity);
    const value = short ? short.attempt(node.take, FIRST_ENTRY) : MISS;
    if (value !== MISS) return value as T;
    return readDocument(input, options, (decoder) => read(decoder, short));
  }
  function write(encoder: Encoder, value: T): void {
    if (!(encoder instanceof Encoder)) throw wrongArgument("encoder", "an Encoder", encoder);
    new DirectWriter(encoder, RULES).write(node.put, value);
  }
  const codec: Codec<T> = {
    decode,
    encode: (value, options) => borrowEncoder(options, (encoder) => write(encoder, value)).finish(),
    read: (decoder) => read(decoder),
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
  throw new TypeError(Object.hasOwn(Object(codec), "presence") ? message + hint : message);
}

/** The nodes behind a list of codecs. */
export function nodesOf(codecs: unknown, name: string): Node[] {
  if (!Array.isArray(codecs)) throw wrongArgument(name, "an array of codecs", codecs);
  return Array.from(codecs, (codec, index) => nodeOf(codec, `${name}[${index}]`));
}

export function checkFunction<F>(name: string, value: F): F {
  if (typeof value !== "function") throw wrongArgument(name, "a function", value);
  return value;
}
