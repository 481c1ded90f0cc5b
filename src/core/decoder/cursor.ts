import { wrongCall } from "../arguments.js";
import { Length } from "../bytes/read-string.js";
import type { Opening } from "../input/open.js";
import { LineTally } from "../input/tally.js";
import type { Window } from "../input/window.js";
import { WindowChain } from "../input/window-chain.js";
import { Entry, Head } from "../kernel/memory-map.js";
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
 * What a cursor is doing. In the first two modes, the last token read is the scanner's. In the others
 * it is `held`, and only in `Peeked` does the scanner have a token to look at.
 */
const enum Mode {
  /** Between two reads, or before the first. */
  Ready,
  /** The same, but every token must be shown to the strict options. */
  Strict,
  /** The scanner's token is yet to be read. */
  Peeked,
  /** The scanner has stopped for more input or at a fault, or has just passed a string in pieces. */
  Stalled,
  /** The scanner has stopped at a string value that `peekKind` did not gather. */
  AtLongString,
  /** The scanner is passing `string` in pieces. */
  InString,
}

/**
 * Drives a scanner past its stops, and keeps what `peek` must not disturb. Methods return false when
 * pushed input has run dry; they can then be called again.
 */
export class Cursor {
  private mode: Mode;
  private held: Token | undefined = undefined;
  private string: OpenString | undefined = undefined;
  /** What every later read throws. */
  failure: Error | undefined = undefined;

  /**
   * @param size The length of whole input, before any transcoding.
   * @param readyMode The mode after a token is read.
   */
  private constructor(
    readonly scanner: Scanner,
    private accelerator: Accelerator | undefined,
    readonly chunks: Chunks | undefined,
    private readonly size: number,
    private readonly readyMode: Mode.Ready | Mode.Strict,
  ) {
    this.mode = readyMode;
  }

