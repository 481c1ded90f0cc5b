import { wrongCall } from "../arguments.js";
import { Length } from "../bytes/read-string.js";
import type { Opening } from "../input/open.js";
import { LineTally } from "../input/tally.js";
import type { Window } from "../input/window.js";
import { WindowChain } from "../input/window-chain.js";
import { Entry } from "../kernel/memory-map.js";
import type { Tape } from "../kernel/tape.js";
import { Kind, OPENERS } from "../kind.js";
import { Accelerator } from "./accelerator.js";
import { Chunks } from "./chunks.js";
import { findFault } from "./faults.js";
import { type Level, topLevel } from "./level.js";
import type { Settings } from "./options.js";
import { OpenString, type Piece } from "./pieces.js";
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
  /** The string that the scanner, while stalled, is passing in pieces. */
  private string: OpenString | undefined = undefined;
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
    const position = { window, at: 0, end: window.end, final: window.final };
    const scanner = new Scanner(position, settings, root, feed && new LineTally());
    const chunks = feed && new Chunks(new WindowChain(feed), scanner);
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
    copy.string = this.string;
    copy.failure = this.failure;
    return copy;
  }

  /** Makes the scanner's token the next one, and counts it as read. */
  next(): boolean {
    return this.step() || this.recover(Floor.OneToken);
  }

  /** The fast path to the next token. */
  private step(): boolean {
    const { scanner, accelerator } = this;
    if (this.mode !== Mode.Ready) return false;
    if (accelerator !== undefined && scanner.at >= accelerator.restsTo)
      return accelerator.step(scanner);
    return scanner.scan(Floor.OneToken, scanner.end);
  }

  /** Makes the scanner's token the next one, without counting it as read. */
  peek(): boolean {
    return this.peekKind(Infinity) !== undefined;
  }

  /**
   * As `peek`, and returns the kind. But it gives up on a string value that stops the scanner after
   * more than `patience` bytes. The scanner then has no token, and any way of reading may follow.
   */
  peekKind(patience: number): Kind | undefined {
    const { scanner } = this;
    if (this.mode === Mode.Peeked) return scanner.kind;
    const last = this.last();
    if (!this.step()) {
      if (!this.recover(Floor.OneToken, patience)) return undefined;
      if (scanner.kind === Kind.Invalid) return Kind.String;
    }
    this.held = last;
    this.mode = Mode.Peeked;
    return scanner.kind;
  }

  /**
   * Starts on the string that `peekKind` has found, for `nextPiece` to read. If it counts as
   * `dropped`, the limit on skipped strings applies to it.
   */
  openString(dropped: boolean = false): void {
    this.string = new OpenString(this.scanner, dropped);
    this.mode = Mode.Stalled;
  }

  isInString(): boolean {
    return this.string !== undefined;
  }

  /**
   * Checks the next piece of the open string. It is valid until the next call. Returns `undefined` if
   * pushed input has run dry, or if a source would have to be asked and `mayPull` is false.
   */
  nextPiece(mayPull: boolean): Piece | undefined {
    const { scanner } = this;
    const string = this.string as OpenString;
    if (this.failure) throw this.failure;
    do {
      const piece = string.pass(scanner);
      if (piece instanceof Error) throw this.fail(piece);
      if (piece.last) {
        const token = string.close(scanner);
        this.string = undefined;
        this.applyRules(token);
        this.held = token;
      }
      if (piece.last || piece.stop > piece.start) return piece;
    } while ((mayPull || !this.chunks?.chain.feed.isEmpty()) && this.refill());
    return undefined;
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
    return entry !== 0 && accelerator.tape.words[entry + Entry.Link] !== 0 ? entry : 0;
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

  /** An object with the fields of the last token read. Unlike `last`, this allocates nothing. */
  lastFields(): Token | Scanner {
    return this.held ?? this.scanner;
  }

  bytesRead(): number {
    return this.chunks ? this.chunks.chain.feed.bytesRead : this.size;
  }

  /** What has been taken from the source and lies after the last token read. */
  unread(): Uint8Array {
    const last = this.last();
    return this.chunks?.bytesAfter(last) ?? last.window.bytes.subarray(last.stop, this.scanner.end);
  }

  /** Brings more input into view. Not for whole input. */
  refill(): boolean {
    if (!(this.chunks as Chunks).refill(this.held)) return false;
    this.accelerator?.wake();
    this.accelerator ??= Accelerator.for(this.scanner);
    return true;
  }

  /** Makes every later read throw `error`, and releases the source. */
  fail<E extends Error>(error: E): E {
    this.held = this.last();
    this.scanner.stall();
    this.mode = Mode.Stalled;
    this.failure = error;
    this.chunks?.chain.close(error);
    return error;
  }

  /** Releases a source that has more to give. */
  close(): void {
    if (this.chunks && !this.failure && this.last().kind !== Kind.EOF) {
      this.fail(wrongCall("the decoder is closed"));
    }
  }

  private scan(floor: number): boolean {
    const { scanner, accelerator } = this;
    return accelerator ? accelerator.scan(scanner, floor) : scanner.scan(floor, scanner.end);
  }

  /** Everything off the fast path: a peeked token, comments, refills, long strings, EOF and errors. */
  private recover(floor: number, patience: number = this.patienceAt(floor)): boolean {
    if (this.mode !== Mode.Peeked) {
      if (!this.resolveStop(floor, patience)) return false;
      if (this.scanner.kind === Kind.Invalid) return true;
    }
    this.mode = this.resting;
    this.held = undefined;
    this.chunks?.recycler.keep();
    return true;
  }

  /**
   * How many bytes of a string may be gathered before it is passed in pieces instead. Only a string
   * that is being skipped in chunked input has such a limit.
   */
  private patienceAt(floor: number): number {
    return floor !== Floor.OneToken && this.chunks?.isUnwatched() ? Length.Held : Infinity;
  }

  /**
   * Gets the scanner going again, and returns true once it has reached the floor. The scanner then
   * still has no token if it last dropped a long string, or if one token was asked for and that is
   * a string of more than `patience` bytes.
   */
  private resolveStop(floor: number, patience: number): boolean {
    const { scanner } = this;
    if (this.failure) throw this.failure;
    for (let stopped = this.mode === Mode.Ready; ; stopped = false) {
      if (this.string) {
        if (!this.string.dropped) throw wrongCall("readPiece() is unfinished; call it again first");
        while (this.string) if (!this.nextPiece(true)) return false;
        if (scanner.level.depth <= floor) return true;
      }
      if (!stopped && scanner.resume() && this.scanAllowed(floor)) return true;
      if (scanner.isAtEnd()) break;
      this.hold();
      scanner.stall();
      this.mode = Mode.Stalled;
      if (scanner.isStoppedInString(patience)) {
        if (floor === Floor.OneToken) return true;
        this.string = new OpenString(scanner, true);
      } else if (!scanner.passTrivia()) {
        const fault = findFault(scanner);
        if (fault) throw this.fail(fault);
        if (!this.refill()) return false;
      }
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
      this.applyRules(scanner.token());
    } while (scanner.level.depth > floor);
    return true;
  }

  private applyRules(token: Token): void {
    const violation = this.resting === Mode.Strict && findViolation(token, this.scanner.settings);
    if (violation) throw this.fail(violation);
  }
}
