import { Byte, concatBytes, type OwnBytes } from "../../core/bytes/byte.js";
import { JsonError } from "../../core/error.js";
import type { DecoderOptions, EncoderOptions, Input } from "../../core/index.js";
import { Decoder } from "../../core/index.js";
import { checkBeforeReading } from "../../core/internal.js";
import { Kind } from "../../core/kind.js";
import { splitDecoderOptions } from "../../shared/reading/document.js";
import { CanonicalWriter } from "./writer.js";

/**
 * The canonical form of RFC 8785, for hashing and signing: no white space, names sorted, and one
 * spelling for each string and number. With `multipleValues`, a line feed follows each value.
 *
 * @throws {JsonError} for invalid input, a duplicate name, a lone surrogate, a number that overflows,
 * an integer literal that is neither exactly a double nor already canonical, and NaN or an infinity
 * that `nonFinite` does not write.
 * @example canonicalize('{"b": 1.0, "a": "\\u00e9"}') // the bytes of {"a":"é","b":1}
 */
export function canonicalize(
  input: Input,
  options?: DecoderOptions & Pick<EncoderOptions, "nonFinite">,
): OwnBytes {
  const [writing, reading] = splitDecoderOptions(input, options, { nonFinite: undefined });
  const writer = checkBeforeReading(input, () => new CanonicalWriter(writing));
  const decoder = new Decoder(input, reading);
  try {
    if (options?.multipleValues) return writeLines(decoder, writer);
    const bytes = writer.write(decoder.cursor);
    decoder.expect(Kind.EOF);
    return bytes;
  } catch (error) {
    // That option would not help here.
    const misleads = error instanceof JsonError && error.option === "allowLoneSurrogates";
    throw misleads ? error.withOptionsNamed(() => undefined) : error;
  } finally {
    decoder.close();
  }
}

function writeLines(decoder: Decoder, writer: CanonicalWriter): OwnBytes {
  const lineFeed = Uint8Array.of(Byte.LineFeed);
  const parts: Uint8Array[] = [];
  while (decoder.peek().kind !== Kind.EOF) parts.push(writer.write(decoder.cursor), lineFeed);
  return concatBytes(parts);
}
