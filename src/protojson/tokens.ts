import { Decoder, stringify, type Token } from "../index.js";

/** Text from a schema as tokens, which an encoder copies faster than it escapes a string. */
export function tokensOf(text: string): [name: Token, string: Token] {
  // The spaces let the last token be copied in whole words too.
  const decoder = new Decoder(stringify({ [text]: text }) + " ".repeat(8));
  decoder.read();
  return [decoder.read(), decoder.read()];
}
