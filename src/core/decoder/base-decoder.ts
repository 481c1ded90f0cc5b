import { printable } from "../arguments.js";
import { type OwnBytes, unshared } from "../bytes/byte.js";
import type { ErrorCode, JsonError } from "../error.js";
import { Summarized } from "../summarized.js";
import type { Cursor } from "./cursor.js";
import { checkToken, type Token } from "./token.js";

/** What a decoder tells of its place, whether its input is pulled or pushed. */
export abstract class BaseDecoder extends Summarized {
  /** @internal */
  cursor: Cursor;

  /** @internal */
  constructor(cursor: Cursor) {
    super();
    this.cursor = cursor;
  }

  /** The number of containers open after the last token read. A peek does not count. */
  get depth(): number {
    return this.cursor.lastFields().level.depth;
  }

  /** The end of the last token read. */
  get offset(): number {
    return this.cursor.last().end;
  }

  /** The number of bytes taken from the source so far, before any transcoding. */
  get bytesRead(): number {
    return this.cursor.bytesRead();
  }

  /** The RFC 6901 pointer of the last token read. A bracket has that of its container. */
  pointer(): string {
    return this.cursor.last().pointer();
  }

  /** The bytes taken from the source that follow the last token read: the rest after a prefix. */
  unread(): OwnBytes {
    return unshared(this.cursor.unread());
  }

  /**
   * Makes an error at any token, by default the last one read. Reading can go on after it.
   *
   * @example if (id === undefined) throw decoder.error("expected a 64-bit id");
   */
  error(message: string, token?: Token, code: ErrorCode = "invalid-value"): JsonError {
    return (token === undefined ? this.cursor.last() : checkToken(token)).error(code, message);
  }

  /** @internal */
  override toJSON(): object {
    const { offset, depth } = this;
    return { type: this.constructor.name, offset, depth, pointer: printable(this.pointer()) };
  }
}
