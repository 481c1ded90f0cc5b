// Copying tokens as they are spelt, which the kernel does for many at a time.

import { Byte } from "../bytes/byte.js";
import type { Cursor } from "../decoder/cursor.js";
import type { Token } from "../decoder/token.js";
import { Area, Entry, Head, Result } from "../kernel/memory-map.js";
import { Kind, SCALAR } from "../kind.js";
import { Due, type Layout } from "./layout.js";
import { writeNonFinite } from "./non-finite.js";
import { putToken } from "./strings.js";

/** Writes one token. EOF writes nothing. */
export function copyToken(token: Token, layout: Layout): void {
  const { kind, start, stop } = token;
  if (kind === Kind.Name) layout.endName(putToken(layout, layout.beginName(stop - start), token));
  else if (token.isNonFinite()) writeNonFinite(layout, token.float() as number, "error");
  else if (kind & SCALAR) layout.endValue(putToken(layout, layout.beginValue(stop - start), token));
  else if (kind === Kind.ObjectOpen) layout.start(Byte.OpenBrace, Due.FirstName);
  else if (kind === Kind.ObjectClose) layout.finish(Byte.CloseBrace, Due.FirstName);
  else if (kind === Kind.ArrayOpen) layout.start(Byte.OpenBracket, Due.FirstElement);
  else if (kind === Kind.ArrayClose) layout.finish(Byte.CloseBracket, Due.FirstElement);
}

/**
 * Writes a cursor's tokens until the layout holds `enough` bytes, and returns true if it came to EOF
 * first. The cursor must have started at its top level, and several values there need a layout that
 * takes several at its own.
 */
export function copyTokens(cursor: Cursor, layout: Layout, enough: number = Infinity): boolean {
  const { scanner } = cursor;
  while (layout.length < enough) {
    if (cursor.nextEntry() !== 0 && !layout.escapeHtml) copyItems(cursor, layout);
    cursor.next();
    if (scanner.kind === Kind.EOF) return true;
    copyToken(scanner.token(), layout);
  }
  return false;
}

/** Has the kernel lay out the whole values or members that come next on the tape. */
export function copyItems(cursor: Cursor, layout: Layout): void {
  const tape = cursor.tape();
  const first = cursor.nextEntry();
  const { depth, maxDepth, indent } = layout;
  tape.useIndent(indent);
  const stop = tape.kernel.layOut(first, cursor.endEntry(), depth, maxDepth, indent.length);
  const size = stop - Area.Output;
  if (size === 0) return;
  const isMember = tape.words[first + Entry.Head] & Head.Name;
  const at = isMember ? layout.beginName(size) : layout.beginValue(size);
  layout.bytes.set(tape.output.subarray(0, size), at);
  layout.endValues(at + size, tape.words[Result.Values]);
  cursor.passItems(tape.words[Result.Entry], tape.words[Result.Values]);
}
