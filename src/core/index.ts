// The public classes of the core, with their options. Layers build on these where they can.
export { Decoder } from "./decoder/decoder.js";
export type { DecoderOptions } from "./decoder/options.js";
export { StreamDecoder } from "./decoder/stream-decoder.js";
export { Token, tokenEquals } from "./decoder/token.js";
export { EncodedText } from "./encoder/encoded-text.js";
export { Encoder } from "./encoder/encoder.js";
export type { EncoderOptions } from "./encoder/options.js";
export type { Input } from "./input/open.js";
export type { Position } from "./input/position.js";
