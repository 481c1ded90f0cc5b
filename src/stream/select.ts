import { splitOptions, wrongArgument } from "../arguments.js";
import { Decoder } from "../decode/decoder.js";
import type { DecoderOptions } from "../decode/options.js";
import { StreamDecoder } from "../decode/stream-decoder.js";
import type { Input } from "../input/open.js";
import type { Path } from "../path.js";
import { Pattern } from "./pattern.js";
import { type Match, Selection } from "./selection.js";
import { withShortcut } from "./shortcut.js";
import { ChunkSource, type Source } from "./source.js";

/**
 * Yields the values that the paths match, in the order in which they start. The rest is checked and
 * never held. The source is read only as fast as matches are taken, and is released on `break`, on
 * an error and on abort.
 *
 * @example
 * for await (const { decoder } of select(response.body, ["items.*.id"])) {
 *   console.log(decoder.read().int(64));
 * }
 */
export function select(
  source: Source,
  paths: readonly Path[],
  options?: DecoderOptions & { signal?: AbortSignal | undefined },
): AsyncGenerator<Match> {
  const current: Current = {};
  return withShortcut(selectAll(source, paths, options, current), () => {
    try {
      return options?.signal?.aborted ? undefined : current.selection?.next();
    } catch {
      // The error sticks, so the generator meets it too, and releases the source.
      return undefined;
    }
  });
}

interface Current {
  selection?: Selection;
}

async function* selectAll(
  source: Source,
  paths: readonly Path[],
  options: (DecoderOptions & { signal?: AbortSignal | undefined }) | undefined,
  current: Current,
): AsyncGenerator<Match> {
  const [, decoding] = splitOptions(options, { signal: undefined });
  const signal = options?.signal;
  if (signal !== undefined && typeof signal?.addEventListener !== "function") {
    throw wrongArgument("signal", "an AbortSignal", signal);
  }
  const chunks = new ChunkSource(source);
  const abort = (): void => void chunks.release(signal?.reason);
  signal?.addEventListener("abort", abort);
  try {
    const decoder = new StreamDecoder(decoding);
    const selection = new Selection(decoder, Pattern.of(paths), options?.multipleValues);
    current.selection = selection;
    signal?.throwIfAborted();
    for (let ended = false; !ended; ) {
      const { done, value } = await chunks.read();
      signal?.throwIfAborted();
      ended = done === true;
      if (ended) decoder.end();
      else decoder.push(value as Uint8Array | string);
      for (let match = selection.next(); match; match = selection.next()) {
        yield match;
        signal?.throwIfAborted();
      }
    }
  } finally {
    signal?.removeEventListener("abort", abort);
    await chunks.release();
  }
}

/** As {@link select}, for input that needs no waiting. */
export function* selectSync(
  input: Input,
  paths: readonly Path[],
  options?: DecoderOptions,
): Generator<Match> {
  const pattern = Pattern.of(paths);
  const decoder = new Decoder(input, options);
  try {
    const selection = new Selection(decoder, pattern, options?.multipleValues);
    for (let match = selection.next(); match; match = selection.next()) yield match;
  } finally {
    decoder.close();
  }
}
