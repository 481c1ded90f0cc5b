import type { Decoder } from "../decode/decoder.js";
import type { Token } from "../decode/token.js";
import { Kind, OPENERS } from "../kind.js";
import type { Pattern } from "./pattern.js";

/** One value that a path selected. */
export interface Match {
  /** Which of the paths matched. */
  index: number;
  /** The names and indexes that lead to the value. */
  path: (string | number)[];
  /** Holds this value alone and stays valid. Offsets, lines and pointers are those of the source. */
  decoder: Decoder;
}

/** A `Decoder`, or a `StreamDecoder`, which may have to wait for input. */
interface Tokens {
  read(): Token | undefined;
  peek(): Token | undefined;
  /** False if it has to wait. */
  skip(): unknown;
  skipTo(names: readonly string[]): number | undefined;
  extract(): Decoder | undefined;
}

/** One pass over a document, which can stop for more input anywhere. */
export class Selection {
  /** The patterns of the open containers. `path` has the current key of each. */
  private readonly open: Pattern[] = [];
  private readonly path: (string | number)[] = [];
  /** The pattern of the value that the input ran dry at, or that must come first. */
  private due: Pattern | undefined;
  /** The matches of the value taken last, and of values inside it, the next one last. */
  private pending: Match[] = [];
  private inner: Selection | undefined = undefined;

  /**
   * @param prefix For a pass inside a match, the path of that match. Its own pattern is `root`.
   */
  constructor(
    private readonly tokens: Tokens,
    private readonly root: Pattern,
    multipleValues: boolean | undefined,
    private readonly prefix?: (string | number)[],
  ) {
    this.due = multipleValues ? undefined : root;
  }

  /** The next match, or `undefined` when the input has ended or run dry. */
  next(): Match | undefined {
    const waiting = this.pending.pop() ?? this.inner?.next();
    if (waiting) return waiting;
    let { due } = this;
    this.inner = undefined;
    this.due = undefined;
    for (; ; due = undefined) {
      due ??= this.findValue();
      if (due === undefined) return undefined;
      if (due.matches.length > 0 && !(this.prefix && due === this.root)) {
        const match = this.take(due);
        if (match) return match;
        break;
      }
      if (due.descends ? !this.enter(due) : this.tokens.skip() === false) break;
    }
    this.due = due;
    return undefined;
  }

  /** Passes brackets and names, and returns the pattern of the value after them. */
  private findValue(): Pattern | undefined {
    const { tokens, open, path } = this;
    while (open.length > 0) {
      const top = open.length - 1;
      const pattern = open[top];
      const key = path[top];
      if (typeof key === "number") {
        // An element that is only entered can be read without looking first.
        const child = pattern.child(key + 1);
        const token = child.onlyDescends ? tokens.read() : tokens.peek();
        if (token === undefined) return undefined;
        if (token.kind !== Kind.ArrayClose) {
          path[top] = key + 1;
          if (!child.onlyDescends) return child;
          this.descend(child, token);
          continue;
        }
        if (!child.onlyDescends) tokens.read();
      } else if (pattern.names !== undefined) {
        const index = tokens.skipTo(pattern.names);
        if (index === undefined) return undefined;
        if (index >= 0) {
          path[top] = pattern.names[index];
          return pattern.child(pattern.names[index]);
        }
      } else {
        const token = tokens.read();
        if (token === undefined) return undefined;
        if (token.kind === Kind.Name) {
          path[top] = token.name();
          return pattern.child(path[top]);
        }
      }
      open.pop();
      path.pop();
    }
    const first = tokens.peek();
    return first && first.kind !== Kind.EOF ? this.root : undefined;
  }

  /** Goes into a container, or past a scalar. Returns false if it has to wait. */
  private enter(pattern: Pattern): boolean {
    const token = this.tokens.read();
    if (token === undefined) return false;
    // An input with no value: the decoder has the error for that.
    if (token.kind === Kind.EOF) this.tokens.skip();
    this.descend(pattern, token);
    return true;
  }

  private descend(pattern: Pattern, { kind }: Token): void {
    if (!(kind & OPENERS)) return;
    this.open.push(pattern);
    this.path.push(kind === Kind.ObjectOpen ? "" : -1);
  }

  private take(pattern: Pattern): Match | undefined {
    const decoder = this.tokens.extract();
    if (decoder === undefined) return undefined;
    const path = this.prefix ? this.prefix.concat(this.path) : this.path.slice();
    const { matches } = pattern;
    for (let rank = matches.length - 1; rank > 0; rank--) {
      this.pending.push({ index: matches[rank], path: path.slice(), decoder: decoder.clone() });
    }
    if (pattern.descends) this.inner = new Selection(decoder.clone(), pattern, false, path.slice());
    return { index: matches[0], path, decoder };
  }
}
