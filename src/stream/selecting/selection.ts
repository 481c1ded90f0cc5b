import { Length } from "../../core/bytes/read-string.js";
import type { Decoder } from "../../core/index.js";
import { type Cursor, nameOf, passValuesWithout, skipTo } from "../../core/internal.js";
import { Kind, OPENERS } from "../../core/kind.js";
import type { ChildKey, Pattern } from "../../shared/pattern.js";
import { type Match, makeMatch, type PathLink } from "./match.js";

/** A `Decoder`, or a `StreamDecoder`, which may have to wait for input. */
interface AnyDecoder {
  readonly cursor: Cursor;
  /** False if it has to wait. */
  skip(): unknown;
  extract(): Decoder | undefined;
}

/** A container that some path goes into. */
interface EnteredContainer extends PathLink {
  readonly parent: EnteredContainer | undefined;
  readonly pattern: Pattern;
  /** The depth inside it, as the decoder that reads it counts. */
  readonly decoderDepth: number;
  /** How many of this container and those around it are matches. */
  readonly nesting: number;
  /** The key of the current child: a number in an array, and a string in an object. */
  current: ChildKey;
}

const CLOSED = null;

/** The pattern of a container's next value; `CLOSED` once it has ended; `undefined` to wait for input. */
type NextChild = Pattern | typeof CLOSED | undefined;

/**
 * Extracting a match scans it. A match inside this many others is extracted only when its decoder is
 * asked for. Otherwise a value would be scanned once for every match around it.
 */
const MAX_EAGER_NESTING = 4;

/**
 * One pass over a document, which can stop for more input anywhere. A match that may hold other matches
 * is read a second time, and that one reading finds them all, however they nest.
 */
export class Selection {
  /** The innermost open container. */
  private open: EnteredContainer | undefined = undefined;
  /** Inside a match, the decoder that reads the outermost one again. */
  private rereader: Decoder | undefined = undefined;
  /**
   * The pattern of the value at which `next` resumes: at first the root, and later the value in
   * which the input ran out.
   */
  private due: Pattern | undefined;
  /** Whether the input ran dry while that value was being skipped. */
  private skipping = false;
  /** Whether there has been a match since `passUnmatched` was last called. */
  private hasMatched = false;
  /** If several paths matched the last value, its other matches, in reverse order. */
  private readonly pending: Match[] = [];

  constructor(
    private readonly input: AnyDecoder,
    private readonly root: Pattern,
    multipleValues: boolean | undefined,
  ) {
    this.due = multipleValues ? undefined : root;
  }

  /** The next match, or `undefined` when the input has ended or run dry. */
  next(): Match | undefined {
    if (this.pending.length > 0) return this.pending.pop();
    let { due } = this;
    this.due = undefined;
    for (; ; due = undefined) {
      due ??= this.findValue();
      if (due === undefined) return undefined;
      if (due.matches.length > 0) {
        const match = this.take(due);
        if (match) return match;
        break;
      }
      if (!this.enter(due)) break;
    }
    this.due = due;
    return undefined;
  }

  private decoder(): AnyDecoder {
    return this.rereader ?? this.input;
  }

  /** Passes brackets and names, and returns the pattern of the value after them. */
  private findValue(): Pattern | undefined {
    for (let { open } = this; open; open = this.open) {
      const found =
        typeof open.current === "number" ? this.findElement(open) : this.findMember(open);
      if (found !== CLOSED) return found;
      this.open = open.parent;
      if (!this.open?.nesting) this.rereader = undefined;
    }
    const { cursor } = this.input;
    this.passUnmatched(cursor, this.root);
    const first = cursor.peekKind(Length.Held);
    return first === undefined || first === Kind.EOF ? undefined : this.root;
  }

