import { firstEntryOf } from "../kernel/entries.js";
import { Area, Entry, Frame, Head, Result, Size } from "../kernel/memory-map.js";
import { loadTape, runningTape, type Tape } from "../kernel/tape.js";
import { innerLevel, type LazyKey, type Level, NO_KEY } from "./level.js";
import { Pace, TUNING } from "./pace.js";
import { Floor, type Scanner } from "./scanner.js";
import { State } from "./state.js";

const FIRST_ENTRY = Area.Tape >> 2;
const FIRST_FRAME = Area.Frames >> 2;

/** How many of the containers around a scanner the kernel is told of. It stops before it leaves them. */
const OUTER_FRAMES = 8;

/**
 * Has the kernel accept tokens ahead of a scanner, and hands them to the scanner one by one.
 *
 * Invariant: the scanner is always exactly where its own `scan` would have left it. So the tape can be
 * lost at any time, and the scanner goes on by itself wherever the kernel stops.
 */
export class Accelerator {
  /** The entries from `entry` to `end` are the scanner's next tokens, if the tape still holds `run`. */
  private entry = FIRST_ENTRY;
  private end = FIRST_ENTRY;
  private run = 0;
  /** Up to this offset in its window, the scanner goes on by itself. */
  restsTo = 0;
  private pace: Pace | undefined = undefined;

  private constructor(readonly tape: Tape) {}

  /** An accelerator for a scanner that has enough input in view, if the kernel may and can run. */
  static for({ settings, window, at, end }: Scanner): Accelerator | undefined {
    if (!settings.wasm || end - at < TUNING.minRun) return undefined;
    const tape = window.base + end < TUNING.compileAt ? runningTape() : loadTape();
    return tape ? new Accelerator(tape) : undefined;
  }

  /** The same for a scanner at the same place. It starts no run until it has read a little. */
  clone({ window, at }: Scanner): Accelerator {
    const copy = new Accelerator(this.tape);
    copy.entry = this.entry;
    copy.end = this.end;
    copy.run = this.run;
    copy.pace = new Pace(window.base + at + TUNING.minRun);
    return copy;
  }

  /** An accelerator that has the tokens of the value just read, if they are all on the tape. */
  replayer(scanner: Scanner, first: number): Accelerator | undefined {
    const { words, origin } = this.tape;
    if (this.lastEntry(scanner) === 0) return undefined;
    const entry = firstEntryOf(words, this.entry - Entry.Words);
    if (entry === 0 || words[entry + Entry.Start] + origin !== first) return undefined;
    // A name that is read again by itself is a string, which its entry does not say.
    if (words[entry + Entry.Head] & Head.Name) return undefined;
    const copy = new Accelerator(this.tape);
    copy.entry = entry;
    copy.end = this.entry;
    copy.run = this.run;
    return copy;
  }

  /** The entry of the token that the scanner accepted last, or 0 if that is not on the tape. */
  lastEntry({ window, start }: Scanner): number {
    const { tape } = this;
    const entry = this.entry - Entry.Words;
    if (this.run !== tape.run || window.identity !== tape.source || entry < FIRST_ENTRY) return 0;
    return tape.words[entry + Entry.Start] + tape.origin === start ? entry : 0;
  }

  /** The entry of the scanner's next token, or 0 if that is not on the tape. */
  nextEntry(): number {
    return this.entry < this.end && this.run === this.tape.run ? this.entry : 0;
  }

  /** The entry after the last one that the scanner may take. */
  endEntry(): number {
    return this.end;
  }

  /** Notes that the scanner has moved past the tokens that are left on the tape. */
  dropEntries(): void {
    this.end = this.entry;
  }

  /** Notes that the scanner has more input in view, and perhaps another window. */
  wake(): void {
    this.restsTo = 0;
  }

  /** As `scan`, for one token. */
  step(scanner: Scanner): boolean {
    const { entry, tape } = this;
    if (entry >= this.end || this.run !== tape.run) return this.scan(scanner, Floor.OneToken);
    const head = tape.words[entry + Entry.Head];
    const start = tape.words[entry + Entry.Start] + tape.origin;
    this.entry = entry + Entry.Words;
    tape.current = entry;
    tape.currentStart = start;
    scanner.accept(head, start);
    return true;
  }

  /** Moves the scanner past the whole values or members before `entry`. Of elements, there are `count`. */
  passItems(scanner: Scanner, entry: number, count: number): void {
    if (entry === this.entry) return;
    const { words, origin } = this.tape;
    const { level } = scanner;
    let { key } = scanner;
    const name = firstEntryOf(words, entry - Entry.Words) - Entry.Words;
    if (level.afterValue === State.AfterElement) key = (key as number) + count;
    else if (level.depth > 0 && name >= this.entry) key = words[name + Entry.Start] + origin;
    this.entry = entry;
    const first = words[name + Entry.Words + Entry.Start] + origin;
    const valueStart = level.depth === 0 ? scanner.window.base + first : scanner.valueStart;
    scanner.jump(level.afterValue, level, key, valueStart);
    setTokenFrom(this.tape, scanner, entry - Entry.Words);
  }

