import { Size } from "../kernel/memory-map.js";

/** When the kernel and the host are used, and on how much. Only tests change these, to reach edges with small input. */
export const TUNING = {
  /** The kernel is compiled when an input turns out to have this many bytes. */
  compileAt: 8192,
  /** Fewer bytes than this are not worth a run. */
  minRun: 256,
  minSlice: 1024,
  maxSlice: Size.Slice as number,
  entries: Size.Entries as number,
  /** The longest that the kernel is left alone, in bytes of input. */
  maxRest: 0x10_0000,
  /** `parse` gives the host's `JSON.parse` this much input in all before it compiles the kernel. */
  hostFirst: 0x20_0000,
  /** The longest input that it gives the host, since that way holds several copies of the text. */
  maxHostInput: 0x100_0000,
};

/** The last run that took the tape from a decoder, and for how long that decoder rests. */
const clash = { run: -1, rest: 0 };

/**
 * Decides when one decoder runs the kernel, and on how large a slice.
 *
 * Invariant: the work that is wasted stays a small share of the input read. A slice is at most a few
 * times what the run before it accepted, and each wasted run doubles the stretch that the scanner
 * then reads alone.
 */
export class Pace {
  slice: number = TUNING.minSlice;
  private rest = 0;

  /** @param resumeAt The offset in the input from which the kernel may run. */
  constructor(public resumeAt: number) {}

  /** Notes that a run accepted so many bytes, up to an offset, before it had to stop. */
  noteRun(accepted: number, offset: number): void {
    // A token that is longer than the slice is one reason to get nowhere.
    const wanted = accepted === 0 ? 2 * this.slice : 4 * accepted;
    this.slice = Math.min(Math.max(wanted, TUNING.minSlice), TUNING.maxSlice);
    if (accepted < TUNING.minRun) this.wait(offset, TUNING.minRun);
    else if (accepted > 4 * TUNING.minSlice) this.rest = 0;
  }

  /** Notes that another decoder's `run` took the tape while so many tokens on it were unread. */
  noteLoss(tokens: number, run: number, offset: number): void {
    this.slice = TUNING.minSlice;
    this.wait(offset, 64 * tokens);
    clash.run = run;
    clash.rest = this.rest;
  }

  /**
   * Notes that the tape of `run` is used up. If that run took it from another decoder, the two are being
   * read in turns. So this one rests as long as the other, or they would clash again and again.
   */
  noteEnd(run: number, offset: number): void {
    if (run !== clash.run) return;
    clash.run = -1;
    this.slice = TUNING.minSlice;
    this.rest = 0;
    this.wait(offset, clash.rest);
  }

  private wait(offset: number, bytes: number): void {
    this.rest = Math.min(2 * this.rest + bytes, TUNING.maxRest);
    this.resumeAt = offset + this.rest;
  }
}
