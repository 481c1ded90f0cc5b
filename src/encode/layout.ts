import { Byte, Word } from "../wire/byte.js";
import { putAscii } from "../wire/write-number.js";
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
}

/** An open container. The stack is a list, so that an earlier state of it can be restored. */
interface Open {
  readonly parent: Open | undefined;
  /** What was due after a value, outside this container. */
  readonly outerAfterValue: Due;
  readonly depth: number;
}

/** A state of the layout to return to. */
export type Checkpoint = readonly [
  length: number,
  due: Due,
  afterValue: Due,
  open: Open | undefined,
];

/** Room kept after each token for a colon, a space or a line feed, and for whole-word writes. */
const SLACK = 8;

/**
 * The order of tokens and the punctuation between them. A `begin` method checks the order, makes
 * room and returns where the token goes; only the matching `end` method changes anything.
 */
export class Layout extends Output {
  due = Due.TopLevelValue;
  private afterValue: Due;
  private open: Open | undefined = undefined;
  private readonly indent: string;
  private readonly onlySpaces: boolean;

  constructor(readonly settings: EncoderSettings) {
    super();
    this.afterValue = settings.multipleValues ? Due.TopLevelValue : Due.Nothing;
    this.indent = settings.indent ?? "";
    this.onlySpaces = this.indent === "" || !this.indent.includes("\t");
  }

  beginValue(room: number): number {
    const { due } = this;
    if (due > Due.NextElement) throw this.outOfOrder("write a value");
    if (due >= Due.FirstElement) return this.separate(due === Due.NextElement, room);
    this.reserve(this.length + room + SLACK);
    return this.length;
  }

  endValue(stop: number): void {
    this.due = this.afterValue;
    this.length = stop;
    if (this.due === Due.TopLevelValue) this.view.setUint8(this.length++, Byte.LineFeed);
  }

  beginName(room: number): number {
    const { due } = this;
    if (due !== Due.NextName && due !== Due.FirstName) throw this.outOfOrder("write a name");
    return this.separate(due === Due.NextName, room);
  }

  endName(stop: number): void {
    this.view.setUint16(stop, (Byte.Colon << 8) | Byte.Space);
    this.length = this.indent === "" ? stop + 1 : stop + 2;
    this.due = Due.MemberValue;
  }

  /** Opens a container whose first item is `first`. The state after `first` is for all later items. */
  start(bracket: Byte, first: Due.FirstElement | Due.FirstName): void {
    const at = this.beginValue(1);
    const depth = this.depth() + 1;
    if (depth > this.settings.maxDepth) {
      const reason = `nesting is deeper than ${depth - 1}; the maxDepth option raises the limit`;
      throw new RangeError(reason);
    }
    this.view.setUint8(at, bracket);
    this.length = at + 1;
    this.open = { parent: this.open, outerAfterValue: this.afterValue, depth };
    this.due = first;
    this.afterValue = first + 1;
  }

  finish(bracket: Byte, first: Due.FirstElement | Due.FirstName): void {
    const { due } = this;
    if (due !== first && due !== first + 1) {
      throw this.outOfOrder(first === Due.FirstName ? "end an object" : "end an array");
    }
    const open = this.open as Open;
    let at = this.length;
    if (this.indent !== "" && due !== first) at = this.newLine(at, open.depth - 1, 1);
    else this.reserve(at + SLACK);
    this.view.setUint8(at, bracket);
    this.open = open.parent;
    this.afterValue = open.outerAfterValue;
    this.endValue(at + 1);
  }

  /** Makes room for `room` more bytes of the token being written at `at`. */
  extend(at: number, room: number): void {
    this.reserve(at + room + SLACK);
  }

  isComplete(): boolean {
    return this.open === undefined && this.due === this.afterValue;
  }

  save(): Checkpoint {
    return [this.length, this.due, this.afterValue, this.open];
  }

  restore(checkpoint: Checkpoint): void {
    [this.length, this.due, this.afterValue, this.open] = checkpoint;
  }

  outOfOrder(action: string): TypeError {
    const { due } = this;
    let expected = due === Due.Nothing ? "nothing more (see the multipleValues option)" : "a value";
    if (due === Due.FirstElement || due === Due.NextElement) expected += " or endArray()";
    if (due === Due.FirstName || due === Due.NextName) expected = "a name or endObject()";
    return new TypeError(`cannot ${action} here: expected ${expected}`);
  }

  private depth(): number {
    return this.open === undefined ? 0 : this.open.depth;
  }

  private separate(comma: boolean, room: number): number {
    let at = this.length;
    this.reserve(at + room + SLACK);
    if (comma) this.view.setUint8(at++, Byte.Comma);
    return this.indent === "" ? at : this.newLine(at, this.depth(), room);
  }

  private newLine(from: number, depth: number, room: number): number {
    const stop = from + 1 + depth * this.indent.length;
    this.reserve(stop + room + SLACK);
    const { view } = this;
    view.setUint8(from, Byte.LineFeed);
    let at = from + 1;
    if (this.onlySpaces) for (; at < stop; at += 4) view.setInt32(at, Word.Spaces);
    else while (at < stop) at = putAscii(view, at, this.indent);
    return stop;
  }
}
