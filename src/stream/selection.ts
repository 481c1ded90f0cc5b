import { Length } from "../core/bytes/read-string.js";
import type { Decoder } from "../core/index.js";
import { type Cursor, nameOf, skipTo } from "../core/internal.js";
import { Kind, OPENERS } from "../core/kind.js";
import type { Key, Pattern } from "../shared/pattern.js";
import { type Match, makeMatch, type Place } from "./match.js";

/** A `Decoder`, or a `StreamDecoder`, which may have to wait for input. */
interface Tokens {
  readonly cursor: Cursor;
  /** False if it has to wait. */
  skip(): unknown;
  extract(): Decoder | undefined;
}

/** A container that some path goes into. */
interface Container extends Place {
  readonly parent: Container | undefined;
  readonly pattern: Pattern;
  /** The depth inside it, as the decoder that reads it counts. */
  readonly decoderDepth: number;
  /** How many of this container and those around it are matches. */
  readonly nesting: number;
  /** The key of the current child: a number in an array, and a string in an object. */
  current: Key;
}

const CLOSED = null;

/** The pattern of a container's next value; `CLOSED` once it has ended; `undefined` to wait for input. */
type Found = Pattern | typeof CLOSED | undefined;

/**
 * Extracting a match scans it. Within this many other matches, that is left until its decoder is
 * asked for, so that no value is scanned once for every level around it.
 */
const MAX_EAGER_NESTING = 4;

/**
 * One pass over a document, which can stop for more input anywhere. A match that paths go on into is
 * read a second time, and that one reading finds all the matches inside it, however they nest.
 */
export class Selection {
  /** The innermost open container. */
  private open: Container | undefined = undefined;
  /** Inside a match, the decoder that reads the outermost one again. */
  private held: Decoder | undefined = undefined;
  /** The pattern of the value that the input ran dry at, or that must come first. */
  private due: Pattern | undefined;
  /** Whether the input ran dry while that value was being skipped. */
  private skipping = false;
  /** The other matches of the value taken last, the next one last. */
  private readonly pending: Match[] = [];

  constructor(
    private readonly input: Tokens,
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

  private tokens(): Tokens {
    return this.held ?? this.input;
  }

  /** Passes brackets and names, and returns the pattern of the value after them. */
  private findValue(): Pattern | undefined {
    for (let { open } = this; open; open = this.open) {
      const found =
        typeof open.current === "number" ? this.findElement(open) : this.findMember(open);
      if (found !== CLOSED) return found;
      this.open = open.parent;
      if (!this.open?.nesting) this.held = undefined;
    }
    const first = this.input.cursor.peekKind(Length.Held);
    return first === undefined || first === Kind.EOF ? undefined : this.root;
  }

  private findElement(array: Container): Found {
    const { cursor } = this.tokens();
    const index = (array.current as number) + 1;
    if (index > array.pattern.lastIndex) {
      return cursor.advance(array.decoderDepth - 1) ? CLOSED : undefined;
    }
    const kind = cursor.peekKind(Length.Held);
    if (kind === undefined) return undefined;
    if (kind === Kind.ArrayClose) {
      cursor.next();
      return CLOSED;
    }
    array.current = index;
    return array.pattern.child(index);
  }

  private findMember(object: Container): Found {
    const { cursor } = this.tokens();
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

  /** Goes into a container, or past a scalar. Returns false if it has to wait. */
  private enter(pattern: Pattern): boolean {
    const tokens = this.tokens();
    const { cursor } = tokens;
    if (pattern.descends && !this.skipping) {
      const kind = cursor.peekKind(Length.Held);
      if (kind === undefined) return false;
      if (kind & OPENERS) {
        this.descend(pattern, cursor);
        return true;
      }
    }
    this.skipping = tokens.skip() === false;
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
    const { held, open } = this;
    if (held && pattern.descends && held.peek().kind & OPENERS) {
      const before = held.clone();
      const eager = (open as Container).nesting < MAX_EAGER_NESTING;
      const match = this.report(pattern, eager ? before.extract() : () => before.clone().extract());
      this.descend(pattern, held.cursor);
      return match;
    }
    const decoder = this.tokens().extract();
    if (decoder === undefined) return undefined;
    const match = this.report(pattern, decoder);
    if (pattern.descends && (decoder.cursor.peekKind(Length.Held) as Kind) & OPENERS) {
      this.held = decoder.clone();
      this.descend(pattern, this.held.cursor);
    }
    return match;
  }

  /** Makes a match of the current value for each path. It returns the first, and queues the rest. */
  private report({ matches }: Pattern, decoder: Decoder | (() => Decoder)): Match {
    const { open } = this;
    const key = open?.current ?? "";
    for (let rank = matches.length - 1; rank > 0; rank--) {
      const own = typeof decoder === "function" ? decoder : decoder.clone();
      this.pending.push(makeMatch(matches[rank], open, key, own));
    }
    return makeMatch(matches[0], open, key, decoder);
  }
}
