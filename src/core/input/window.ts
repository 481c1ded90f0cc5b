import { viewOf } from "../bytes/byte.js";
import type { Bytes } from "../bytes/read-string.js";

/**
 * A stretch of the input as UTF-8. Its bytes do not change while anything refers to it, though more
 * may be added at `end`. Tokens keep their window alive, so a window never refers to another.
 */
export class Window implements Bytes {
  readonly view: DataView;
  /** Whether the input ends at `end`. */
  final = true;
  /** Whether encoded surrogates stand for lone ones in the source, rather than for bad bytes. */
  wtf8 = false;
  /** Identifies this window in places where a reference to it would keep its bytes alive. */
  readonly identity: object = {};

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
}
