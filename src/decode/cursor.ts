import type { Position } from "../input/lines.js";
import type { Opening } from "../input/open.js";
import { Span } from "../input/span.js";
import { restartTally, talliedPosition } from "../input/tally.js";
import type { Window } from "../input/window.js";
import { Kind } from "../kind.js";
import { Byte, concatBytes } from "../wire/byte.js";
import { isDigit, skipDigits } from "../wire/scan-number.js";
import { Content, scanString } from "../wire/scan-string.js";
import { skipFiller } from "./comments.js";
import { findFault } from "./faults.js";
import { type Level, settle } from "./level.js";
import type { Settings } from "./options.js";
import { findViolation, hasRules } from "./rules.js";
import { Floor, Scanner } from "./scanner.js";
import { State } from "./state.js";
import type { Token } from "./token.js";

const enum Mode {
  /** The scanner's token is the last one read. */
  Ready,
  /** The same, but every token must be shown to the strict options. */
  Strict,
  /** The scanner's token is yet to be read. */
  Peeked,
  /** The scanner has stopped, and has no token. */
  Stalled,
}

/** Someone who gathers the bytes that the cursor passes. */
export interface Watcher {
  /** Called before more input is asked for. */
  beforeRefill(): void;
  /** Called with what it has passed of a window that it is leaving. */
  gather(window: Window, stop: number): void;
}

/**
 * Drives the scanner past its stops, and keeps what `peek` must not disturb.
 * Methods return false when pushed input has run dry; they can then be called again.
 */
export class Cursor extends Scanner {
  watcher: Watcher | undefined = undefined;
  failure: Error | undefined = undefined;
  readonly size: number;
  /** Whether this cursor, rather than one it was cloned from, releases the source. */
  private owner = true;
  /** The mode after a token is read. */
  private readonly resting: Mode;
  private mode: Mode;
  /** The last token read, while that is not the scanner's. */
  private held: Token | undefined = undefined;
  /** Whether no read has ended in this window; and the window before, if none ended in that. */
  private tokenless = false;
  private passed: Window | undefined = undefined;

  constructor(opening: Opening, settings: Settings, level?: Level) {
    super(opening, settings, level);
    this.size = opening.size;
    // A value under a level of its own has passed the strict options where it really stands.
    this.resting = hasRules(settings) && !level?.parent ? Mode.Strict : Mode.Ready;
    this.mode = this.resting;
  }

  /** Makes `token()` the next token, and counts it as read. */
  next(): boolean {
    return this.advance(Floor.OneToken);
  }

  /** Makes `token()` the next token, without counting it as read. */
  peek(): boolean {
    if (this.mode === Mode.Peeked) return true;
    const last = this.last();
    if (!this.next()) return false;
    this.held = last;
    this.mode = Mode.Peeked;
    return true;
  }

  /** Reads on until a token leaves the depth at `floor` or less. */
  advance(floor: number): boolean {
    return (this.mode === Mode.Ready && this.scan(floor)) || this.recover(floor);
  }

  /** Whether the last token read is a name, and nothing has been peeked. */
  isAfterName(): boolean {
    return this.mode === Mode.Ready && this.kind === Kind.Name;
  }

  /** The last token read. */
  last(): Token {
    return this.held ?? this.token();
  }

  /** The last token read, for a caller to keep. */
  keepLast(): Token {
    // Its window must not be used again, even if it is asked for in the middle of a skip.
    this.tokenless = false;
    this.passed = undefined;
    return this.last();
  }

  /** Whatever has the fields of the last token read, without making one. */
  lastFields(): Token | Cursor {
    return this.held ?? this;
  }

  bytesRead(): number {
    return this.feed ? this.feed.bytesRead : this.size;
  }

  /** What has been taken from the source and lies after the last token read. */
  unread(): Uint8Array {
    const { window, end, stop } = this.last();
    if (!this.feed) return window.bytes.subarray(stop, this.end);
    const span = new Span(end);
    span.add(window, window.end);
    span.add(this.window, this.window.end);
    for (let link = this.link; link?.window; link = link.next)
      span.add(link.window, link.window.end);
    return concatBytes(span.parts.concat(this.feed.queued()));
  }

