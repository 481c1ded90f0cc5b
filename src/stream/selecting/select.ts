import { splitOptions } from "../../core/arguments.js";
import { Decoder, type DecoderOptions, type Input, StreamDecoder } from "../../core/index.js";
import { DECODER_DEFAULTS, releaseUnread } from "../../core/internal.js";
import type { Path } from "../../shared/path.js";
import { type Abortable, JobIterator } from "../async/iterator.js";
import { chunksOf, pushingInto, type Source } from "../async/source.js";
import type { Match } from "./match.js";
import { patternOf } from "./recent-pattern.js";
import { Selection } from "./selection.js";

/**
 * Yields the values that the paths match, in the order in which they start. The rest is checked and
 * dropped. The source is read only as fast as matches are taken, and is released on every way out.
 *
 * @example
 * for await (const { decoder } of select(response, ["items.*.id"])) {
 *   console.log(decoder.read().int(64));
 * }
 */
export function select(
  source: Source,
  paths: readonly Path[],
  options?: DecoderOptions & Abortable,
): AsyncGenerator<Match> {
  const chunks = chunksOf(source);
  return new JobIterator(chunks, options?.signal, () => {
    const [, decoding] = splitOptions(options, { signal: undefined }, DECODER_DEFAULTS);
    const decoder = new StreamDecoder(decoding);
    const selection = new Selection(decoder, patternOf(paths), options?.multipleValues);
    return { take: () => selection.next(), advance: pushingInto(decoder, chunks) };
  });
}

/** As {@link select}, with no `await`, for whole input or an iterable of bytes. */
export function selectSync(
  input: Input,
  paths: readonly Path[],
  options?: DecoderOptions,
): Generator<Match> {
  const matches = pauseThenSelect(input, paths, options);
  matches.next();
  return matches as Generator<Match>;
}

/**
 * A generator that has not started skips its `finally` on `return`, and so would not release the
 * input. This one therefore begins with an empty `yield` inside its `try`, and its caller calls
 * `next` once before handing it out.
 */
function* pauseThenSelect(
  input: Input,
  paths: readonly Path[],
  options: DecoderOptions | undefined,
): Generator<Match | undefined> {
  let decoder: Decoder | undefined;
  let unread = true;
  try {
    yield;
    const pattern = patternOf(paths);
    unread = false;
    decoder = new Decoder(input, options);
    const selection = new Selection(decoder, pattern, options?.multipleValues);
    for (let match = selection.next(); match; match = selection.next()) yield match;
  } finally {
    if (unread) releaseUnread(input);
    decoder?.close();
  }
}
