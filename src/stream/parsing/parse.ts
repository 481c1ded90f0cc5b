import { splitOptions, wrongArgument } from "../../core/arguments.js";
import type { DecoderOptions } from "../../core/index.js";
import { DECODER_DEFAULTS } from "../../core/internal.js";
import { type JsonValue, VALUE_DEFAULTS, type ValueOptions } from "../../value/options.js";
import { type Reviver, revive } from "../../value/revive.js";
import { type Abortable, JobIterator } from "../async/iterator.js";
import { chunksOf, pushingInto, type Source } from "../async/source.js";
import { PushedDocument } from "./pushed-document.js";

type Options = DecoderOptions & ValueOptions & Abortable;

/**
 * As `parse`, but builds the value as its chunks arrive, and never holds the text. The source is
 * released on every way out.
 *
 * @example const order = await parseStream(await fetch(url));
 */
export function parseStream(
  source: Source,
  options?: Options & { reviver?: undefined },
): Promise<JsonValue>;
/** As `parse` with a reviver, which is applied once the value is whole. */
export function parseStream(
  source: Source,
  options: Options & { reviver: Reviver },
): Promise<unknown>;
/** As the first form. TypeScript takes `Parameters` and `ReturnType` from the last. */
export function parseStream(source: Source, options?: Options): Promise<JsonValue>;
export async function parseStream(
  source: Source,
  options?: Options & { reviver?: Reviver },
): Promise<unknown> {
  const reviver = options?.reviver;
  const chunks = chunksOf(source);
  let document: PushedDocument | undefined;
  // The job yields nothing, so one `next` runs it to its end.
  await new JobIterator(chunks, options?.signal, () => {
    const own = { ...VALUE_DEFAULTS, signal: undefined, reviver: undefined };
    const [, decoding] = splitOptions(options, own, DECODER_DEFAULTS);
    if (reviver !== undefined && typeof reviver !== "function") {
      throw wrongArgument("reviver", "a function", reviver);
    }
    document = new PushedDocument({ numbers: options?.numbers }, decoding);
    return { take: () => undefined, advance: pushingInto(document, chunks) };
  }).next();
  return reviver ? revive(document?.value, reviver) : document?.value;
}
