// Writing values straight into an encoder's buffer, past its length. Each function takes the offset
// to write at and returns the one after. The caller moves the length once the whole value is written,
// so a failed write leaves no trace.
import { type Layout, type PackedText, packText } from "../internal.js";
import { Byte } from "../wire/byte.js";
import { putAscii } from "../wire/write-number.js";

/** Writes the punctuation of containers, with the encoder's indentation. */
export class DirectWriter {
  readonly isIndented: boolean;

  constructor(readonly layout: Layout) {
    this.isIndented = layout.indent !== "";
  }

  /** Writes what goes before an item at `depth`. {@link close} replaces the comma of the first. */
  separate(at: number, depth: number): number {
    room(this, at, 1).setUint8(at, Byte.Comma);
    return this.isIndented ? this.lineBreak(at + 1, depth) : at + 1;
  }

  /** Puts brackets around the items from `start` to `stop`. `opener` is the first bracket. */
  close(start: number, stop: number, depth: number, opener: Byte): number {
    const at = this.isIndented && stop > start ? this.lineBreak(stop, depth) : stop;
    return putBrackets(this, start, at, opener);
  }

  protected lineBreak(from: number, depth: number): number {
    const { indent } = this.layout;
    const view = room(this, from, 1 + depth * indent.length);
    view.setUint8(from, Byte.LineFeed);
    let at = from + 1;
    for (let level = 0; level < depth; level++) at = putAscii(view, at, indent);
    return at;
  }
}

/** Makes room for `size` bytes at `at`, and a few more for writes of whole words. */
export function room({ layout }: DirectWriter, at: number, size: number): DataView {
  layout.extend(at, size);
  return layout.view;
}

/** As {@link DirectWriter.close}, with no indentation. */
export function putBrackets(out: DirectWriter, start: number, stop: number, opener: Byte): number {
  const at = stop === start ? start + 1 : stop;
  const view = room(out, at, 1);
  view.setUint8(start, opener);
  // In ASCII, each closing bracket is two after its opening one.
  view.setUint8(at, opener + 2);
  return at + 1;
}

/** The compact JSON before a member's value, unless that depends on the encoder's options. */
export function labelOf(name: string): PackedText | undefined {
  return packText(name, ",", ":");
}
