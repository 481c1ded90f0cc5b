import type { Decoder } from "../decode/decoder.js";
import type { Token } from "../decode/token.js";
import { type Cursor, peekValue } from "../internal.js";
import { Kind, OPENERS } from "../kind.js";
import type { Key, Pattern } from "../pattern.js";
import { type Match, makeMatch, type Place } from "./match.js";

/** A `Decoder`, or a `StreamDecoder`, which may have to wait for input. */
interface Tokens {
  readonly cursor: Cursor;
  read(): Token | undefined;
  peek(): Token | undefined;
  /** False if it has to wait. */
  skip(): unknown;
  skipTo(names: readonly string[]): number | undefined;
  extract(): Decoder | undefined;
}

/** A container that some path goes into. */
interface Container extends Place {
  readonly parent: Container | undefined;
  readonly pattern: Pattern;
  /** How many of this container and those around it are matches. */
  readonly nesting: number;
  /** The key of the current child: a number in an array, and a string in an object. */
  current: Key;
}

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
      if (due.descends ? !this.enter(due) : this.tokens().skip() === false) break;
    }
    this.due = due;
    return undefined;
  }

  private tokens(): Tokens {
    return this.held ?? this.input;
  }

  /** Passes brackets and names, and returns the pattern of the value after them. */
  private findValue(): Pattern | undefined {
    while (this.open) {
      const { open } = this;
      const { pattern, current: key } = open;
      const tokens = this.tokens();
      if (typeof key === "number") {
        // An element that is only entered can be read without looking first.
        const child = pattern.child(key + 1);
        const token = child.onlyDescends ? tokens.read() : tokens.peek();
        if (token === undefined) return undefined;
        if (token.kind !== Kind.ArrayClose) {
          open.current = key + 1;
          if (!child.onlyDescends) return child;
          this.descend(child, token);
          continue;
        }
        if (!child.onlyDescends) tokens.read();
      } else if (pattern.names !== undefined) {
        const index = tokens.skipTo(pattern.names);
        if (index === undefined) return undefined;
        if (index >= 0) {
          open.current = pattern.names[index];
          return pattern.child(open.current);
        }
      } else {
        const token = tokens.read();
        if (token === undefined) return undefined;
        if (token.kind === Kind.Name) {
          open.current = token.name();
          return pattern.child(open.current);
        }
      }
      this.open = open.parent;
      if (!this.open?.nesting) this.held = undefined;
    }
    const first = this.input.peek();
    return first && first.kind !== Kind.EOF ? this.root : undefined;
  }

  /** Goes into a container, or past a scalar. Returns false if it has to wait. */
  private enter(pattern: Pattern): boolean {
    if (!this.open && !peekValue(this.input.cursor)) return false;
    const token = this.tokens().read();
    if (token === undefined) return false;
    this.descend(pattern, token);
    return true;
  }

  private descend(pattern: Pattern, { kind }: Token): void {
    if (!(kind & OPENERS)) return;
    const parent = this.open;
    this.open = {
      parent,
      key: parent?.current ?? "",
      depth: (parent?.depth ?? 0) + 1,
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
      this.descend(pattern, held.read());
      return match;
    }
    const decoder = this.tokens().extract();
    if (decoder === undefined) return undefined;
    const match = this.report(pattern, decoder);
    if (pattern.descends && decoder.peek().kind & OPENERS) {
      this.held = decoder.clone();
      this.descend(pattern, this.held.read());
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
