import { splitOptions } from "../core/arguments.js";
import type { DecoderOptions } from "../core/index.js";
import { DECODER_DEFAULTS } from "../core/internal.js";
import { type JsonValue, VALUE_DEFAULTS, type ValueOptions } from "../value/options.js";
import { type Abortable, JobIterator } from "./iterator.js";
import { PushedDocument } from "./pushed-document.js";
import { chunksOf, pushingInto, type Source } from "./source.js";

/**
 * As `parse`, but builds the value as its chunks arrive, and never holds the text. The source is
 * released on every way out.
 *
 * @example const order = await parseStream(await fetch(url));
 */
export async function parseStream(
  source: Source,
  options?: DecoderOptions & ValueOptions & Abortable,
): Promise<JsonValue> {
  const chunks = chunksOf(source);
  let document: PushedDocument | undefined;
  // The job yields nothing, so one `next` runs it to its end.
  await new JobIterator(chunks, options?.signal, () => {
    const own = { ...VALUE_DEFAULTS, signal: undefined };
    const [, decoding] = splitOptions(options, own, DECODER_DEFAULTS);
    document = new PushedDocument({ numbers: options?.numbers }, decoding);
    return { take: () => undefined, advance: pushingInto(document, chunks) };
  }).next();
  return document?.value as JsonValue;
}
