// Finding a tag that is not the first member of its object.
import { describe } from "../arguments.js";
import type { Decoder } from "../decode/decoder.js";
import type { Token } from "../decode/token.js";
import { CLOSERS, Kind, OPENERS } from "../kind.js";
import { limitAdvice } from "../reason.js";

/** The tags of one name in the objects that start before `end`, by the offset of each object. */
interface Index {
  readonly tags: Map<number, Token>;
  readonly end: number;
}

/**
 * Sends clones of one decoder ahead for tags.
 *
 * Invariant: however deep late tags nest, a byte is passed once by a clone that skips, and once for
 * each tag name by a clone that notes the tags of all the objects on its way.
 */
export class Lookahead {
  /** How far clones have come. */
  private reached = 0;
  private readonly indexes = new Map<string, Index>();

  constructor(private readonly decoder: Decoder) {}

  /** The first token of the member `name` of the object just opened, if it has one. */
  find(name: string, opener: Token): Token | undefined {
    const index = this.indexes.get(name);
    if (index && opener.pos < index.end) return index.tags.get(opener.pos);
    const scout = this.cloneFrom(opener, name);
    try {
      if (opener.pos < this.reached) return this.noteTags(scout, name, opener);
      return scout.skipTo([name]) === 0 ? scout.read() : undefined;
    } catch (error) {
      // Bad syntax ends the reading, whichever decoder comes to it first.
      throw this.decoder.cursor.fail(error as Error);
    } finally {
      this.reached = Math.max(this.reached, scout.offset);
    }
  }

  /** Of chunked input, what lies between a decoder and its clone is held, so the clone has a limit. */
  private cloneFrom(opener: Token, name: string): Decoder {
    const scout = this.decoder.clone();
    const { chunks, scanner } = scout.cursor;
    const limit = scanner.settings.maxTokenBytes;
    chunks?.watch({
      gather() {},
      beforeRefill() {
        if (scanner.window.base + scanner.at - opener.pos <= limit) return;
        const fact = `the tag ${describe(name)} is not in the first ${limit} bytes of its object`;
        throw opener.error("limit-exceeded", limitAdvice(fact, "maxTokenBytes"));
      },
    });
    return scout;
  }

  private noteTags(scout: Decoder, name: string, opener: Token): Token | undefined {
    const tags = new Map<number, Token>();
    const open = [opener.pos];
    while (open.length > 0 && !tags.has(opener.pos)) {
      const token = scout.read();
      if (token.kind & OPENERS) open.push(token.pos);
      else if (token.kind & CLOSERS) open.pop();
      else if (token.kind === Kind.Name && token.name() === name) {
        const object = open[open.length - 1];
        if (!tags.has(object)) tags.set(object, scout.peek());
      }
    }
    this.indexes.set(name, { tags, end: scout.offset });
    return tags.get(opener.pos);
  }
}