  clone(): Cursor {
    if (this.feed) this.link ??= {};
    this.passed = undefined;
    this.spare = undefined;
    const copy = Object.assign(new Cursor(this, this.settings, this.level), this);
    copy.owner = false;
    return copy;
  }

  /** Makes every later read throw `error`, and releases the source. */
  fail<E extends Error>(error: E): E {
    this.held = this.last();
    this.kind = Kind.Invalid;
    this.mode = Mode.Stalled;
    this.failure = error;
    if (this.owner) this.feed?.close(error);
    return error;
  }

  /** Releases a source that has more to give. */
  close(): void {
    if (this.feed && !this.failure && this.last().kind !== Kind.EOF) {
      this.fail(new TypeError("the decoder is closed"));
    }
  }

  override refill(): boolean {
    this.watcher?.beforeRefill();
    if (this.passed && this.passed !== this.held?.window) this.spare = this.passed.bytes;
    return super.refill();
  }

  protected override enter(next: Window): void {
    this.watcher?.gather(this.window, this.at);
    this.key = settle(this.window, this.level, this.key);
    // A long skip passes windows that no token, clone or span refers to. Fresh memory is dear, so
    // their bytes are used again.
    this.passed = this.tokenless && !this.link && !this.watcher ? this.window : undefined;
    this.tokenless = this.mode === Mode.Stalled;
    super.enter(next);
    restartTally(this, next, this.at);
  }

  protected override positionAt(at: number): Position {
    if (this.settings.allowInvalidUtf8) return super.positionAt(at);
    return talliedPosition(this, this.window, at, this.at);
  }

  /** Everything off the fast path: a peeked token, comments, refills, EOF and errors. */
  private recover(floor: number): boolean {
    if (this.mode !== Mode.Peeked && !this.resolveStop(floor)) return false;
    this.mode = this.resting;
    this.held = undefined;
    this.tokenless = false;
    return true;
  }

  private resolveStop(floor: number): boolean {
    if (this.failure) throw this.failure;
    for (let stopped = this.mode === Mode.Ready; ; stopped = false) {
      if (!stopped && !this.comment && !this.isTokenOpen() && this.scanAllowed(floor)) return true;
      // At the end of a document, the usual reason to be here, there is nothing to look into.
      if (this.final && this.at === this.end && this.state & State.TopLevel && !this.comment) break;
      this.hold();
      this.kind = Kind.Invalid;
      this.mode = Mode.Stalled;
      if (skipFiller(this)) continue;
      const fault = findFault(this);
      if (fault) throw this.fail(fault);
      if (!this.refill()) return false;
    }
    this.kind = Kind.EOF;
    this.start = this.end;
    this.stop = this.end;
    return true;
  }

  /** Keeps the scanner's token as the last one read, unless it was kept before and is stale. */
  private hold(): void {
    if (!this.held || this.kind !== Kind.Invalid) this.held = this.token();
  }

  /** As `scan`, with the strict options applied. */
  private scanAllowed(floor: number): boolean {
    if (this.resting === Mode.Ready) return this.scan(floor);
    do {
      this.hold();
      if (!this.scan(Floor.OneToken)) return false;
      const violation = findViolation(this.token(), this.settings);
      if (violation) throw this.fail(violation);
    } while (this.level.depth > floor && this.sieve === 0);
    return true;
  }

  /**
   * Whether the string or number that stopped the scanner still runs to the end of the window.
   * Only new bytes are looked at, so a long token in small chunks takes linear time.
   */
  private isTokenOpen(): boolean {
    const { at, end, checked } = this;
    if (checked === 0) return false;
    const { view } = this.window;
    const from = at + checked;
    let reach = 0;
    if (view.getUint8(at) === Byte.Quote) {
      reach = scanString(view, from, end, this.allowedFlaws(), this);
      if (!(this.found & Content.Cut)) reach = 0;
    } else if (checked > 2 && isDigit(view.getUint8(from - 1)) && !this.final) {
      // The last digit is not a leading zero, so any number of digits may follow.
      if (skipDigits(view, from, end) === end) reach = end;
    }
    this.checked = reach === 0 ? 0 : reach - at;
    return reach !== 0;
  }
}
