import { Byte } from "../bytes/byte.js";
import { putAscii } from "../bytes/write-number.js";
import type { Escaping } from "../bytes/write-string.js";
import { type Advice, advice, explain, tooDeep } from "../reason.js";
import type { EncoderSettings } from "./options.js";
import { Output } from "./output.js";

/** What the output is ready for. */
export const enum Due {
  /** A value that needs nothing before it. */
  TopLevelValue,
  MemberValue,
  FirstElement,
  NextElement,
  FirstName,
  NextName,
  Nothing,
  /** The rest of a string that is written in pieces. */
  Piece,
}

/** The kinds of so many open containers fit the bits of a small integer. */
const BITS = 16;

/** The kinds of the containers further out. A list, so that an earlier state can be restored. */
interface Spill {
  readonly objects: number;
  readonly outer: Spill | undefined;
}

/** A state of the layout to return to. */
export type Checkpoint = readonly [number, Due, Due, number, number, Spill | undefined, string];

/** Room kept after each token for a colon, a space or a line feed, and for whole-word writes. */
const SLACK = 20;

/**
 * The order of tokens and the punctuation between them. A `begin` method checks the order, makes
 * room and returns where the token goes; only the matching `end` method changes anything.
 */
export class Layout extends Output implements Escaping {
  readonly escapeHtml: boolean;
  readonly allowLoneSurrogates: boolean;
  readonly maxDepth: number;
  readonly indent: string;
  /** The length of one indent, and four of its bytes, or 0 if it mixes spaces and tabs. */
  readonly width: number;
  private readonly fill: number;
  private readonly afterTopLevel: Due;

  /** The last error made here, by which a layer tells it from one that a getter throws. */
  refusal: (RangeError & { option: string }) | undefined = undefined;

  /** A token that ends by here needs neither more room nor indentation. */
  private compactEnd = -1;
  private due = Due.TopLevelValue;
  private afterValue: Due;
  depth = 0;
  /** A bit for each of the innermost containers, set for an object. */
  private objects = 0;
  private spill: Spill | undefined = undefined;
  /** A high surrogate that ended the last piece, and waits for its partner. */
  half = "";

  constructor(settings: EncoderSettings) {
    super();
    this.escapeHtml = settings.escapeHtml;
    this.allowLoneSurrogates = settings.allowLoneSurrogates;
    this.maxDepth = Math.min(settings.maxDepth, 0x3fff_ffff) | 0;
    this.indent = settings.indent ?? "";
    this.width = this.indent.length;
    const uniform = this.width > 0 && /^( +|\t+)$/.test(this.indent);
    this.fill = uniform ? this.indent.charCodeAt(0) * 0x01010101 : 0;
    this.afterTopLevel = settings.multipleValues ? Due.TopLevelValue : Due.Nothing;
    this.afterValue = this.afterTopLevel;
  }

  beginValue(room: number): number {
    if (this.due > Due.NextElement) throw this.outOfOrder("write a value");
    return this.separate(room, Due.NextElement);
  }

  endValue(stop: number): void {
    this.due = this.afterValue;
    this.length = stop;
    if (this.due === Due.TopLevelValue) this.view.setUint8(this.length++, Byte.LineFeed);
  }

  /** Begins a string, unless one is open, and returns where its next piece goes. */
  beginPiece(): number {
    if (this.due === Due.Piece) return this.length;
    const at = this.beginValue(1);
    this.view.setUint8(at, Byte.Quote);
    return at + 1;
  }

  endPiece(stop: number, last: boolean, half: string = ""): void {
    this.extend(stop, 1);
    this.view.setUint8(stop, Byte.Quote);
    this.half = half;
    this.length = stop;
    this.due = Due.Piece;
    if (last) this.endValue(stop + 1);
  }

  beginName(room: number): number {
    const { due } = this;
    if (due !== Due.NextName && due !== Due.FirstName) throw this.outOfOrder("write a name");
    return this.separate(room, Due.NextName);
  }

  endName(stop: number): void {
    this.length = this.putColon(stop);
    this.due = Due.MemberValue;
  }

  /** Follows a name with its colon, and returns where the value goes. */
  putColon(stop: number): number {
    this.view.setUint16(stop, (Byte.Colon << 8) | Byte.Space);
    return this.width === 0 ? stop + 1 : stop + 2;
  }