  private findElement(array: EnteredContainer): NextChild {
    const { cursor } = this.decoder();
    const { pattern } = array;
    let index = (array.current as number) + 1;
    if (index > pattern.lastIndex) {
      return cursor.advance(array.decoderDepth - 1) ? CLOSED : undefined;
    }
    const child = pattern.child(index);
    if (index > pattern.lastSpelledIndex) index += this.passUnmatched(cursor, child);
    array.current = index - 1;
    const kind = cursor.peekKind(Length.Held);
    if (kind === undefined) return undefined;
    if (kind === Kind.ArrayClose) {
      cursor.next();
      return CLOSED;
    }
    array.current = index;
    return child;
  }

  private findMember(object: EnteredContainer): NextChild {
    const { cursor } = this.decoder();
    const { names } = object.pattern;
    if (names === undefined) {
      if (!cursor.next()) return undefined;
      if (cursor.scanner.kind !== Kind.Name) return CLOSED;
      object.current = nameOf(cursor.scanner);
    } else {
      const index = skipTo(cursor, object.decoderDepth, names);
      if (index === undefined) return undefined;
      if (index < 0) return CLOSED;
      object.current = names[index];
    }
    return object.pattern.child(object.current);
  }

  /**
   * Skips the next values in one step, for as long as the tape shows that the pattern matches
   * nothing in them, and returns their number. This is not tried right after a match, since the
   * next value is likely to match too.
   */
  private passUnmatched(cursor: Cursor, { matches, names }: Pattern): number {
    const isWorthTrying = !this.hasMatched && matches.length === 0;
    this.hasMatched = false;
    return isWorthTrying && names ? passValuesWithout(cursor, names) : 0;
  }

  /** Goes into a container, or past a scalar. Returns false if it has to wait. */
  private enter(pattern: Pattern): boolean {
    const decoder = this.decoder();
    const { cursor } = decoder;
    if (pattern.descends && !this.skipping) {
      const kind = cursor.peekKind(Length.Held);
      if (kind === undefined) return false;
      if (kind & OPENERS) {
        this.descend(pattern, cursor);
        return true;
      }
    }
    this.skipping = decoder.skip() === false;
    return !this.skipping;
  }

  /** Reads the opening bracket that comes next. */
  private descend(pattern: Pattern, cursor: Cursor): void {
    cursor.next();
    const { kind, level } = cursor.scanner;
    const parent = this.open;
    this.open = {
      parent,
      key: parent?.current ?? "",
      depth: (parent?.depth ?? 0) + 1,
      decoderDepth: level.depth,
      pattern,
      nesting: (parent?.nesting ?? 0) + (pattern.matches.length > 0 ? 1 : 0),
      current: kind === Kind.ObjectOpen ? "" : -1,
    };
  }

  /** Takes the current value, and returns its first match unless it has to wait. */
  private take(pattern: Pattern): Match | undefined {
    const { rereader, open } = this;
    if (rereader && pattern.descends && rereader.peek().kind & OPENERS) {
      const before = rereader.clone();
      const eager = (open as EnteredContainer).nesting < MAX_EAGER_NESTING;
      const match = this.report(pattern, eager ? before.extract() : () => before.clone().extract());
      this.descend(pattern, rereader.cursor);
      return match;
    }
    const decoder = this.decoder().extract();
    if (decoder === undefined) return undefined;
    const match = this.report(pattern, decoder);
    if (pattern.descends && (decoder.cursor.peekKind(Length.Held) as Kind) & OPENERS) {
      this.rereader = decoder.clone();
      this.descend(pattern, this.rereader.cursor);
    }
    return match;
  }

  /** Makes a match of the current value for each path. It returns the first, and queues the rest. */
  private report({ matches }: Pattern, decoder: Decoder | (() => Decoder)): Match {
    const { open } = this;
    const key = open?.current ?? "";
    this.hasMatched = true;
    for (let rank = matches.length - 1; rank > 0; rank--) {
      const own = typeof decoder === "function" ? decoder : decoder.clone();
      this.pending.push(makeMatch(matches[rank], open, key, own));
    }
    return makeMatch(matches[0], open, key, decoder);
  }
}
