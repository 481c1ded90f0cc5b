// Writing values straight into an encoder's buffer, past its length. Each function takes the offset
// to write at and returns the one after. The caller moves the length once the whole value is written,
// so a failed write leaves no trace.

import type { Byte } from "../../core/bytes/byte.js";
import {
  type Layout,
  type PackedText,
  packText,
  putBrackets,
  putComma,
} from "../../core/internal.js";

/** Writes the punctuation of containers, with the encoder's indentation. */
export class DirectWriter {
  readonly isIndented: boolean;

  constructor(readonly layout: Layout) {
    this.isIndented = layout.indent !== "";
  }

  /** Writes what goes before an item at `depth`. {@link close} replaces the comma of the first. */
  separate(at: number, depth: number): number {
    return putComma(this.layout, at, depth);
  }

  /** Puts brackets around the items from `start` to `stop`. `opener` is the first bracket. */
  close(start: number, stop: number, depth: number, opener: Byte): number {
    return putBrackets(this.layout, start, stop, depth, opener);
  }
}

/** Makes room for `size` bytes at `at`, and a few more for writes of whole words. */
export function room({ layout }: DirectWriter, at: number, size: number): DataView {
  layout.extend(at, size);
  return layout.view;
}

/** The compact JSON before a member's value, unless that depends on the encoder's options. */
export function labelOf(name: string): PackedText | undefined {
  return packText(name, ",", ":");
}
