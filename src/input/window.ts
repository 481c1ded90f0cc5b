import { viewOf } from "../wire/byte.js";
import type { Bytes } from "../wire/read-string.js";
import type { LineIndex } from "./lines.js";

/**
 * A stretch of the input as UTF-8. Its bytes never change, though more may be added at `end`.
 * Tokens keep their window alive, so a window never refers to another.
 */
export class Window implements Bytes {
  readonly view: DataView;
  /** Whether the input ends at `end`. */
  final = true;
  /** Whether encoded surrogates stand for lone ones in the source, rather than for bad bytes. */
  wtf8 = false;
  // What is only a cache is private, so that it makes no difference to a deep comparison of tokens.
  #lines: LineIndex | undefined = undefined;
  #run = -1;

  constructor(
    readonly bytes: Uint8Array,
    public end: number,
    readonly filename: string | undefined,
    /** The offset, line and column of the first byte. */
    readonly base: number,
    readonly line: number,
    readonly column: number,
  ) {
    this.view = viewOf(bytes);
  }

  get lines(): LineIndex | undefined {
    return this.#lines;
  }

  set lines(index: LineIndex | undefined) {
    this.#lines = index;
  }

  /** The number of the kernel's last run on a slice of this window. */
  get run(): number {
    return this.#run;
  }

  set run(run: number) {
    this.#run = run;
  }
}
