// Writing string tokens. Each function takes the offset to write at and returns the one after.
import type { Token } from "../decode/token.js";
import { Kind } from "../kind.js";
import { Byte } from "../wire/byte.js";
import { putEscape } from "../wire/escape.js";
import { Content } from "../wire/scan-string.js";
import { isHighSurrogate, isSurrogate, putCodePoint } from "../wire/utf8.js";
import { isHtmlSensitive, loneSurrogateError, putText, Text } from "../wire/write-string.js";
import type { Layout } from "./layout.js";

/** The room that {@link putQuoted} needs to begin with. */
export function roomFor(text: string): number {
  return Math.min(text.length, Text.Piece) * Text.BytesPerUnit;
}

/** Writes text in quotes. */
export function putQuoted(layout: Layout, from: number, text: string): number {
  const at =
    text.length > Text.Piece
      ? putPieces(layout, from + 1, text)
      : putText(layout.view, from + 1, text, layout);
  const { view } = layout;
  view.setUint8(from, Byte.Quote);
  view.setUint8(at, Byte.Quote);
  return at + 1;
}

/** Makes room a piece at a time, so that a long string does not claim six times its length. */
function putPieces(layout: Layout, from: number, text: string): number {
  let at = from;
  for (let start = 0; start < text.length; ) {
    let stop = start + Text.Piece;
    if (stop < text.length && isHighSurrogate(text.charCodeAt(stop - 1))) stop--;
    layout.extend(at, Text.Piece * Text.BytesPerUnit);
    at = putText(layout.view, at, text.slice(start, stop), layout);
    start = stop;
  }
  return at;
}

/** Copies a token as it is spelt, given room for its bytes. */
export function putToken(layout: Layout, from: number, token: Token): number {
  const { window, start, stop } = token;
  const quoted = (token.kind & (Kind.String | Kind.Name)) !== 0;
  if (quoted && (token.content >= Content.InvalidUtf8 || layout.escapeHtml)) {
    return putRespelt(layout, from, token);
  }
  const length = stop - start;
  const { view } = layout;
  if (length > 200 || stop + 7 > window.end) {
    layout.bytes.set(window.bytes.subarray(start, stop), from);
  } else {
    const source = window.view;
    for (let index = 0; index < length; index += 8) {
      const first = source.getInt32(start + index, true);
      const second = source.getInt32(start + index + 4, true);
      view.setInt32(from + index, first, true);
      view.setInt32(from + index + 4, second, true);
    }
  }
  return from + length;
}

/** Keeps a string's escapes, but mends the characters that this output may not hold as they are. */
function putRespelt(layout: Layout, from: number, token: Token): number {
  const { escapeHtml, allowLoneSurrogates } = layout;
  if (token.content & Content.LoneSurrogate && !allowLoneSurrogates) throw loneSurrogateError();
  let at = from;
  for (const character of token.rawString()) {
    const code = character.codePointAt(0) as number;
    layout.extend(at, Text.BytesPerUnit);
    at =
      isSurrogate(code) || (escapeHtml && isHtmlSensitive(code))
        ? putEscape(layout.view, at, code)
        : putCodePoint(layout.view, at, code);
  }
  return at;
}
