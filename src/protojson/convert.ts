import type { DescMessage, MessageShape } from "@bufbuild/protobuf";
import { splitOptions, withDefaults, wrongArgument } from "../arguments.js";
import { ENCODER_DEFAULTS } from "../encode/options.js";
import {
  type Decoder,
  type DecoderOptions,
  Encoder,
  type EncoderOptions,
  type Input,
} from "../index.js";
import { borrowEncoder } from "../value/borrow-encoder.js";
import { readDocument, requireValue, splitDecoderOptions } from "../value/document.js";
import type { OwnBytes } from "../wire/byte.js";
import type { Codec } from "./codec.js";
import { messageCodec } from "./plans.js";
import { READ_DEFAULTS, Reading, type ReadOptions } from "./reading.js";
import { WRITE_DEFAULTS, type WriteOptions, Writing } from "./writing.js";

/**
 * Reads an input that holds exactly one message.
 * @throws {JsonError} at the offending token, naming the field.
 */
export function fromJson<D extends DescMessage>(
  schema: D,
  input: Input,
  options?: ReadOptions & DecoderOptions,
): MessageShape<D> {
  const [own, rest] = splitDecoderOptions(input, options, READ_DEFAULTS);
  return readDocument(input, rest, (decoder) => readMessage(schema, decoder, own));
}

/**
 * Reads the next value as a message, wherever in a document the decoder is.
 * @throws {JsonError} at the offending token, naming the field.
 */
export function readMessage<D extends DescMessage>(
  schema: D,
  decoder: Decoder,
  options?: ReadOptions,
): MessageShape<D> {
  const codec = codecOf(schema);
  const reading = new Reading(decoder, checkRegistry(withDefaults(READ_DEFAULTS, options)));
  requireValue(decoder);
  return codec.read(decoder.next(), reading, schema.typeName) as MessageShape<D>;
}

/**
 * Writes a message as canonical ProtoJSON in UTF-8.
 * @throws {TypeError | RangeError} naming a field whose value has no JSON form.
 */
export function toJson<D extends DescMessage>(
  schema: D,
  message: MessageShape<D>,
  options?: WriteOptions & EncoderOptions,
): OwnBytes {
  const [own, rest] = splitOptions(options, WRITE_DEFAULTS, ENCODER_DEFAULTS);
  return borrowEncoder(rest, (encoder) => write(schema, message, encoder, own)).finish();
}

/** As {@link toJson}, wherever in a document the encoder is. A failed call changes nothing. */
export function writeMessage<D extends DescMessage>(
  schema: D,
  message: MessageShape<D>,
  encoder: Encoder,
  options?: WriteOptions,
): void {
  if (!(encoder instanceof Encoder)) throw wrongArgument("encoder", "an Encoder", encoder);
  encoder.atomically(() => write(schema, message, encoder, options));
}

function write(
  schema: DescMessage,
  message: unknown,
  encoder: Encoder,
  options?: WriteOptions,
): void {
  const codec = codecOf(schema);
  const writing = new Writing(encoder, checkRegistry(withDefaults(WRITE_DEFAULTS, options)));
  try {
    codec.write(message, writing);
  } catch (cause) {
    const type = [TypeError, RangeError].find((candidate) => cause instanceof candidate);
    if (type === undefined || writing.getterFailed) throw cause;
    throw new type(`${writing.culprit ?? schema.typeName}: ${(cause as Error).message}`, { cause });
  }
}

function codecOf(schema: DescMessage): Codec {
  if (schema?.kind !== "message") throw wrongArgument("schema", "a message descriptor", schema);
  return messageCodec(schema);
}

function checkRegistry<T extends ReadOptions>(settings: T): T {
  const { registry } = settings;
  if (registry !== undefined && typeof registry?.getMessage !== "function") {
    throw wrongArgument("registry", "a Registry", registry);
  }
  return settings;
}
