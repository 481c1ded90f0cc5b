// Finds the comments between two tokens, which the decoder checks and passes as white space.

import { Byte } from "../../core/bytes/byte.js";
import type { Cursor, Watcher, Window } from "../../core/internal.js";
import { errorIn, Span } from "../../core/internal.js";
import { tooLong } from "../../core/reason.js";

export interface KeptComment {
  /** With its slashes, and with line feeds for line ends of any kind. */
  text: string;
  /** Whether a line ends between it and the token or comment before it. */
  startsLine: boolean;
  /** Whether a line ends between it and the token or comment after it. */
  endsLine: boolean;
  isAfterComma: boolean;
}

/** Collects the bytes that a cursor passes between `begin` and `end`, even across chunks. */
export class GapReader implements Watcher {
  private start = 0;
  private span: Span | undefined = undefined;

  constructor(private readonly cursor: Cursor) {}

  /** To be called at the end of a token, or at the start of the input. */
  begin(): void {
    const { scanner, chunks } = this.cursor;
    this.start = scanner.window.base + scanner.at;
    this.span = new Span(this.start);
    chunks?.watch(this);
  }

  /** To be called once the next token has been read, or a long string opened. */
  end(): KeptComment[] {
    const { cursor } = this;
    const { scanner } = cursor;
    cursor.chunks?.watch(undefined);
    this.gather(scanner.window, cursor.isInString() ? scanner.at - 1 : scanner.start);
    const { parts } = this.span as Span;
    if (!parts.some((part) => part.includes(Byte.Slash))) return [];
    return findComments(Buffer.concat(parts).toString());
  }

  beforeRefill(): void {
    const { window, at, settings } = this.cursor.scanner;
    if (window.base + at - this.start <= settings.maxTokenBytes) return;
    const reason = tooLong("a run of comments and white space", settings.maxTokenBytes);
    throw errorIn(window, at, "limit-exceeded", reason);
  }

  gather(window: Window, stop: number): void {
    (this.span as Span).add(window, stop);
  }
}

const COMMENT_OR_SEPARATOR = /\/\/[^\r\n]*|\/\*.*?\*\/|,|[\r\n]\s*/gs;

function findComments(gap: string): KeptComment[] {
  const comments: KeptComment[] = [];
  let startsLine = false;
  let isAfterComma = false;
  for (const [found] of gap.matchAll(COMMENT_OR_SEPARATOR)) {
    if (found === ",") isAfterComma = true;
    else if (found.startsWith("/")) {
      const text = found.replace(/\r\n?/g, "\n");
      comments.push({ text, startsLine, endsLine: false, isAfterComma });
      startsLine = false;
    } else {
      startsLine = true;
      if (comments.length > 0) comments[comments.length - 1].endsLine = true;
    }
  }
  return comments;
}
