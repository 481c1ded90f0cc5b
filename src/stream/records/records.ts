import { splitOptions } from "../../core/arguments.js";
import type { DecoderOptions, Input } from "../../core/index.js";
import {
  DECODER_DEFAULTS,
  Feed,
  open,
  openFeed,
  releaseUnread,
  type Settings,
  toSettings,
} from "../../core/internal.js";
import { type Abortable, JobIterator } from "../async/iterator.js";
import { type Chunk, chunksOf, pushingInto, type Source } from "../async/source.js";
import { LineSplitter } from "./line-splitter.js";
import { type JsonRecord, RecordReader } from "./record-reader.js";

/**
 * Reads JSON Lines, or a JSON text sequence (RFC 7464). Each line is checked by itself: a bad one gives
 * an `error`, and reading goes on. The source is released on every way out.
 *
 * @example
 * for await (const record of readRecords(response)) {
 *   if (record.error) console.warn(record.error.message);
 *   else console.log(readValue(record.decoder));
 * }
 */
export function readRecords(
  source: Source,
  options?: DecoderOptions & Abortable,
): AsyncGenerator<JsonRecord> {
  const chunks = chunksOf(source);
  return new JobIterator(chunks, options?.signal, () => {
    const [, decoding] = splitOptions(options, { signal: undefined }, DECODER_DEFAULTS);
    const settings = recordSettings(decoding);
    const feed = new Feed(settings.encoding);
    const lines = new LineSplitter(openFeed(feed, settings), settings);
    const records = new RecordReader(lines, settings);
    const push = (chunk: Chunk): void => {
      feed.push(chunk, true);
      lines.fill();
    };
    const advance = pushingInto({ push, end: () => feed.end() }, chunks);
    return { take: () => records.next(), advance };
  });
}

/** As {@link readRecords}, with no `await`. Whole input must not change while it is being read. */
export function readRecordsSync(input: Input, options?: DecoderOptions): Generator<JsonRecord> {
  const records = pauseThenRead(input, options);
  records.next();
  return records as Generator<JsonRecord>;
}

/**
 * A generator that has not started skips its `finally` on `return`, and so would not release the
 * input. This one therefore begins with an empty `yield` inside its `try`, and its caller calls
 * `next` once before handing it out.
 */
function* pauseThenRead(
  input: Input,
  options: DecoderOptions | undefined,
): Generator<JsonRecord | undefined> {
  let feed: Feed | undefined;
  let unread = true;
  try {
    yield;
    const settings = recordSettings(options);
    const opening = open(input, settings);
    unread = false;
    feed = opening.feed;
    const records = new RecordReader(new LineSplitter(opening, settings), settings);
    for (let record = records.next(); record; record = records.next()) yield record;
  } finally {
    if (unread) releaseUnread(input);
    feed?.close(undefined);
  }
}

/** A record is one value, whatever `multipleValues` says. */
function recordSettings(options: DecoderOptions | undefined): Settings {
  return { ...toSettings(options), multipleValues: false };
}
