import type { Terminal } from "../terminal.js";

const QUIET_MS = 1000;
const INTERVAL_MS = 200;
const CLEAR_LINE = "\r\x1b[K";

/** One line on standard error that says how far long work has come. */
export class Progress {
  private name = "";
  private size = 0;
  private bytes = 0;
  private shown = false;
  private due = Infinity;

  constructor(private readonly terminal: Terminal) {}

  /** @param size The length of the input, or 0 if it is not known. */
  begin(name: string, size: number): void {
    this.name = name;
    this.size = size;
    this.bytes = 0;
    if (this.terminal.errIsTerminal) this.due = this.terminal.now() + QUIET_MS;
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
