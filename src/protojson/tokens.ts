import { Decoder, Encoder, type Token } from "../index.js";

/**
 * Texts from a schema as tokens, which an encoder copies faster than it escapes a string. They share
 * one input, so that they lie together in memory.
 */
export function tokensOf(texts: string[]): { name: Token; string: Token }[] {
  const encoder = new Encoder();
  encoder.startObject();
  for (const text of texts) {
    encoder.writeName(text);
    encoder.writeString(text);
  }
  encoder.endObject();
  // The spaces let the last token be copied in whole words too.
  const decoder = new Decoder(encoder.toString() + " ".repeat(16));
  decoder.read();
  return texts.map(() => ({ name: decoder.read(), string: decoder.read() }));
}
