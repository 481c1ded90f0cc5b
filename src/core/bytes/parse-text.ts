import { viewOf } from "./byte.js";
import { encodeUtf8 } from "./host.js";
import type { Bytes } from "./read-string.js";

/** Reads a format of ASCII text from its bytes. It returns `undefined` for anything else. */
export type ParseBytes<T> = (source: Bytes, start: number, stop: number) => T | undefined;

/** Applies `parse` to a string that has been unescaped. */
export function parseText<T>(text: string, parse: ParseBytes<T>): T | undefined {
  const bytes = encodeUtf8(text);
  return parse({ bytes, view: viewOf(bytes) }, 0, bytes.length);
}
