import type { DescMessage, MessageShape } from "@bufbuild/protobuf";
import { splitOptions, withDefaults, wrongArgument } from "../core/arguments.js";
import type { OwnBytes } from "../core/bytes/byte.js";
import {
  type Decoder,
  type DecoderOptions,
  Encoder,
  type EncoderOptions,
  type Input,
} from "../core/index.js";
import { ENCODER_DEFAULTS } from "../core/internal.js";
import { extendTrace } from "../core/trace.js";
import { readDocument, requireValue, splitDecoderOptions } from "../shared/reading/document.js";
import { borrowEncoder } from "../shared/writing/borrow-encoder.js";
import type { Put } from "../shared/writing/direct-writer.js";
import { refusalCausedBy } from "../shared/writing/write-errors.js";
import { messageMapping } from "./choose-mapping.js";
import type { Mapping } from "./mapping.js";
import { READ_DEFAULTS, type ReadOptions, WRITE_DEFAULTS, type WriteOptions } from "./options.js";
import { MessageInput } from "./reading/message-input.js";
import { MessageOutput } from "./writing/message-output.js";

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
  const mapping = mappingOf(schema);
  const settings = checkRegistry(withDefaults(READ_DEFAULTS, options));
  requireValue(decoder);
  const input = new MessageInput(decoder, settings);
  try {
    return mapping.read(input.next(), input, schema.typeName) as MessageShape<D>;
  } catch (error) {
    // Reading recurses, so the trace of an error in a deep message ends before the caller.
    throw extendTrace(error, readMessage);
  } finally {
    input.catchUp();
  }
}

/**
 * Writes a message as canonical ProtoJSON in UTF-8.
 * @throws {TypeError | RangeError} for a value that has no JSON form, with its field and its pointer.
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
  write(schema, message, encoder, options);
}

function write(
  schema: DescMessage,
  message: unknown,
  encoder: Encoder,
  options?: WriteOptions,
): void {
  const mapping = mappingOf(schema);
  const settings = checkRegistry(withDefaults(WRITE_DEFAULTS, options));
  const out = new MessageOutput(encoder, settings);
  let isInOrder = false;
  const put: Put = (_, at, value, depth) => {
    isInOrder = true;
    return mapping.put(out, at, value, depth);
  };
  try {
    out.writeOrRefuse(put, message, "");
  } catch (error) {
    throw out.errorFor(out.about(schema.typeName, isInOrder ? error : refusalCausedBy(error)));
  }
}

function mappingOf(schema: DescMessage): Mapping {
  if (schema?.kind !== "message") throw wrongArgument("schema", "a message descriptor", schema);
  return messageMapping(schema);
}

function checkRegistry<T extends ReadOptions>(settings: T): T {
  const { registry } = settings;
  if (registry !== undefined && typeof registry?.getMessage !== "function") {
    throw wrongArgument("registry", "a Registry", registry);
  }
  return settings;
}
