// Writing string tokens. Each function takes the offset to write at and returns the one after.

import { Byte } from "../bytes/byte.js";
import { putEscape } from "../bytes/escape.js";
import { Content } from "../bytes/scan-string.js";
import { countUnits, unitAt } from "../bytes/units.js";
import { isHighSurrogate, isSurrogate, putCodePoint } from "../bytes/utf8.js";
import { isHtmlSensitive, putText, Text } from "../bytes/write-string.js";
import type { Token } from "../decoder/token.js";
import { Kind } from "../kind.js";
import type { Layout } from "./layout.js";

/** Makes room for text in quotes, and writes it. */
export function putQuoted(layout: Layout, from: number, text: string): number {
  const length = countUnits(text);
  let at = from + 1;
  if (length > Text.Piece) {
    at = putPieces(layout, at, text);
  } else {
    layout.extend(from, length * Text.BytesPerUnit);
    at = putText(layout, at, text);
  }
  const { view } = layout;
  view.setUint8(from, Byte.Quote);
  view.setUint8(at, Byte.Quote);
  return at + 1;
}

/** Makes room a piece at a time, so that a long string does not claim six times its length. */
export function putPieces(layout: Layout, from: number, text: string): number {
  let at = from;
  for (let start = 0; start < countUnits(text); ) {
    let stop = start + Text.Piece;
    if (stop < countUnits(text) && isHighSurrogate(unitAt(text, stop - 1))) stop--;
    layout.extend(at, Text.Piece * Text.BytesPerUnit);
    at = putText(layout, at, text.slice(start, stop));
    start = stop;
  }
  return at;
}

/** Copies a token as it is spelt, given room for its bytes. */
export function putToken(layout: Layout, at: number, token: Token): number {
  const { window, start, stop } = token;
  if (stop - start > 16 || start + 16 > window.end || mayNeedMending(layout, token)) {
    return putAnyToken(layout, at, token);
  }
  // Most tokens are short. Copying too much costs less than a branch on how much.
  const { view } = layout;
  const source = window.view;
  const a = source.getInt32(start, true);
  const b = source.getInt32(start + 4, true);
  const c = source.getInt32(start + 8, true);
  const d = source.getInt32(start + 12, true);
  view.setInt32(at, a, true);
  view.setInt32(at + 4, b, true);
  view.setInt32(at + 8, c, true);
  view.setInt32(at + 12, d, true);
  return at + stop - start;
}

function mayNeedMending(layout: Layout, token: Token): boolean {
  const suspect = token.content >= Content.InvalidUtf8 || layout.escapeHtml;
  return suspect && (token.kind & (Kind.String | Kind.Name)) !== 0;
}

function putAnyToken(layout: Layout, at: number, token: Token): number {
  if (mayNeedMending(layout, token)) return putRespelt(layout, at, token);
  const { window, start, stop } = token;
  const last = stop - start - 8;
  if (last < 0 || last > 200) {
    layout.bytes.set(window.bytes.subarray(start, stop), at);
  } else {
    // A double carries eight bytes unchanged unless it is a NaN, which no UTF-8 can spell.
    const { view } = layout;
    const source = window.view;
    for (let index = 0; index < last; index += 8) {
      view.setFloat64(at + index, source.getFloat64(start + index, true), true);
    }
    view.setFloat64(at + last, source.getFloat64(start + last, true), true);
  }
  return at + stop - start;
}

/** Keeps a string's escapes, but mends the characters that this output may not hold as they are. */
function putRespelt(layout: Layout, from: number, token: Token): number {
  const { escapeHtml, allowLoneSurrogates } = layout;
  if (token.content & Content.LoneSurrogate && !allowLoneSurrogates)
    throw layout.refuseLoneSurrogate();
  let at = from;
  for (const character of token.rawString()) {
    const code = character.codePointAt(0) as number;
    layout.extend(at, Text.BytesPerUnit);
    at =
      code < Byte.Space || isSurrogate(code) || (escapeHtml && isHtmlSensitive(code))
        ? putEscape(layout.view, at, code)
        : putCodePoint(layout.view, at, code);
  }
  return at;
}
