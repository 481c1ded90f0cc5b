import { withoutSurrogates } from "../bytes/utf8.js";
import type { Window } from "./window.js";

/** Gathers the input from some offset on out of successive windows, which may overlap. */
export class Span {
  parts: Uint8Array[] = [];
  /** Whether the parts are WTF-8, as they must all be once any of their windows is. */
  private wtf8 = false;

  constructor(private offset: number) {}

  /** Adds what the window has before `stop` that is not gathered yet. */
  add(window: Window, stop: number): void {
    if (window.wtf8 && !this.wtf8) this.parts = this.parts.map((part) => withoutSurrogates(part));
    this.wtf8 ||= window.wtf8;
    const start = Math.max(0, this.offset - window.base);
    if (start >= stop) return;
    this.parts.push(window.bytes.subarray(start, stop));
    this.offset = window.base + stop;
  }
}
