// The containers that an encoder has open, and the JSON Pointers that are made from them.

import { Byte } from "../bytes/byte.js";
import { type Bytes, Length, readString } from "../bytes/read-string.js";
import { Content, scanString } from "../bytes/scan-string.js";
import { pointerStep } from "../pointer.js";

/**
 * Which item of a container is being written. In an array, that is its index. In an object, it is an
 * offset at or shortly before the member's name, or the name itself once its bytes have been taken.
 */
export type Slot = number | string;

/** One open container. They form a linked list, so that a checkpoint takes constant time. */
export interface OpenContainer {
  readonly outer: OpenContainer | undefined;
  readonly isObject: boolean;
  /** Its slot in `outer`. */
  slot: Slot;
}

/** The index or the name that a slot of `container` stands for. */
export function keyAt(output: Bytes, container: OpenContainer, slot: Slot): Slot {
  if (!container.isObject || typeof slot === "string") return slot;
  const start = output.bytes.indexOf(Byte.Quote, slot) + 1;
  const scan = { found: Content.Plain };
  const stop = scanString(output.view, start, output.bytes.length, Content.LoneSurrogate, scan);
  return stop - start > Length.Safe ? "…" : readString(output, start, stop, scan.found);
}

/** The pointer of a container itself. */
export function pointerOfContainer(output: Bytes, container: OpenContainer): string {
  let pointer = "";
  for (let inner = container; inner.outer; inner = inner.outer) {
    pointer = pointerStep(keyAt(output, inner.outer, inner.slot)) + pointer;
  }
  return pointer;
}

/** Decodes the names that lead to a container, so that they outlive the output's bytes. */
export function keepNames(output: Bytes, container: OpenContainer): void {
  // Where a name is decoded already, so are all those further out.
  for (let inner = container; inner.outer && typeof inner.slot !== "string"; inner = inner.outer) {
    // An index becomes a string too, which marks it as done.
    inner.slot = String(keyAt(output, inner.outer, inner.slot));
  }
}
