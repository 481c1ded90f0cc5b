import { Byte } from "../bytes/byte.js";
import { putAscii } from "../bytes/write-number.js";
import type { TextOutput } from "../bytes/write-string.js";
import { pointerStep } from "../pointer.js";
import { type Advice, advice, explain, tooDeep } from "../reason.js";
import { createError } from "../trace.js";
import {
  keepNames,
  keyAt,
  type OpenContainer,
  pointerOfContainer,
  type Slot,
} from "./open-containers.js";
import type { EncoderSettings, NonFinite } from "./options.js";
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
  /** A whole value is being written past the end of the output, and no call may disturb it. */
  Locked,
}

/** A state of the layout to return to. */
export interface Checkpoint {
  readonly length: number;
  readonly due: Due;
  readonly afterValue: Due;
  readonly afterTopLevel: Due;
  readonly depth: number;
  readonly container: OpenContainer | undefined;
  readonly slot: number;
  readonly half: string;
}

/** The slot of a member whose name has been taken from the buffer. */
const TAKEN = -1;

/** Room kept after each token for a colon, a space or a line feed, and for whole-word writes. */
const SLACK = 20;

/**
 * The order of tokens and the punctuation between them. A `begin` method checks the order, makes
 * room and returns where the token goes; only the matching `end` method changes anything.
 */
export class Layout extends Output implements TextOutput {
  readonly escapeHtml: boolean;
  readonly allowLoneSurrogates: boolean;
  readonly nonFinite: NonFinite | undefined;
  readonly maxDepth: number;
  readonly indent: string;
  /** The length of one indent, and four of its bytes, or 0 if it mixes spaces and tabs. */
  readonly width: number;
  private readonly fill: number;

  /** The last error made here, by which a layer tells it from one that a getter throws. */
  refused: { error: RangeError; reason: Advice } | undefined = undefined;

  /** A token that ends by here needs neither more room nor indentation. */
  private compactEnd = -1;
  private due = Due.TopLevelValue;
  private afterValue: Due;
  private afterTopLevel: Due;
  depth = 0;
  /** The innermost open container, and the `Slot` of its item that is due. */
  private container: OpenContainer | undefined = undefined;
  private slot = 0;
  private takenName = "";
  /** How many whole values are being written, one inside another. */
  private wholeValues = 0;
  /** A high surrogate that ended the last piece, and waits for its partner. */
  half = "";

  constructor(settings: EncoderSettings) {
    super();
    this.escapeHtml = settings.escapeHtml;
    this.allowLoneSurrogates = settings.allowLoneSurrogates;
    this.nonFinite = settings.nonFinite;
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
    this.slot++;
    if (this.due === Due.TopLevelValue) this.view.setUint8(this.length++, Byte.LineFeed);
  }

  /** As `endValue`, after `count` values that were written as one. */
  endValues(stop: number, count: number): void {
    this.slot += count - 1;
    this.endValue(stop);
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
    this.slot = this.length;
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
    this.container = {
      outer: this.container,
      isObject: first === Due.FirstName,
      slot: this.currentSlot(),
    };
    this.slot = 0;
    this.depth++;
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
    const { outer, slot } = this.container as OpenContainer;
    this.container = outer;
    this.depth--;
    if (outer === undefined) this.afterValue = this.afterTopLevel;
    else if (outer.isObject) this.afterValue = Due.NextName;
    else {
      this.afterValue = Due.NextElement;
      this.slot = +slot;
    }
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
    return this.container === undefined && this.due === this.afterValue;
  }

  /** The pointer of the value that is due, or of the object where a name is due. */
  pointer(): string {
    const { container } = this;
    if (container === undefined) return "";
    const step = this.isNameDue() ? "" : pointerStep(keyAt(this, container, this.currentSlot()));
    return pointerOfContainer(this, container) + step;
  }

  /** Empties the buffer, and keeps the names that `pointer` needs. */
  drop(): void {
    const { container } = this;
    if (container) keepNames(this, container);
    if (container?.isObject && !this.isNameDue()) {
      this.takenName = keyAt(this, container, this.currentSlot()) as string;
      this.slot = TAKEN;
    }
    this.length = 0;
  }

  /** Refuses every call while a layer writes a whole value. Returns what {@link unlock} needs. */
  lock(): Due {
    const { due } = this;
    this.due = Due.Locked;
    this.wholeValues++;
    return due;
  }

  unlock(due: Due): void {
    this.due = due;
    this.wholeValues--;
  }

  isInWholeValue(): boolean {
    return this.wholeValues > 0;
  }

  /** Inside a whole value, accepts exactly one value at `at`. {@link restore} ends that. */
  lend(at: number, depth: number): void {
    this.length = at;
    this.due = Due.MemberValue;
    this.afterValue = Due.Nothing;
    this.afterTopLevel = Due.Nothing;
    this.depth = depth;
    this.container = undefined;
  }

  save(): Checkpoint {
    const { length, due, afterValue, afterTopLevel, depth, container, slot, half } = this;
    return { length, due, afterValue, afterTopLevel, depth, container, slot, half };
  }

  restore(checkpoint: Checkpoint): void {
    this.length = checkpoint.length;
    this.due = checkpoint.due;
    this.afterValue = checkpoint.afterValue;
    this.afterTopLevel = checkpoint.afterTopLevel;
    this.depth = checkpoint.depth;
    this.container = checkpoint.container;
    this.slot = checkpoint.slot;
    this.half = checkpoint.half;
  }

  outOfOrder(action: string): TypeError {
    const { due } = this;
    if (due === Due.Locked) return new TypeError("a getter or toJSON wrote to the encoder");
    let expected = due === Due.Nothing ? "nothing more (see the multipleValues option)" : "a value";
    if (due === Due.FirstElement || due === Due.NextElement) expected += " or endArray()";
    if (this.isNameDue()) expected = "a name or endObject()";
    if (due === Due.Piece) expected = "the rest of a string, by writePiece()";
    return new TypeError(`cannot ${action} here: expected ${expected}`);
  }

  refuse(reason: Advice): RangeError {
    const error = Object.assign(createError(RangeError, explain(reason)), {
      option: reason.option,
    });
    this.refused = { error, reason };
    return error;
  }

  refuseLoneSurrogate(): RangeError {
    return this.refuse(advice("a string has a lone surrogate", "allowLoneSurrogates", "writes it"));
  }

  private isNameDue(): boolean {
    return this.due === Due.FirstName || this.due === Due.NextName;
  }

  private currentSlot(): Slot {
    return this.slot === TAKEN ? this.takenName : this.slot;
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