  /** Opens a container. The state after `first` is the one for all its later items. */
  start(bracket: Byte, first: Due.FirstElement | Due.FirstName): void {
    const at = this.beginValue(1);
    if (this.depth === this.maxDepth) throw this.refuse(tooDeep(this.depth));
    this.view.setUint8(at, bracket);
    this.length = at + 1;
    if (++this.depth % BITS === 0) {
      this.spill = { objects: this.objects, outer: this.spill };
      this.objects = 0;
    }
    this.objects = (this.objects << 1) | (first === Due.FirstName ? 1 : 0);
    this.due = first;
    this.afterValue = first + 1;
  }

  finish(bracket: Byte, first: Due.FirstElement | Due.FirstName): void {
    const { due } = this;
    if (due !== first && due !== first + 1) {
      throw this.outOfOrder(first === Due.FirstName ? "end an object" : "end an array");
    }
    let at = this.length;
    if (this.width > 0 && due !== first) at = this.newLine(at, this.depth - 1, 1);
    else this.reserve(at + SLACK);
    this.view.setUint8(at, bracket);
    this.objects >>= 1;
    if (this.depth-- % BITS === 0)
      ({ objects: this.objects, outer: this.spill } = this.spill as Spill);
    if (this.depth === 0) this.afterValue = this.afterTopLevel;
    else this.afterValue = this.objects & 1 ? Due.NextName : Due.NextElement;
    this.endValue(at + 1);
  }

  /** Makes room for `room` more bytes of the token being written at `at`. */
  extend(at: number, room: number): void {
    this.reserve(at + room + SLACK);
  }

  /** Whether an array with no white space may be written here as one token. */
  takesCompactArray(): boolean {
    return this.width === 0 && this.depth < this.maxDepth;
  }

  isComplete(): boolean {
    return this.depth === 0 && this.due === this.afterValue;
  }

  save(): Checkpoint {
    return [
      this.length,
      this.due,
      this.afterValue,
      this.depth,
      this.objects,
      this.spill,
      this.half,
    ];
  }

  restore(checkpoint: Checkpoint): void {
    [this.length, this.due, this.afterValue, this.depth, this.objects, this.spill, this.half] =
      checkpoint;
  }

  outOfOrder(action: string): TypeError {
    const { due } = this;
    let expected = due === Due.Nothing ? "nothing more (see the multipleValues option)" : "a value";
    if (due === Due.FirstElement || due === Due.NextElement) expected += " or endArray()";
    if (due === Due.FirstName || due === Due.NextName) expected = "a name or endObject()";
    if (due === Due.Piece) expected = "the rest of a string, by writePiece()";
    return new TypeError(`cannot ${action} here: expected ${expected}`);
  }

  refuse(reason: Advice): RangeError {
    this.refusal = Object.assign(new RangeError(explain(reason)), { option: reason.option });
    return this.refusal;
  }

  refuseLoneSurrogate(): RangeError {
    return this.refuse(advice("a string has a lone surrogate", "allowLoneSurrogates", "writes it"));
  }

  /** Writes what goes before the token that is due: a comma in the state `later`, and indentation. */
  private separate(room: number, later: Due): number {
    const { length } = this;
    if (length + room > this.compactEnd) return this.separateSlowly(room, later);
    // Written in any case, and kept only before a later item.
    this.view.setUint8(length, Byte.Comma);
    return this.due === later ? length + 1 : length;
  }

  private separateSlowly(room: number, later: Due): number {
    const { due, length } = this;
    this.reserve(length + room + SLACK);
    if (this.width === 0) this.compactEnd = this.capacity - SLACK;
    if (due < Due.FirstElement) return length;
    this.view.setUint8(length, Byte.Comma);
    const at = due === later ? length + 1 : length;
    return this.width === 0 ? at : this.newLine(at, this.depth, room);
  }

  /** Makes room for a line feed, indentation and `room` more bytes, and writes the first two. */
  newLine(from: number, depth: number, room: number): number {
    const stop = from + 1 + depth * this.width;
    this.reserve(stop + room + SLACK);
    const { view } = this;
    view.setUint8(from, Byte.LineFeed);
    let at = from + 1;
    if (this.fill === 0) while (at < stop) at = putAscii(view, at, this.indent);
    else for (; at < stop; at += 4) view.setInt32(at, this.fill);
    return stop;
  }
}
