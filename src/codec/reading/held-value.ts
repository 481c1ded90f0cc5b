// Reading one value several times, as the alternatives of a `firstOf` do.

import type { Decoder, Token } from "../../core/index.js";
import { CLOSERS, Kind, OPENERS } from "../../core/kind.js";
import { Memo } from "./memo.js";
import {
  Miss,
  PENDING,
  type Read,
  type ReadTask,
  type Shortcuts,
  type TokenReader,
} from "./token-reader.js";

/** A shorter container is quick to pass again, so its end is not worth remembering. */
const MIN_NOTED_BYTES = 64;

/** The held values that have been shared, by their decoders. */
const heldValues = /* @__PURE__ */ new WeakMap<Decoder, HeldValue>();

/**
 * Runs a task on the value that comes next, which it may read more than once. The outermost call
 * checks the syntax of the whole value, and of chunked input holds at most `maxTokenBytes`.
 */
export function whileHeld(reader: TokenReader, makeTask: (held: HeldValue) => ReadTask): unknown {
  let held = reader.held instanceof HeldValue ? reader.held : heldValues.get(reader.decoder);
  if (!held) {
    const start = reader.decoder.offset;
    held = new HeldValue(reader.decoder.extract());
    reader.calls.begin(start, reader.decoder.offset);
  }
  const place = { decoder: held.decoder, held, name: reader.name };
  return reader.defer(reader.readFrom(place, () => makeTask(place.held)));
}

/**
 * A value that lies whole in one window, and what has been found out about the values in it.
 *
 * Invariant: the work on each byte is bounded by the size of the codec, at any nesting. Every way in
 * which a codec can recur goes through {@link remember}, and {@link skip} scans a byte at most twice.
 */
export class HeldValue implements Shortcuts {
  private readonly results = new Memo<{ value: unknown } | Miss>();
  /** Where containers close in the window, by where they open. */
  private readonly closers = new Map<number, number>();
  /** A container that opens before this place in the window may have been skipped already. */
  private skippedTo = 0;

  constructor(readonly decoder: Decoder) {}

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
  *attempt(reader: TokenReader, node: { read: Read }): ReadTask {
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

  *remember(reader: TokenReader, node: { read: Read }): ReadTask {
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
    // This may be the second pass, so it notes the ends that will spare a third.
    while (open.length > 0) {
      const kind = decoder.next();
      if (kind & CLOSERS) this.note(open.pop() as number, scanner.start);
      else if (kind & OPENERS && !this.leap(decoder)) open.push(scanner.start);
    }
  }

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
