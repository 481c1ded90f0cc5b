import type { Terminal } from "./terminal.js";

const QUIET_MS = 1000;
const INTERVAL_MS = 200;
const CLEAR_LINE = "\r\x1b[K";

/** One line on standard error that says how far long work has come. */
export class Progress {
  private bytes = 0;
  private shown = false;
  private due: number;

  /** @param size The length of the input, or 0 if it is not known. */
  constructor(
    private readonly terminal: Terminal,
    private readonly name: string,
    private readonly size: number,
  ) {
    this.due = terminal.showsProgress ? terminal.now() + QUIET_MS : Infinity;
  }

  add(bytes: number): void {
    this.bytes += bytes;
    const now = this.terminal.now();
    if (now < this.due) return;
    this.due = now + INTERVAL_MS;
    this.shown = true;
    const share = this.size > 0 ? ` (${Math.floor((100 * this.bytes) / this.size)}%)` : "";
    this.terminal.err(`${CLEAR_LINE}${this.name}: ${(this.bytes / 1e6).toFixed(0)} MB${share}`);
  }

  clear(): void {
    if (this.shown) this.terminal.err(CLEAR_LINE);
    this.shown = false;
  }
}
