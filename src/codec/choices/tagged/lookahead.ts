// Finding a tag that is not the first member of its object.
import { describe } from "../../../core/arguments.js";
import type { Decoder, Token } from "../../../core/index.js";
import type { Cursor, Scanner } from "../../../core/internal.js";
import { CLOSERS, Kind, OPENERS } from "../../../core/kind.js";
import { limitAdvice } from "../../../core/reason.js";

/** The tags of one name in the objects that start before `end`, by the offset of each object. */
interface TagIndex {
  readonly tags: Map<number, Token>;
  readonly end: number;
}

/** All reads from one input share a lookahead, so its invariant also holds across a `custom`. */
const lookaheads = /* @__PURE__ */ new WeakMap<Cursor, Lookahead>();

/** The first token of the value of the member `name` in the object at `opener`, which has just been read or peeked. */
export function findTag(decoder: Decoder, name: string, opener: Token): Token | undefined {
  const lookahead = lookaheads.get(decoder.cursor) ?? new Lookahead(decoder);
  lookaheads.set(decoder.cursor, lookahead);
  return lookahead.find(name, opener);
}

/** Throws if a scanner has gone too far in search of the tag of the object at `opener`. */
export function limitLookahead(scanner: Scanner, name: string, opener: Token): void {
  const limit = scanner.settings.maxTokenBytes;
  if (scanner.window.base + scanner.at - opener.pos <= limit) return;
  const fact = `the tag ${describe(name)} is not in the first ${limit} bytes of its object`;
  throw opener.error("limit-exceeded", limitAdvice(fact, "maxTokenBytes"));
}

/**
 * Sends clones of one decoder ahead for tags.
 *
 * Invariant: however deep late tags nest, a byte is passed once by a clone that skips, and once for
 * each tag name by a clone that notes the tags of all the objects on its way.
 */
class Lookahead {
  /** The furthest offset that a clone has read to. An object before it lies inside a late tag's object. */
  private reached = 0;
  private readonly indexes = new Map<string, TagIndex>();

  constructor(private readonly decoder: Decoder) {}

  find(name: string, opener: Token): Token | undefined {
    const index = this.indexes.get(name);
    if (index && opener.pos < index.end) return index.tags.get(opener.pos);
    const clone = this.cloneFrom(opener, name);
    try {
      if (clone.offset <= opener.pos) clone.next();
      if (opener.pos < this.reached) return this.noteTags(clone, name, opener);
      return clone.skipTo([name]) === 0 ? clone.read() : undefined;
    } catch (error) {
      // Bad syntax ends the reading, whichever decoder comes to it first.
      throw this.decoder.cursor.fail(error as Error);
    } finally {
      this.reached = Math.max(this.reached, clone.offset);
    }
  }

  /** Of chunked input, what lies between a decoder and its clone is held, so the clone has a limit. */
  private cloneFrom(opener: Token, name: string): Decoder {
    const clone = this.decoder.clone();
    const { chunks, scanner } = clone.cursor;
    chunks?.watch({
      gather() {},
      beforeRefill() {
        limitLookahead(scanner, name, opener);
      },
    });
    return clone;
  }

  /** Reads on to the tag of the object at `opener`, and notes those of all the objects on the way. */
  private noteTags(clone: Decoder, name: string, opener: Token): Token | undefined {
    const tags = new Map<number, Token>();
    const open = [opener.pos];
    while (open.length > 0 && !tags.has(opener.pos)) {
      const token = clone.read();
      if (token.kind & OPENERS) open.push(token.pos);
      else if (token.kind & CLOSERS) open.pop();
      else if (token.kind === Kind.Name && token.name() === name) {
        const object = open[open.length - 1];
        if (!tags.has(object)) tags.set(object, clone.peek());
      }
    }
    this.indexes.set(name, { tags, end: clone.offset });
    return tags.get(opener.pos);
  }
}
