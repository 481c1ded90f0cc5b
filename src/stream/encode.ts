import { wrongArgument } from "../arguments.js";
import { Encoder } from "../encode/encoder.js";
import type { EncoderOptions } from "../encode/options.js";
import { writeWhole } from "../value/write-value.js";

const CHUNK_BYTES = 0x4000;

/**
 * Writes values as one array, or with `multipleValues` as JSON Lines. It takes values only as fast
 * as its chunks are taken. From an async iterable, each value goes out before the next is awaited.
 *
 * @example Readable.from(encodeStream(rows)).pipe(response);
 */
export async function* encodeStream(
  values: Iterable<unknown> | AsyncIterable<unknown>,
  options?: EncoderOptions,
): AsyncGenerator<Uint8Array> {
  const encoder = new Encoder(options);
  const array = !options?.multipleValues;
  let count = 0;
  const write = (value: unknown): void =>
    encoder.atomically(() => writeWhole(encoder, value, array ? count++ : undefined));

  if (array) encoder.startArray();
  if (typeof values !== "object" || values === null) throw notIterable(values);
  if (Symbol.asyncIterator in values) {
    for await (const value of values) {
      write(value);
      yield encoder.take();
    }
  } else if (Symbol.iterator in values) {
    yield* inBatches(values, write, encoder);
  } else {
    throw notIterable(values);
  }
  if (array) encoder.endArray();
  if (encoder.length > 0) yield encoder.take();
}

function* inBatches(
  values: Iterable<unknown>,
  write: (value: unknown) => void,
  encoder: Encoder,
): Generator<Uint8Array> {
  try {
    for (const value of values) {
      write(value);
      if (encoder.length >= CHUNK_BYTES) yield encoder.take();
    }
  } catch (error) {
    // The values before the failure still go out.
    if (encoder.length > 0) yield encoder.take();
    throw error;
  }
}

function notIterable(values: unknown): Error {
  return wrongArgument("values", "an iterable or an async iterable", values);
}
