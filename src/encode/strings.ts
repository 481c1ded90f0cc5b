// Writing string tokens. Each function takes the offset to write at and returns the one after.
import type { Token } from "../decode/token.js";
import { Kind } from "../kind.js";
import { Byte } from "../wire/byte.js";
import { putEscape } from "../wire/escape.js";
import { Content } from "../wire/scan-string.js";
import { isHighSurrogate, isSurrogate, putCodePoint } from "../wire/utf8.js";
import { isHtmlSensitive, loneSurrogateError, putText, Text } from "../wire/write-string.js";
import type { Layout } from "./layout.js";

/** Writes text in quotes. Room is made a piece at a time, so a long string does not claim sixfold. */
export function putQuoted(layout: Layout, from: number, text: string): number {
  let at = from + 1;
  let rest = text;
  while (rest.length > Text.Piece) {
    const length = isHighSurrogate(rest.charCodeAt(Text.Piece - 1)) ? Text.Piece - 1 : Text.Piece;
    at = putPiece(layout, at, rest.slice(0, length));
    rest = rest.slice(length);
  }
  at = putPiece(layout, at, rest);
  layout.view.setUint8(from, Byte.Quote);
  layout.view.setUint8(at, Byte.Quote);
  return at + 1;
}

function putPiece(layout: Layout, at: number, text: string): number {
  layout.extend(at, text.length * Text.BytesPerUnit);
  return putText(layout.view, at, text, layout.settings);
}

/** Copies a token as it is spelt, given room for its bytes. */
export function putToken(layout: Layout, from: number, token: Token): number {
  const { window, start, stop } = token;
  const quoted = (token.kind & (Kind.String | Kind.Name)) !== 0;
  if (quoted && (token.content >= Content.InvalidUtf8 || layout.settings.escapeHtml)) {
    return putRespelt(layout, from, token);
  }
  const length = stop - start;
  const { view } = layout;
  if (length > 200 || stop + 3 > window.end) {
    layout.bytes.set(window.bytes.subarray(start, stop), from);
  } else {
    for (let index = 0; index < length; index += 4) {
      view.setInt32(from + index, window.view.getInt32(start + index, true), true);
    }
  }
  return from + length;
}

/** Keeps a string's escapes, but mends the characters that this output may not hold as they are. */
function putRespelt(layout: Layout, from: number, token: Token): number {
  const { escapeHtml, allowLoneSurrogates } = layout.settings;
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
