import { wrongArgument } from "../arguments.js";
import type { OwnBytes } from "../bytes/byte.js";
import { checkBeforeReading, type Input, open } from "../input/open.js";
import { type Position, positionIn } from "../input/position.js";
import { checkMask, Kind, SCALAR } from "../kind.js";
import { DISPOSE, type Disposes } from "../summarized.js";
import { BaseDecoder } from "./base-decoder.js";
import { Cursor } from "./cursor.js";
import { DECODER_DEFAULTS, type DecoderOptions, type Settings, toSettings } from "./options.js";
import { readPiece, type TextPiece } from "./read-piece.js";
import { skipTo } from "./skip-to.js";
import type { Token } from "./token.js";
import { nameOf, safeIntegerOf, stringOf } from "./token-values.js";
import {
  beginSkip,
  beginValue,
  Capture,
  finishValue,
  mismatch,
  scalarReader,
} from "./whole-value.js";

function openCursor(input: Input, settings: Settings): Cursor {
  return Cursor.open(open(input, settings), settings);
}

function settingsFor(input: Input, options: DecoderOptions | undefined): Settings {
  return options === undefined
    ? DECODER_DEFAULTS
    : checkBeforeReading(input, () => toSettings(options));
}

export interface Decoder extends Disposes {}

/**
 * Reads JSON one token at a time, checking the grammar as it goes. A syntax error is a `JsonError`,
 * and every later read throws it again.
 *
 * @example
 * const decoder = new Decoder("[9007199254740993]");
 * decoder.expect(Kind.ArrayOpen);
 * decoder.read().int(64); // 9007199254740993n
 */
export class Decoder extends BaseDecoder {
  /** Whole input is borrowed, and must not change while the decoder or its tokens are in use. */
  constructor(input: Input, options?: DecoderOptions);
  /** @internal */
  constructor(cursor: Cursor);
  constructor(input: Input | Cursor, options?: DecoderOptions) {
    super(input instanceof Cursor ? input : openCursor(input, settingsFor(input, options)));
  }

  /** Returns the next token. Commas and colons yield none, and EOF repeats. */
  read(): Token {
    const { cursor } = this;
    cursor.next();
    return cursor.scanner.token();
  }

  /** Returns the next token without consuming it. */
  peek(): Token {
    this.cursor.peek();
    return this.cursor.scanner.token();
  }

  /**
   * As `read`, but returns only the kind. With the `last` methods, a hot loop then allocates no
   * tokens.
   */
  next(): Kind {
    this.cursor.next();
    return this.cursor.scanner.kind;
  }

  /** The last token read; before the first, one of kind `Invalid`. */
  last(): Token {
    return this.cursor.keepLast();
  }

  /** The unescaped text of the last token read, if that is a name or a string. */
  lastText(): string | undefined {
    const last = this.cursor.lastFields();
    if (last.kind === Kind.Name) return nameOf(last);
    return last.kind === Kind.String ? stringOf(last) : undefined;
  }

  /** The same as `last().int()`. */
  lastInt(): number | undefined {
    const last = this.cursor.lastFields();
    const value = last.kind === Kind.Number ? safeIntegerOf(last) : Number.NaN;
    return Number.isNaN(value) ? undefined : value;
  }

  /**
   * Reads a token of one of the kinds in `mask`.
   * @throws {JsonError} "unexpected-kind" for any other, which is not consumed.
   */
  expect(mask: number): Token {
    if (!this.nextIs(mask)) throw mismatch(this.cursor.scanner, mask);
    return this.read();
  }

  /** Reads the next token only if it is of one of the kinds in `mask`. */
  accept(mask: number): Token | undefined {
    return this.nextIs(mask) ? this.read() : undefined;
  }

  /**
   * Checks and drops one whole value, or at a name, the whole member.
   * @throws {JsonError} "unexpected-kind" at a closing bracket, "unexpected-eof" at the end.
   */
  skip(): void {
    finishValue(this.cursor, beginSkip(this.cursor) as number);
  }

  /**
   * Checks and drops the members of the innermost open object until one has a name in `names`.
   * Reads that name and returns its index. With none left, reads the closing bracket and returns -1.
   *
   * @example if (decoder.skipTo(["id"]) === 0) id = decoder.read().int();
   */
  skipTo(names: readonly string[]): number {
    return skipTo(this.cursor, this.depth, names) as number;
  }

  /**
   * Reads the string value that comes next a bounded piece at a time, however long it is. It must be
   * called until `last`. A piece never splits a character.
   * @throws {JsonError} "unexpected-kind" at any other token, which is not consumed.
   */
  readPiece(): { text: string; last: boolean } {
    return readPiece(this.cursor) as TextPiece;
  }

  /** Checks one whole value, and returns a copy of it as written. */
  readRaw(): OwnBytes {
    beginValue(this.cursor);
    return this.capture().bytes();
  }

  /**
   * Checks one whole value, and returns a decoder that holds that value alone. Its offsets, lines
   * and pointers are still those of the whole input; its depth starts at 0.
   */
  extract(): Decoder {
    const { cursor } = this;
    beginValue(cursor);
    return new Decoder(
      cursor.scanner.kind & SCALAR ? scalarReader(cursor) : this.capture().reader(),
    );
  }

  /**
   * Returns a decoder at the same place that reads on by itself. It takes constant time. Of chunked
   * input, what lies between the two stays in memory, and only the original closes the source.
   */
  clone(): Decoder {
    return new Decoder(this.cursor.clone());
  }

  /**
   * The line and column of an offset. `Token.position` works even after its chunk is released.
   * @throws {RangeError} outside the input, or in a chunk that is released or not yet read.
   */
  position(offset: number): Position {
    const { cursor } = this;
    const window =
      offset < cursor.scanner.window.base ? cursor.last().window : cursor.scanner.window;
    const at = offset - window.base;
    if (!Number.isInteger(offset) || at < 0 || at > window.end) {
      const expected = `in the input still held, ${window.base} to ${window.base + window.end}`;
      throw wrongArgument("offset", expected, offset, RangeError);
    }
    return positionIn(window, at);
  }

  /** Closes the present input and starts on another, with the same options. */
  reset(input: Input): void {
    const cursor = openCursor(input, this.cursor.scanner.settings);
    this.close();
    this.cursor = cursor;
  }

  /** Releases an iterable source. Reading on from it is then a `TypeError`; tokens stay valid. */
  close(): void {
    this.cursor.close();
  }

  /** Reads the tokens up to EOF, which is left out. Leaving the loop early does not close the decoder. */
  *[Symbol.iterator](): IterableIterator<Token> {
    for (let token = this.read(); token.kind !== Kind.EOF; token = this.read()) yield token;
  }

  /** @internal */
  [DISPOSE](): void {
    this.close();
  }

  private nextIs(mask: number): boolean {
    checkMask(mask);
    this.cursor.peek();
    return (this.cursor.scanner.kind & mask) !== 0;
  }

  private capture(): Capture {
    const capture = new Capture(this.cursor);
    capture.finish();
    return capture;
  }
}
