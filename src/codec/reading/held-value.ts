// Reading one value several times, as the alternatives of a `firstOf` do.

import type { Decoder, Token } from "../../core/index.js";
import { CLOSERS, Kind, OPENERS } from "../../core/kind.js";
import { Memo } from "./memo.js";
import { Miss, PENDING, type ReadTask } from "./read-task.js";
import type { UserCalls } from "./user-calls.js";

/** What a held value needs of the `TokenReader`, which refers to it in turn. */
interface ReadingState {
  isTrying: boolean;
  readonly calls: UserCalls;
}

/** A node, or anything else that reads one value with that reader. */
interface Readable<Reader> {
  readonly read: (reader: Reader) => unknown;
}

/** A shorter container is quick to pass again, so its end is not worth remembering. */
const MIN_NOTED_BYTES = 64;

/** The held values that have been shared, by their decoders. */
const heldValues = /* @__PURE__ */ new WeakMap<Decoder, HeldValue>();

/** The held value whose decoder a `custom` has passed on to another codec, if this is such a decoder. */
export function sharedValueOf(decoder: Decoder): HeldValue | undefined {
  return heldValues.get(decoder);
}

/**
 * A value that lies whole in one window, and what has been found out about the values in it.
 *
 * Invariant: the work on each byte is bounded by the size of the codec, at any nesting. Every way in
 * which a codec can recur goes through {@link remember}, and {@link skip} scans a byte at most twice.
 */
export class HeldValue {
  private readonly results = new Memo<{ value: unknown } | Miss>();
  /** Where containers close in the window, by where they open. */
  private readonly closers = new Map<number, number>();
  /** A container that opens before this place in the window may have been skipped already. */
  private skippedTo = 0;

  constructor(readonly decoder: Decoder) {}

  /** Lets a codec that a `custom` calls with the same decoder use what is known here. */
  share(): void {
    heldValues.set(this.decoder, this);
  }

  /** Returns a function that takes the decoder back to where it is now. */
  mark(): () => void {
    const saved = this.decoder.cursor.clone();
    return () => {
      this.decoder.cursor = saved.clone();
    };
  }

  /** Tries a node on the next value. The result is that value, or a `Miss` with nothing consumed. */
  *attempt<Reader extends ReadingState>(reader: Reader, node: Readable<Reader>): ReadTask {
    const { isTrying } = reader;
    const start = this.decoder.cursor.clone();
    reader.isTrying = true;
    try {
      return yield* this.remember(reader, node);
    } catch (thrown) {
      if (!(thrown instanceof Miss)) throw thrown;
      this.decoder.cursor = start;
      reader.calls.rewind();
      return thrown;
    } finally {
      reader.isTrying = isTrying;
    }
  }

  /** Reads the next value with a node, unless an earlier alternative has already done that. */
  *remember<Reader extends ReadingState>(reader: Reader, node: Readable<Reader>): ReadTask {
    const { pos } = this.decoder.peek();
    const known = this.results.get(node, pos);
    if (known instanceof Miss) {
      // Outside an alternative the errors themselves are wanted, and reading again makes them.
      if (reader.isTrying) throw known;
    } else if (known) {
      this.skip(this.decoder);
      return known.value;
    }
    try {
      let value = node.read(reader);
      if (value === PENDING) value = yield value;
      if (reader.isTrying) this.results.set(node, pos, { value });
      return value;
    } catch (thrown) {
      if (thrown instanceof Miss) this.results.set(node, pos, thrown);
      throw thrown;
    }
  }

  /** Drops the value that comes next in the decoder, or in a clone of it. */
  skip(decoder: Decoder): void {
    if (!(decoder.next() & OPENERS) || this.leap(decoder)) return;
    const { cursor } = decoder;
    const { scanner } = cursor;
    const open = [scanner.start];
    if (scanner.start >= this.skippedTo) {
      cursor.advance(decoder.depth - 1);
      this.skippedTo = scanner.at;
      this.note(open[0], scanner.start);
      return;
    }
    // These bytes may have been skipped before. Noting where the inner containers end means that no
    // later skip has to scan them again.
    while (open.length > 0) {
      const kind = decoder.next();
      if (kind & CLOSERS) this.note(open.pop() as number, scanner.start);
      else if (kind & OPENERS && !this.leap(decoder)) open.push(scanner.start);
    }
  }

  /** The first token of the value of the member `name`, in the object at `opener`. */
  findTag(name: string, opener: Token): Token | undefined {
    const clone = this.decoder.clone();
    if (clone.offset <= opener.pos) clone.next();
    while (clone.next() === Kind.Name) {
      if (clone.lastText() === name) return clone.read();
      this.skip(clone);
    }
    return undefined;
  }

  /** Passes the container just opened in one step, if its end is known. */
  private leap({ cursor, depth }: Decoder): boolean {
    if (cursor.wholeContainer() !== 0) return cursor.advance(depth - 1);
    const closer = this.closers.get(cursor.scanner.start);
    if (closer !== undefined) cursor.leapToCloser(closer);
    return closer !== undefined;
  }

  private note(opener: number, closer: number): void {
    if (closer - opener >= MIN_NOTED_BYTES) this.closers.set(opener, closer);
  }
}
