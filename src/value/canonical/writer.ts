// The JSON Canonicalization Scheme of RFC 8785.

import { describe, printable } from "../../core/arguments.js";
import { Byte, type OwnBytes } from "../../core/bytes/byte.js";
import { isNonFinite } from "../../core/bytes/non-finite.js";
import { isIntegerLiteral } from "../../core/bytes/read-integer.js";
import { readAscii } from "../../core/bytes/read-string.js";
import { Content } from "../../core/bytes/scan-string.js";
import { putAscii, putFloat64, Room } from "../../core/bytes/write-number.js";
import { Encoder, type EncoderOptions } from "../../core/index.js";
import {
  type Cursor,
  errorAt,
  floatOf,
  type Layout,
  nameOf,
  nonFiniteJson,
  peekValue,
  putQuoted,
  putToken,
  type Scanner,
  stringOf,
} from "../../core/internal.js";
import { CLOSERS, Kind, OPENERS } from "../../core/kind.js";
import { notInJson } from "../../core/reason.js";
import { MemberOrder } from "./member-sorter.js";
import { Segments } from "./segments.js";

/**
 * Writes values in canonical form. Tokens are written in the order of the input, each member as
 * segments of its own that start with the brace or comma before it, and the segments are then sorted.
 */
export class CanonicalWriter {
  /** Used only as a buffer that strings can be written to. */
  private readonly text: Layout;
  private readonly segments = new Segments();
  /** The members of the open object at each depth. */
  private readonly objects: MemberOrder[] = [];

  constructor(options?: Pick<EncoderOptions, "nonFinite">) {
    this.text = new Encoder(options).layout;
  }

  /** Reads the next value and returns its canonical form. After an error, use a new writer. */
  write(cursor: Cursor): OwnBytes {
    const { scanner } = cursor;
    const { text, segments } = this;
    text.length = 0;
    segments.reset();
    peekValue(cursor);
    let depth = 0;
    let before: Kind = Kind.Name;
    do {
      cursor.next();
      const { kind } = scanner;
      if (kind === Kind.Name) this.putName(scanner, this.objects[depth]);
      else if (kind === Kind.ObjectClose) this.closeObject(this.objects[depth--]);
      else {
        if (!(kind & CLOSERS || before & (OPENERS | Kind.Name))) this.putByte(Byte.Comma);
        if (kind === Kind.ObjectOpen) this.openObject(++depth);
        else if (kind === Kind.String) this.putString(scanner, stringOf);
        else if (kind === Kind.Number) this.putNumber(scanner);
        else this.putAsSpelt(scanner);
      }
      before = kind;
    } while (scanner.level.depth > 0);
    return segments.join(text.bytes, text.length);
  }

  private openObject(depth: number): void {
    this.objects[depth] ??= new MemberOrder();
    this.objects[depth].begin();
  }

  private putName(scanner: Scanner, members: MemberOrder): void {
    const name = nameOf(scanner);
    if (!members.add(name, this.segments.cut(this.text.length))) {
      throw errorAt(scanner, "duplicate-name", `duplicate name ${describe(name)}`);
    }
    this.putByte(members.count === 1 ? Byte.OpenBrace : Byte.Comma);
    this.putString(scanner, nameOf);
    this.putByte(Byte.Colon);
  }

  private closeObject(members: MemberOrder): void {
    if (members.count === 0) this.putByte(Byte.OpenBrace);
    else {
      const order = members.finish();
      if (order) this.reorder(members, order);
      else this.segments.uncut(members.segments[0]);
    }
    this.putByte(Byte.CloseBrace);
  }

  private reorder({ segments: firsts, count }: MemberOrder, order: readonly number[]): void {
    const { segments, text } = this;
    firsts[count] = segments.cut(text.length);
    text.bytes[segments.startOf(firsts[0])] = Byte.Comma;
    text.bytes[segments.startOf(firsts[order[0]])] = Byte.OpenBrace;
    let last = firsts[0] - 1;
    for (const index of order) {
      segments.link(last, firsts[index]);
      last = firsts[index + 1] - 1;
    }
    segments.link(last, firsts[count]);
  }

  private putString(scanner: Scanner, read: (scanner: Scanner) => string): void {
    const { text } = this;
    if (scanner.content & Content.LoneSurrogate) {
      throw errorAt(scanner, "lone-surrogate", "a lone surrogate has no canonical form");
    }
    if (scanner.content & (Content.Escape | Content.InvalidUtf8 | Content.Control)) {
      const value = read(scanner);
      text.length = putQuoted(text, text.length, value);
    } else {
      this.putAsSpelt(scanner);
    }
  }

  private putNumber(scanner: Scanner): void {
    const { text } = this;
    const value = floatOf(scanner);
    text.extend(text.length, Room.Number);
    if (isNonFinite(scanner.window.view, scanner.stop)) {
      const json = nonFiniteJson(text, value, "error");
      if (json === undefined) throw errorAt(scanner, "out-of-range", notInJson(value));
      text.length = putAscii(text.view, text.length, json);
      return;
    }
    if (Math.abs(value) > Number.MAX_SAFE_INTEGER) checkLargeNumber(scanner, value);
    // Adding zero turns -0 into 0.
    text.length = putFloat64(text.view, text.length, value + 0);
  }

  private putAsSpelt(scanner: Scanner): void {
    const { text } = this;
    text.extend(text.length, scanner.stop - scanner.start);
    text.length = putToken(text, text.length, scanner.token());
  }

  private putByte(byte: Byte): void {
    const { text } = this;
    text.extend(text.length, 1);
    text.bytes[text.length++] = byte;
  }
}

/** Refuses an overflow, and an integer that would be signed as another one. */
function checkLargeNumber(scanner: Scanner, value: number): void {
  const { window, start, stop } = scanner;
  if (!Number.isFinite(value)) {
    throw errorAt(scanner, "out-of-range", "a number is too large for canonical JSON");
  }
  if (!isIntegerLiteral(window.view, start, stop)) return;
  const digits = readAscii(window, start, stop);
  if (digits === String(value) || BigInt(digits) === BigInt(value)) return;
  const reason = `canonical JSON would change ${printable(digits)} to ${value}; write it as a string`;
  throw errorAt(scanner, "out-of-range", reason);
}
