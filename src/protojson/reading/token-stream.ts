import { readName } from "../../core/bytes/name-cache.js";
import { type ParseBytes, parseText } from "../../core/bytes/parse-text.js";
import { Content } from "../../core/bytes/scan-string.js";
import type { Decoder, Token } from "../../core/index.js";
import {
  type Cursor,
  countOf,
  doubleAt,
  Entry,
  entryName,
  entryText,
  Head,
  headAt,
  isTrue,
  linkOf,
  startOf,
  stopOf,
  type Tape,
} from "../../core/internal.js";
import { Kind } from "../../core/kind.js";
import type { MemberFinder } from "../../shared/reading/member-finder.js";

/**
 * A decoder's tokens, one at a time. Those that the kernel has already accepted are read straight from
 * its tape, and the decoder is advanced over them only when it is needed. So the same reading code
 * runs with and without the kernel, and gives the same results and errors.
 *
 * Invariant: while the decoder is behind, nothing runs that could give the tape to another decoder.
 * Call {@link catchUp} before any code of the caller's, and when reading is done.
 */
export class TokenStream {
  private readonly cursor: Cursor;
  private tape: Tape;
  /** The entry of the current token, or 0 if the decoder has read that token itself. */
  private entry = 0;
  /** The last entry that the tape has, or 0 if `entry` is 0. */
  private lastEntry = 0;

  constructor(private readonly decoder: Decoder) {
    this.cursor = decoder.cursor;
    // `nextFromDecoder` sets the tape before anything reads it.
    this.tape = undefined as unknown as Tape;
  }

  /** Moves to the next token, and returns its kind. */
  next(): Kind {
    if (this.entry >= this.lastEntry) return this.nextFromDecoder();
    this.entry += Entry.Words;
    return (this.head() & Head.Kind) as Kind;
  }

  /** Brings the decoder to the current token, and returns it. It may then be used to read on. */
  catchUp(): Decoder {
    if (this.entry !== 0) this.passEntries();
    return this.decoder;
  }

  /** The current token as an object, which is slow to get. */
  token(): Token {
    return this.catchUp().last();
  }

  /** Passes the value of the member whose name is the current token. */
  skipValue(): void {
    this.catchUp().skip();
  }

  /** The number of elements in the array that the current token opens, or 0 if that is unknown. */
  knownLength(): number {
    if (this.entry === 0 || linkOf(this.tape.words, this.entry) === 0) return 0;
    return countOf(this.tape.words, this.entry);
  }

  /** The value of the current token, which is a string. */
  string(): string {
    return this.entry === 0 ? this.decoderText() : entryText(this.tape, this.entry);
  }

  /** As `string`, through a cache, for a value that is likely to recur, such as the name of an enum value. */
  recurringString(): string {
    if (this.entry === 0 || this.head() & Head.Content) return this.string();
    return readName(this.tape, this.start(), this.stop(), Content.Plain);
  }

  /** The value of the current token, which is a name. */
  name(): string {
    return this.entry === 0 ? this.decoderText() : entryName(this.tape, this.entry);
  }

  /** The index that `finder` has for the current token, which is a name. */
  findName(finder: MemberFinder, previous: number): number {
    if (this.entry === 0) return finder.find(this.decoderText(), previous);
    return finder.findEntry(this.tape, this.entry);
  }

  /** The value of the current token, which is `true` or `false`. */
  bool(): boolean {
    if (this.entry === 0) return this.decoder.last().bool();
    return isTrue(this.head());
  }

  /** The double nearest to the current token, which is a number. It is not finite on overflow. */
  double(): number {
    const value = this.entry === 0 ? Number.NaN : this.kernelValue();
    return Number.isNaN(value) ? (this.token().float() ?? Number.NaN) : value;
  }

  /** The current token, which is a number, as a safe integer; or NaN if it is none. */
  integer(): number {
    if (this.entry !== 0 && this.head() & Head.Integer) {
      const value = this.kernelValue();
      // Adding zero turns -0 into 0.
      if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value + 0;
    }
    return this.catchUp().lastInt() ?? Number.NaN;
  }

  /** Applies `parse` to the current token: to a number, or to the contents of a string or a name. */
  parse<T>(kind: Kind, parse: ParseBytes<T>): T | undefined {
    const quote = kind === Kind.Number ? 0 : 1;
    if (this.entry !== 0) {
      if (this.head() & Head.Escape) return parseText(this.string(), parse);
      return parse(this.tape, this.start() + quote, this.stop() - quote);
    }
    const { window, start, stop, content } = this.cursor.lastFields();
    if (quote && content !== Content.Plain) return parseText(this.decoderText(), parse);
    return parse(window, start + quote, stop - quote);
  }

  private head(): number {
    return headAt(this.tape.words, this.entry);
  }

  private start(): number {
    return startOf(this.tape.words, this.entry);
  }

  private stop(): number {
    return stopOf(this.tape.words, this.entry);
  }

  private kernelValue(): number {
    return doubleAt(this.tape.doubles, this.entry);
  }

  private decoderText(): string {
    return this.decoder.lastText() as string;
  }

  private nextFromDecoder(): Kind {
    const decoder = this.catchUp();
    const { cursor } = this;
    const entry = cursor.nextEntry();
    if (entry === 0) return decoder.next();
    this.tape = cursor.tape();
    this.entry = entry;
    this.lastEntry = cursor.endEntry() - Entry.Words;
    return (this.head() & Head.Kind) as Kind;
  }

  /** Advances the decoder to the current entry, skipping each container that ends by then in one step. */
  private passEntries(): void {
    const { cursor, entry: target } = this;
    const { words } = this.tape;
    this.entry = 0;
    this.lastEntry = 0;
    for (let entry = cursor.nextEntry(); entry <= target; entry += Entry.Words) {
      cursor.next();
      const closer = headAt(words, entry) & Head.Openers ? linkOf(words, entry) : 0;
      if (closer === 0 || closer > target) continue;
      cursor.advance(cursor.scanner.level.depth - 1);
      entry = closer;
    }
  }
}
