import { Byte, firstMarkedByte, Word } from "./byte.js";

/** White space as RFC 8259 section 2 defines it. */
export function isSpace(byte: number): boolean {
  return byte === Byte.Space || byte === Byte.LineFeed || byte === Byte.Return || byte === Byte.Tab;
}

/** Passes a run of spaces, four at a time. It may leave the last three before `end`. */
export function skipIndent(view: DataView, from: number, end: number): number {
  let at = from;
  for (; at + 4 <= end; at += 4) {
    const others = view.getInt32(at, true) ^ Word.Spaces;
    if (others !== 0) return at + firstMarkedByte(others);
  }
  return at;
}

/** Whether this byte may follow a number or a literal. */
export function isDelimiter(byte: number): boolean {
  return (
    byte === Byte.Comma ||
    // The case bit turns each bracket into the brace that faces the same way.
    (byte | Byte.CaseBit) === Byte.CloseBrace ||
    isSpace(byte) ||
    (byte | Byte.CaseBit) === Byte.OpenBrace ||
    byte === Byte.Quote ||
    byte === Byte.Slash ||
    byte === Byte.Colon
  );
}