  /** As `Scanner.scan`. Tokens come from the tape, then from a new run, and failing that from the scanner. */
  scan(scanner: Scanner, floor: number): boolean {
    for (;;) {
      if (this.replay(scanner, floor)) return true;
      const pace = this.leaveTape(scanner);
      const { at, end } = scanner;
      if (at < end && nextRunAt(scanner, pace) <= at) {
        if (this.runKernel(scanner, floor, pace)) return true;
        if (this.entry < this.end || scanner.at > at) continue;
      }
      // The scanner takes at least one token, so that the kernel does not start at the same place again.
      this.restsTo = Math.min(Math.max(nextRunAt(scanner, pace), at + 1), end);
      if (scanner.scan(floor, this.restsTo)) return true;
      const isRestOver = scanner.at >= this.restsTo && scanner.at < end;
      if (!isRestOver || scanner.unfinished.validBytes > 0) return false;
    }
  }

  /** Gives up a tape that is used up or that another decoder has taken, and tells the pace which. */
  private leaveTape({ window, at }: Scanner): Pace {
    this.pace ??= new Pace(0);
    const lost = (this.end - this.entry) / Entry.Words;
    if (lost > 0) this.pace.noteLoss(lost, this.tape.run, window.base + at);
    else this.pace.noteEnd(this.run, window.base + at);
    this.end = FIRST_ENTRY;
    return this.pace;
  }

  /** Takes tokens from the tape until one leaves the depth at `floor` or less, or none is left. */
  private replay(scanner: Scanner, floor: number): boolean {
    const { words } = this.tape;
    do {
      if (this.nextEntry() === 0) return false;
      if (scanner.kind & Head.Openers && scanner.level.depth > floor) {
        // Nothing in the container just opened can reach the floor, so its closer comes next.
        const closer = this.entry > FIRST_ENTRY ? words[this.entry - Entry.Words + Entry.Link] : 0;
        if (closer !== 0) this.entry = closer;
      }
      this.step(scanner);
    } while (scanner.level.depth > floor);
    return true;
  }

  /**
   * Runs the kernel on the next slice. Above the floor it only checks, moves the scanner, and returns
   * whether that reached the floor. Otherwise it fills the tape.
   */
  private runKernel(scanner: Scanner, floor: number, pace: Pace): boolean {
    const { tape } = this;
    const { window, at, level } = scanner;
    const checking = floor < level.depth;
    const outer = Math.min(level.depth, OUTER_FRAMES);
    const base = level.depth - outer;
    describeLevels(tape.words, level, outer);
    this.run = tape.begin(window, at, Math.min(scanner.end, at + pace.slice));
    const accepted =
      tape.kernel.scan(
        scanner.state,
        outer,
        checking ? 0 : TUNING.entries,
        checking ? floor - base : -1,
        Math.min(scanner.depthLimit - base, Size.Frames - 1),
        scanner.tokenLimit,
      ) - Area.Slice;
    this.entry = FIRST_ENTRY;
    this.end = tape.words[Result.Entry];
    if (checking && accepted > 0) followCheck(tape, scanner, outer);
    if (checking && scanner.level.depth <= floor) return true;
    pace.noteRun(accepted, window.base + at + accepted);
    return false;
  }
}

/** The offset in the scanner's window from which the kernel may run. */
function nextRunAt({ window, at, end }: Scanner, pace: Pace): number {
  return end - at < TUNING.minRun ? end : pace.resumeAt - window.base;
}

/** Fills the frames up to `depth` from a level and those around it. */
function describeLevels(words: Int32Array, innermost: Level, depth: number): void {
  let level = innermost;
  for (let frame = FIRST_FRAME + depth * Frame.Words; frame >= FIRST_FRAME; frame -= Frame.Words) {
    words[frame + Frame.AfterValue] = level.afterValue;
    words[frame + Frame.Key] = 0;
    words[frame + Frame.Opener] = 0;
    level = level.parent as Level;
  }
}

/** Moves a scanner, whose level had the frame at `depth`, to where a checking run has stopped. */
function followCheck(tape: Tape, scanner: Scanner, depth: number): void {
  const { words, origin } = tape;
  let { level, key } = scanner;
  for (let open = depth; open > words[Result.LowestDepth]; open--) {
    key = level.key;
    level = level.parent as Level;
  }
  for (let open = words[Result.LowestDepth]; ; open++) {
    const frame = FIRST_FRAME + open * Frame.Words;
    const found = words[frame + Frame.Key];
    if (level.afterValue === State.AfterElement) key = (key as number) + found;
    else if (found !== 0) key = found + origin;
    if (open === words[Result.Depth]) break;
    level = innerLevel(level, key, words[frame + Frame.Words + Frame.AfterValue]);
    key = NO_KEY as LazyKey;
  }
  const begun = words[Result.ValueStart];
  const valueStart = begun === 0 ? scanner.valueStart : scanner.window.base + begun + origin;
  scanner.jump(words[Result.State], level, key, valueStart);
  setTokenFrom(tape, scanner, FIRST_ENTRY);
}

function setTokenFrom({ words, origin }: Tape, scanner: Scanner, entry: number): void {
  scanner.setToken(words[entry + Entry.Head], words[entry + Entry.Start] + origin);
}