  /** A cursor at the start of an input. */
  static open({ window, feed, size }: Opening, settings: Settings): Cursor {
    const root = topLevel(settings.multipleValues ? State.BetweenValues : State.AfterOnlyValue);
    const range = { window, at: 0, end: window.end, final: window.final };
    const scanner = new Scanner(range, settings, root, feed && new LineTally());
    const chunks = feed && new Chunks(new WindowChain(feed), scanner);
    const readyMode = hasRules(settings) ? Mode.Strict : Mode.Ready;
    return new Cursor(scanner, Accelerator.for(scanner), chunks, size, readyMode);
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
      this.readyMode,
    );
    copy.mode = this.mode;
    copy.held = this.held;
    copy.string = this.string;
    copy.failure = this.failure;
    return copy;
  }

  /** Makes the scanner's token the next one, and counts it as read. */
  next(): boolean {
    return this.step() || this.resolveStop(Floor.OneToken, Infinity);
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
   * As `peek`, and returns the kind. If a string value stops the scanner after more than `maxGathered`
   * bytes, the cursor stays at that long string, with no token. Any way of reading may follow.
   */
  peekKind(maxGathered: number): Kind | undefined {
    const { scanner } = this;
    if (this.mode === Mode.Peeked) return scanner.kind;
    const last = this.last();
    if (!this.step()) {
      if (!this.resolveStop(Floor.OneToken, maxGathered)) return undefined;
      if (this.isAtLongString()) return Kind.String;
    }
    this.held = last;
    this.mode = Mode.Peeked;
    return scanner.kind;
  }

  isAtLongString(): boolean {
    return this.mode === Mode.AtLongString;
  }

  /**
   * Starts on the string that `peekKind` has found, for `nextPiece` to read. If it counts as
   * `dropped`, the limit on skipped strings applies to it.
   */
  openString(dropped: boolean = false): void {
    if (this.mode === Mode.Peeked) this.scanner.takeBackString();
    this.string = new OpenString(this.scanner, dropped);
    this.mode = Mode.InString;
  }

  isInString(): boolean {
    return this.mode === Mode.InString;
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
        this.string = undefined;
        this.mode = Mode.Stalled;
        this.admit(string.close(scanner));
      }
      if (piece.last || piece.stop > piece.start) return piece;
    } while ((mayPull || !this.chunks?.chain.feed.isEmpty()) && this.refill());
    return undefined;
  }

  /** Reads on until a token leaves the depth at `floor` or less. A peeked token is read alone. */
  advance(floor: number): boolean {
    if (this.mode === Mode.Ready && this.scan(floor)) return true;
    // A long string need not be gathered if it is only skipped, and no watcher collects its bytes.
    const dropsStrings = floor !== Floor.OneToken && this.chunks?.isUnwatched();
    return this.resolveStop(floor, dropsStrings ? Length.Held : Infinity);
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

  /** Passes the container just opened, which a clone has checked and found to close at `at` in this window. */
  leapToCloser(at: number): void {
    const closer = this.scanner.kind === Kind.ArrayOpen ? Kind.ArrayClose : Kind.ObjectClose;
    this.accelerator?.dropEntries();
    this.scanner.accept(closer | (1 << Head.LengthShift), at);
  }

  /** The last token read. */
  last(): Token {
    return this.held ?? this.scanner.token();
  }

  /** The last token read, for a caller to keep, who may ask for it in the middle of a skip. */
  keepLast(): Token {
    const last = this.last();
    this.chunks?.recycler.keep(last.window);
    return last;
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

  /**
   * Reads on to the floor by every way that is off the fast path. A string value of more than
   * `maxGathered` bytes is dropped in pieces, or left to the caller if one token was asked for.
   */
  private resolveStop(floor: number, maxGathered: number): boolean {
    const { scanner } = this;
    if (this.failure) throw this.failure;
    if (this.mode === Mode.Peeked) return this.finishRead();
    this.held ??= scanner.token();
    for (;;) {
      if (this.isInString()) {
        if (!this.dropString()) return false;
        if (scanner.level.depth <= floor) return true;
      }
      // A cursor that is still ready comes from the fast path, where the scanner has just stopped.
      if (this.mode !== Mode.Ready && this.scanOn(floor)) return this.finishRead();
      if (scanner.acceptEnd()) return this.finishRead();
      if (scanner.isStoppedInString(maxGathered)) {
        this.mode = Mode.AtLongString;
        if (floor === Floor.OneToken) return true;
        this.openString(true);
      } else if (!this.passStop()) {
        return false;
      }
    }
  }

  /** Counts the scanner's token as read. */
  private finishRead(): true {
    this.mode = this.readyMode;
    this.held = undefined;
    this.chunks?.recycler.keep(this.scanner.window);
    return true;
  }

  private dropString(): boolean {
    if (!this.string?.dropped) throw wrongCall("readPiece() is unfinished; call it again first");
    while (this.isInString()) if (!this.nextPiece(true)) return false;
    return true;
  }

  /** Passes a comment, throws the fault that stopped the scanner, or brings more input into view. */
  private passStop(): boolean {
    this.mode = Mode.Stalled;
    if (this.scanner.passTrivia()) return true;
    const fault = findFault(this.scanner);
    if (fault) throw this.fail(fault);
    return this.refill();
  }

  /** As `scan` after a stop. It applies the strict options, and keeps `held` up to date. */
  private scanOn(floor: number): boolean {
    const { scanner } = this;
    if (!scanner.resume()) return false;
    if (this.readyMode === Mode.Ready) {
      const from = scanner.at;
      if (this.scan(floor)) return true;
      if (scanner.stop > from) this.held = scanner.token();
      return false;
    }
    while (this.scan(Floor.OneToken)) {
      this.admit(scanner.token());
      if (scanner.level.depth <= floor) return true;
    }
    return false;
  }

  /** Makes a token the last one read, unless a strict option forbids it. */
  private admit(token: Token): void {
    const violation = this.readyMode === Mode.Strict && findViolation(token, this.scanner.settings);
    if (violation) throw this.fail(violation);
    this.held = token;
  }
}
