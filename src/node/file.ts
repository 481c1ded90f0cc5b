import { closeSync, openSync, readSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { splitOptions, wrongArgument } from "../core/arguments.js";
import type { OwnBytes } from "../core/bytes/byte.js";
import { Decoder, type DecoderOptions } from "../core/index.js";
import { DECODER_DEFAULTS } from "../core/internal.js";
import { blocking } from "./blocking.js";

const CHUNK_BYTES = 0x1_0000;

type PathOrDescriptor = string | number;

function toPathOrDescriptor(file: string | URL | number): PathOrDescriptor {
  if (typeof file === "string") return file;
  if (typeof file === "number" && Number.isInteger(file) && file >= 0) return file;
  // A test environment may have a URL class of its own, which neither `instanceof` nor Node knows.
  const href = (file as URL | undefined)?.href;
  if (typeof href === "string") return fileURLToPath(href);
  throw wrongArgument("file", "a path, a file URL or a descriptor", file);
}

/** Reads a file into one reused buffer. It closes only a descriptor that it opened. */
class FileChunks implements IterableIterator<OwnBytes> {
  private readonly buffer = new Uint8Array(CHUNK_BYTES);
  private descriptor: number | undefined = undefined;
  private done = false;

  constructor(readonly file: PathOrDescriptor) {}

  open(): number {
    this.descriptor ??= typeof this.file === "number" ? this.file : openSync(this.file, "r");
    return this.descriptor;
  }

  next(): IteratorResult<OwnBytes> {
    let length = 0;
    try {
      if (!this.done)
        length = blocking(() => readSync(this.open(), this.buffer, 0, CHUNK_BYTES, null));
    } finally {
      if (length === 0) this.return();
    }
    return length === 0 ? this.return() : { done: false, value: this.buffer.subarray(0, length) };
  }

  return(): IteratorResult<OwnBytes> {
    const { descriptor } = this;
    this.done = true;
    this.descriptor = undefined;
    if (descriptor !== undefined && typeof this.file !== "number") closeSync(descriptor);
    return { done: true, value: undefined };
  }

  [Symbol.iterator](): this {
    return this;
  }
}

/**
 * A file's chunks, as input for `selectSync`, `validate` and the like. The file is opened at the
 * first read, and closed at its end, on an error and on `return`. Each chunk is valid until the next
 * is asked for. A descriptor is read from its current position, and left open.
 */
export function readChunks(file: string | URL | number): IterableIterator<OwnBytes> {
  return new FileChunks(toPathOrDescriptor(file));
}

/**
 * A decoder that reads a file in chunks, with `filename` set to its path. It closes what it opened
 * at EOF, on a syntax error and on `close()`. A descriptor is read from its current position, and left
 * open.
 *
 * @throws Node's own error if the file cannot be opened.
 */
export function openFile(file: string | URL | number, options?: DecoderOptions): Decoder {
  const chunks = new FileChunks(toPathOrDescriptor(file));
  const path = typeof chunks.file === "string" ? chunks.file : undefined;
  const [, rest] = splitOptions(options, { filename: undefined }, DECODER_DEFAULTS);
  const decoder = new Decoder(chunks, { ...rest, filename: options?.filename ?? path });
  chunks.open();
  return decoder;
}
