import { isArrayBuffer, isBytes, wrongArgument, wrongCall } from "../../core/arguments.js";
import type { Input } from "../../core/index.js";
import type { Advance } from "./call-queue.js";
import { hasItems, SourceReader, type SourceResult } from "./source-reader.js";

/** One part of an input. */
export type Chunk = Uint8Array | ArrayBuffer | string;

/** Whole input, a `Response`, a `Blob`, or chunks from any iterable, Node stream or web stream. */
export type Source =
  Input | Iterable<Chunk> | AsyncIterable<Chunk> | ReadableStream<Chunk> | Response | Blob;

/** What chunks are pushed into, such as a `StreamDecoder`. */
interface ChunkReceiver {
  push(chunk: Chunk): void;
  end(): void;
}

/** The chunks of any kind of source. */
export function chunksOf(source: Source): SourceReader {
  return new SourceReader(source, toChunks);
}

/** How a reader advances: each call pushes one more chunk into `receiver`, or ends its input. */
export function pushingInto(receiver: ChunkReceiver, chunks: SourceReader): Advance {
  const receive = ({ done, value }: SourceResult): void =>
    done ? receiver.end() : receiver.push(value as Chunk);
  return () => !chunks.ended && chunks.pull(receive);
}

function toChunks(source: unknown): object {
  if (typeof source === "string" || isBytes(source)) return inPieces(source);
  if (isArrayBuffer(source)) return inPieces(new Uint8Array(source));
  if (hasItems(source)) return source;
  // A `Response` and a `Blob` are recognised by their members, since they may come from another
  // realm or a library.
  const { body, bodyUsed, stream } = Object(source) as Partial<Response & Blob>;
  if (bodyUsed) throw wrongCall("the body of the source has already been read");
  if (bodyUsed === false && body !== undefined) return toChunks(body ?? "");
  if (typeof stream === "function") return toChunks(stream.call(source));
  const expected = "bytes, a string, a stream, a Response, a Blob or an iterable of chunks";
  throw wrongArgument("source", expected, source);
}

const PIECE = 0x1_0000;

/** A decoder copies what is pushed into it, so whole input is pushed a piece at a time. */
function* inPieces(whole: string | Uint8Array): Generator<string | Uint8Array> {
  for (let at = 0; at < whole.length; at += PIECE) {
    yield typeof whole === "string" ? whole.slice(at, at + PIECE) : whole.subarray(at, at + PIECE);
  }
}
