// Reading one value several times, as the alternatives of a `firstOf` do.

import type { Decoder, Token } from "../../core/index.js";
import { CLOSERS, Kind, OPENERS } from "../../core/kind.js";
import { Memo } from "./memo.js";
import { PENDING, type ReadTask } from "./read-task.js";
import { Survey } from "./survey.js";
import { MISS, miss } from "./tape-reader.js";
import type { UserCalls } from "./user-calls.js";

/** What a held value needs of the `TokenReader`, which refers to it in turn. */
interface ReadingState {
  isTrying: boolean;
  survey: Survey | undefined;
  errorCount: number;
  readonly calls: UserCalls;
}

/** A node, or anything else that reads one value with that reader. */
interface Readable<Reader> {
  readonly read: (reader: Reader) => unknown;
}

/** What a node has read, which means nothing if its survey has errors. */
interface Surveyed {
  readonly value: unknown;
  readonly survey: Survey;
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
  private readonly results = new Memo<{ value: unknown } | typeof MISS>();
  private readonly surveys = new Memo<Surveyed>();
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

  /** Tries a node on the next value. The result is that value, or `MISS` with nothing consumed. */
  *attempt<Reader extends ReadingState>(reader: Reader, node: Readable<Reader>): ReadTask {
    const { isTrying, survey } = reader;
    const start = this.decoder.cursor.clone();
    reader.isTrying = true;
    reader.survey = undefined;
    try {
      return yield* this.remember(reader, node);
    } catch (thrown) {
      if (thrown !== MISS) throw thrown;
      this.decoder.cursor = start;
      reader.calls.rewind();
      return thrown;
    } finally {
      reader.isTrying = isTrying;
      reader.survey = survey;
    }
  }

  /** Reads the next value with a node, unless an earlier alternative has already done that. */
  *remember<Reader extends ReadingState>(reader: Reader, node: Readable<Reader>): ReadTask {
    if (reader.survey) {
      const { value, survey } = yield* this.survey(reader, node);
      reader.survey.add(survey);
      if (survey.errorCount > 0) reader.errorCount++;
      return value;
    }
    const { pos } = this.decoder.peek();
    const known = this.results.get(node, pos);
    if (known === MISS) {
      // Outside an alternative the errors themselves are wanted, and reading again makes them.
      if (reader.isTrying) miss();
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
      if (thrown === MISS) this.results.set(node, pos, MISS);
      throw thrown;
    }
  }

  /** Reads the whole of the next value with a node, and only counts what is wrong with it. */
  *survey<Reader extends ReadingState>(
    reader: Reader,
    node: Readable<Reader>,
  ): Generator<unknown, Surveyed, unknown> {
    const first = this.decoder.peek();
    const known = this.surveys.get(node, first.pos);
    if (known) {
      this.skip(this.decoder);
      return known;
    }
    const { survey: outer, errorCount } = reader;
    const survey = new Survey(first);
    reader.survey = survey;
    let value = node.read(reader);
    if (value === PENDING) value = yield value;
    reader.survey = outer;
    reader.errorCount = errorCount;
    const surveyed = { value, survey };
    this.surveys.set(node, first.pos, surveyed);
    return surveyed;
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
    const clone = this.cloneInside(opener);
    return this.passTo(name, clone) ? clone.read() : undefined;
  }

  /** The name of the second member that is called `name`, in the object at `opener`. */
  findRepeat(name: string, opener: Token): Token | undefined {
    const clone = this.cloneInside(opener);
    if (!this.passTo(name, clone)) return undefined;
    this.skip(clone);
    return this.passTo(name, clone) ? clone.last() : undefined;
  }

  /** A clone that has read `opener`, which the decoder has just read or peeked. */
  private cloneInside(opener: Token): Decoder {
    const clone = this.decoder.clone();
    if (clone.offset <= opener.pos) clone.next();
    return clone;
  }

  /** Passes members until it has read this name. Returns false if the object ends first. */
  private passTo(name: string, clone: Decoder): boolean {
    while (clone.next() === Kind.Name) {
      if (clone.lastText() === name) return true;
      this.skip(clone);
    }
    return false;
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
