import type { Opening } from "../input/open.js";
import { Supply } from "../input/supply.js";
import { LineTally } from "../input/tally.js";
import type { Window } from "../input/window.js";
import { Kind, OPENERS } from "../kind.js";
import { Field } from "../tape/layout.js";
import type { Tape } from "../tape/tape.js";
import { Accelerator } from "./accelerator.js";
import { Chunks } from "./chunks.js";
import { findFault } from "./faults.js";
import { type Level, topLevel } from "./level.js";
import type { Settings } from "./options.js";
import { findViolation, hasRules } from "./rules.js";
import { Floor, Scanner } from "./scanner.js";
import { State } from "./state.js";
import type { Token } from "./token.js";

/**
 * How the scanner's token relates to the last one that the caller has read.
 *
 * ```text
 *                  peek                          the scanner stops
 *     Peeked  <-----------  Ready or Strict  ------------------------>  Stalled
 *             ----------->                   <------------------------    | a fault, or close
 *                  read                       a comment is passed,        v
 *                                             input arrives, or EOF     Stalled for good
 * ```
 */
const enum Mode {
  /** The scanner's token is the last one read. */
  Ready,
  /** The same, but every token must be shown to the strict options. */
  Strict,
  /** The scanner's token is yet to be read. The last one read is `held`. */
  Peeked,
  /** The scanner has stopped, and has no token. The last one read is `held`. */
  Stalled,
}

/**
 * Drives a scanner past its stops, and keeps what `peek` must not disturb. Methods return false when
 * pushed input has run dry; they can then be called again.
 */
export class Cursor {
  private mode: Mode;
  private held: Token | undefined = undefined;
  /** What every later read throws. */
  failure: Error | undefined = undefined;

  /**
   * @param size The length of whole input, before any transcoding.
   * @param resting The mode after a token is read.
   */
  private constructor(
    readonly scanner: Scanner,
    private accelerator: Accelerator | undefined,
    readonly chunks: Chunks | undefined,
    private readonly size: number,
    private readonly resting: Mode,
  ) {
    this.mode = resting;
  }

  /** A cursor at the start of an input. */
  static open({ window, feed, size }: Opening, settings: Settings): Cursor {
    const root = topLevel(settings.multipleValues ? State.BetweenValues : State.AfterOnlyValue);
    const sight = { window, at: 0, end: window.end, final: window.final };
    const scanner = new Scanner(sight, settings, root, feed && new LineTally());
    const chunks = feed && new Chunks(new Supply(feed), scanner);
    const resting = hasRules(settings) ? Mode.Strict : Mode.Ready;
    return new Cursor(scanner, Accelerator.for(scanner), chunks, size, resting);
  }

  /**
   * A cursor on a value that this one has read, and on nothing after it. `root` hangs where the value
   * does, so that pointers still lead from the real root. The strict options are not applied again.
   */
  excerpt(root: Level, window: Window, at: number, end: number): Cursor {
    const scanner = new Scanner({ window, at, end, final: true }, this.scanner.settings, root);
    const replayer = window === this.scanner.window && this.accelerator?.replayer(this.scanner, at);
    return new Cursor(
      scanner,
      replayer || Accelerator.for(scanner),
      undefined,
      window.base + end,
      Mode.Ready,
    );
  }

  clone(): Cursor {
    const scanner = this.scanner.clone();
    const accelerator = this.accelerator?.clone(scanner);
    const copy = new Cursor(
      scanner,
      accelerator,
      this.chunks?.clone(scanner),
      this.size,
      this.resting,
    );
    copy.mode = this.mode;
    copy.held = this.held;
    copy.failure = this.failure;
    return copy;
  }

  /** Makes the scanner's token the next one, and counts it as read. */
  next(): boolean {
    if (this.mode === Mode.Ready && this.accelerator?.take(this.scanner)) return true;
    return this.advance(Floor.OneToken);
  }

  /** Makes the scanner's token the next one, without counting it as read. */
  peek(): boolean {
    if (this.mode === Mode.Peeked) return true;
    const last = this.last();
    if (!this.next()) return false;
    this.held = last;
    this.mode = Mode.Peeked;
    return true;
  }

  /** Reads on until a token leaves the depth at `floor` or less. A peeked token is read alone. */
  advance(floor: number): boolean {
    return (this.mode === Mode.Ready && this.scan(floor)) || this.recover(floor);
  }

  /** Whether the last token read is a name, and nothing has been peeked. */
  isAfterName(): boolean {
    return this.mode === Mode.Ready && this.scanner.kind === Kind.Name;
  }

