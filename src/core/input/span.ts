import type { Window } from "./window.js";

/** Gathers the input from some offset on out of successive windows, which may overlap. */
export class Span {
  readonly parts: Uint8Array[] = [];

  constructor(private offset: number) {}

  /** Adds what the window has before `stop` that is not gathered yet. */
  add(window: Window, stop: number): void {
    const start = Math.max(0, this.offset - window.base);
    if (start >= stop) return;
    this.parts.push(window.bytes.subarray(start, stop));
    this.offset = window.base + stop;
  }
}
