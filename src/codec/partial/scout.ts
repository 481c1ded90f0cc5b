// Finding a tag in pushed input, while the decoder waits at the start of its object.

import type { Token } from "../../core/index.js";
import type { Cursor } from "../../core/internal.js";
import { CLOSERS, Kind, OPENERS } from "../../core/kind.js";
import { limitLookahead } from "../choices/tagged/lookahead.js";

/** Work that yields whenever the input has run dry. */
export type Waiting<Result> = Generator<void, Result, void>;

/** What has been read of an object or an array. */
interface Passed {
  /** The first token of the first member of each name. */
  readonly members: Map<string, Token>;
  isClosed: boolean;
}

/** Reads ahead, and notes the members of all objects on its way. So a byte is passed once, however late tags nest. */
export class Scout {
  private readonly cursor: Cursor;
  private readonly byOffset = new Map<number, Passed>();
  private readonly open: Passed[] = [];
  /** The name just read, until its value begins. */
  private name: string | undefined = undefined;

  /** @param from Has peeked at the opener of an object. */
  constructor(from: Cursor) {
    this.cursor = from.clone();
    this.readToken();
  }

  hasPassed(opener: Token): boolean {
    return this.byOffset.has(opener.pos);
  }

  /** The first token of the value of the member `name`, in an object that this has passed the start of. */
  *find(name: string, opener: Token): Waiting<Token | undefined> {
    const object = this.byOffset.get(opener.pos) as Passed;
    while (!object.members.has(name) && !object.isClosed) {
      if (this.readToken()) continue;
      limitLookahead(this.cursor.scanner, name, opener);
      yield;
    }
    return object.members.get(name);
  }

  /** Returns false if the input has run dry. */
  private readToken(): boolean {
    const { cursor, open, name } = this;
    if (!cursor.next()) return false;
    const token = cursor.scanner.token();
    const container = open[open.length - 1];
    if (name !== undefined && !container.members.has(name)) container.members.set(name, token);
    this.name = token.kind === Kind.Name ? token.name() : undefined;
    if (token.kind & OPENERS) {
      const opened = { members: new Map(), isClosed: false };
      open.push(opened);
      this.byOffset.set(token.pos, opened);
    } else if (token.kind & CLOSERS) {
      container.isClosed = true;
      open.pop();
    }
    return true;
  }
}