  /**
   * If the last token read opens a container that is whole on the tape, its entry; otherwise 0. A
   * layer may then read the container there, and pass it with `advance`.
   */
  wholeContainer(): number {
    const { scanner, accelerator } = this;
    if (!accelerator || this.mode !== Mode.Ready || !(scanner.kind & OPENERS)) return 0;
    const entry = accelerator.lastEntry(scanner);
    return entry !== 0 && accelerator.tape.words[entry + Field.Link] !== 0 ? entry : 0;
  }

  /** The entry of the next token, or 0 if it is not on the tape or must be read as a token. */
  nextEntry(): number {
    return this.accelerator && this.mode === Mode.Ready ? this.accelerator.nextEntry() : 0;
  }

  // The next three are for a caller that has just been given an entry.

  tape(): Tape {
    return (this.accelerator as Accelerator).tape;
  }

  /** The entry after the last one of this cursor's. */
  endEntry(): number {
    return (this.accelerator as Accelerator).endEntry();
  }

  /** Counts the whole values or members before `entry` as read. Of elements, there are `count`. */
  passItems(entry: number, count: number): void {
    (this.accelerator as Accelerator).passItems(this.scanner, entry, count);
  }

  /** The last token read. */
  last(): Token {
    return this.held ?? this.scanner.token();
  }

  /** The last token read, for a caller to keep, who may ask for it in the middle of a skip. */
  keepLast(): Token {
    this.chunks?.recycler.keepBoth();
    return this.last();
  }

  /** Whatever has the fields of the last token read, without making one. */
  lastFields(): Token | Scanner {
    return this.held ?? this.scanner;
  }

  bytesRead(): number {
    return this.chunks ? this.chunks.supply.feed.bytesRead : this.size;
  }

  /** What has been taken from the source and lies after the last token read. */
  unread(): Uint8Array {
    const last = this.last();
    return this.chunks?.bytesAfter(last) ?? last.window.bytes.subarray(last.stop, this.scanner.end);
  }

  /** Brings more input into sight. Not for whole input. */
  refill(): boolean {
    if (!(this.chunks as Chunks).refill(this.held)) return false;
    this.accelerator ??= Accelerator.for(this.scanner);
    return true;
  }

  /** Makes every later read throw `error`, and releases the source. */
  fail<E extends Error>(error: E): E {
    this.held = this.last();
    this.scanner.stall();
    this.mode = Mode.Stalled;
    this.failure = error;
    this.chunks?.supply.close(error);
    return error;
  }

  /** Releases a source that has more to give. */
  close(): void {
    if (this.chunks && !this.failure && this.last().kind !== Kind.EOF) {
      this.fail(new TypeError("the decoder is closed"));
    }
  }

  private scan(floor: number): boolean {
    const { scanner, accelerator } = this;
    return accelerator ? accelerator.scan(scanner, floor) : scanner.scan(floor, scanner.end);
  }

  /** Everything off the fast path: a peeked token, comments, refills, EOF and errors. */
  private recover(floor: number): boolean {
    if (this.mode !== Mode.Peeked && !this.resolveStop(floor)) return false;
    this.mode = this.resting;
    this.held = undefined;
    this.chunks?.recycler.keep();
    return true;
  }

  private resolveStop(floor: number): boolean {
    const { scanner } = this;
    if (this.failure) throw this.failure;
    for (let stopped = this.mode === Mode.Ready; ; stopped = false) {
      if (!stopped && scanner.resume() && this.scanAllowed(floor)) return true;
      if (scanner.isAtEnd()) break;
      this.hold();
      scanner.stall();
      this.mode = Mode.Stalled;
      if (scanner.passFiller()) continue;
      const fault = findFault(scanner);
      if (fault) throw this.fail(fault);
      if (!this.refill()) return false;
    }
    scanner.acceptEnd();
    return true;
  }

  /** Keeps the scanner's token as the last one read, unless it has none. */
  private hold(): void {
    if (!this.held || this.scanner.kind !== Kind.Invalid) this.held = this.scanner.token();
  }

  /** As `scan`, with the strict options applied. */
  private scanAllowed(floor: number): boolean {
    const { scanner } = this;
    if (this.resting === Mode.Ready) return this.scan(floor);
    do {
      this.hold();
      if (!this.scan(Floor.OneToken)) return false;
      const violation = findViolation(scanner.token(), scanner.settings);
      if (violation) throw this.fail(violation);
    } while (scanner.level.depth > floor);
    return true;
  }
}
