// Reading values as tokens. Open containers wait on a list, so no depth overflows the call stack.

import { type ErrorCode, JsonError } from "../../core/error.js";
import type { Decoder, Token } from "../../core/index.js";
import { linkOf, startOf } from "../../core/internal.js";
import { kindMismatch, OPENERS } from "../../core/kind.js";
import type { Reason } from "../../core/reason.js";
import type { HeldValue } from "./held-value.js";
import { PENDING, type ReadTask } from "./read-task.js";
import type { Survey } from "./survey.js";
import { MISS, miss, type Take, TapeReader } from "./tape-reader.js";
import { type Action, FailedCall, type UserCalls } from "./user-calls.js";

export { PENDING, type ReadTask };

/**
 * Reads the value that comes next, or leaves it to a task and returns {@link PENDING}. It consumes the
 * whole value even if it reports an error in it, and its result then means nothing.
 */
export type Read = (reader: TokenReader) => unknown;

/** Where errors are gathered. The one that would make `max` of them is thrown instead. */
export interface ErrorList {
  readonly errors: JsonError[];
  readonly max: number;
}

type ReadingPlace = Pick<TokenReader, "decoder" | "held" | "name">;

/** The parts of a node that read from the tape. */
interface Taker {
  readonly take: Take;
  readonly needsDecoder: boolean;
}

const sizeErrors = /* @__PURE__ */ new WeakSet<JsonError>();

/** Whether an error comes from {@link TokenReader.refuseSize}. Its code does not tell. */
export function isAboutSize(error: JsonError): boolean {
  return sizeErrors.has(error);
}

/** The state of one call of a codec's `read` or `decode`. */
export class TokenReader {
  /** Present while alternatives read one value, to which `decoder` is then confined. */
  held: HeldValue | undefined = undefined;
  /** Whether an alternative is being tried, so that an error is only a {@link miss}. */
  isTrying = false;
  /** Present while an alternative is read to see how well it fits, so that errors are only counted. */
  survey: Survey | undefined = undefined;
  /** The name that `decoder` is confined to, while the codec of a key reads it. Errors are placed there. */
  name: Token | undefined = undefined;
  /** How many errors have been gathered. If reading a value raises this, its result must not be used. */
  errorCount = 0;
  /** Whether a number has been refused for want of a value that stands for it, and perhaps not by a rule. */
  hasRefusedUnfit = false;
  /** The offset of the last value that was reported for matching two alternatives of a `oneOf`. */
  overlapAt = -1;
  private readonly tasks: ReadTask[] = [];
  private tapeReader: TapeReader | undefined = undefined;
  private readonly maxHeldBytes: number;

  /** @param missedTo Up to this offset an attempt on the tape has failed, so only tokens are read. */
  constructor(
    public decoder: Decoder,
    readonly calls: UserCalls,
    private missedTo: number,
    private readonly list: ErrorList | undefined,
  ) {
    const { chunks, scanner } = decoder.cursor;
    this.maxHeldBytes = chunks ? scanner.settings.maxTokenBytes : Infinity;
  }

  /** Reads the value that comes next, and runs the tasks that this takes. */
  run(read: Read): unknown {
    const { tasks } = this;
    let value = read(this);
    let hasMissed = false;
    while (tasks.length > 0) {
      const task = tasks[tasks.length - 1];
      try {
        const step = hasMissed ? task.throw(MISS) : task.next(value);
        if (step.done) tasks.pop();
        value = step.value;
        hasMissed = false;
      } catch (thrown) {
        if (thrown !== MISS) throw thrown;
        tasks.pop();
        hasMissed = true;
      }
    }
    return value;
  }

  /** Leaves a value to a task, which runs before the task that asked for the value goes on. */
  defer(task: ReadTask): typeof PENDING {
    this.tasks.push(task);
    return PENDING;
  }

  /** Runs a task on another decoder, which has one held value or one name. */
  *readFrom(place: ReadingPlace, makeTask: () => ReadTask): ReadTask {
    const { decoder, held, name } = this;
    this.moveTo(place);
    try {
      return yield* makeTask();
    } finally {
      this.moveTo({ decoder, held, name });
    }
  }

  /** Whether an error that is reported now will be made, so that its wording is worth some work. */
  get makesErrors(): boolean {
    return !this.isTrying && !this.survey;
  }

  /** Reports an error. This returns only if errors are being gathered or counted, and reading goes on. */
  report(makeError: () => JsonError): undefined {
    if (this.isTrying) miss();
    if (this.survey) {
      this.survey.errorCount++;
      this.errorCount++;
      return undefined;
    }
    const error = makeError();
    if (!this.list || this.list.errors.length + 1 >= this.list.max) throw error;
    this.errorCount = this.list.errors.push(error);
    return undefined;
  }

  /** The same for the usual error at a token. */
  refuse(token: Token, reason: Reason, code: ErrorCode = "invalid-value"): undefined {
    return this.report(() => (this.name ?? token).error(code, reason));
  }

  /** The same for a value with too few or too many characters, elements or members. */
  refuseSize(token: Token, reason: Reason): undefined {
    return this.report(() => {
      const error = (this.name ?? token).error("invalid-value", reason);
      sizeErrors.add(error);
      return error;
    });
  }

  /** The error for a limit, which is thrown even while errors are gathered or an alternative is tried. */
  limitError(token: Token, reason: Reason): JsonError {
    return (this.name ?? token).error("limit-exceeded", reason);
  }

  /** Reads a token of one of these kinds. Any other value is reported and passed. */
  read(kinds: number): Token | undefined {
    const token = this.decoder.read();
    return token.kind & kinds ? token : this.refuseKind(token, kinds);
  }

  /** The same, without consuming a token of the right kind. */
  peek(kinds: number): Token | undefined {
    const token = this.decoder.peek();
    return token.kind & kinds ? token : this.refuseKind(token, kinds);
  }

  /** Reports that the value at `token` is of none of these kinds, and passes it. */
  refuseKind(token: Token, kinds: number): undefined {
    const reason = (): string => kindMismatch(kinds, token.kind);
    this.survey?.noteWrongKind(this.name ?? token);
    this.report(() => (this.name ?? token).error("unexpected-kind", reason()));
    return this.passValue(token);
  }

  /** Checks and drops the value that comes next. */
  skip(): void {
    if (this.held) this.held.skip(this.decoder);
    else this.decoder.skip();
  }

  /** Checks and drops whatever is unread of the value that starts with `first`. */
  passValue(first: Token): undefined {
    const { decoder } = this;
    if (decoder.offset <= first.pos) this.skip();
    const floor = first.level.depth - (first.kind & OPENERS ? 1 : 0);
    while (decoder.depth > floor) {
      // A held value knows where the containers inside it end, so it is passed item by item.
      if (!this.held) decoder.cursor.advance(floor);
      else if (decoder.peek().kind & OPENERS) this.held.skip(decoder);
      else decoder.next();
    }
    return undefined;
  }

  /** The outcome of a user's function for the value that starts with `first`. */
  call(action: Action, value: unknown, first: Token): unknown {
    return this.calls.call(action, value, first.pos, !this.makesErrors);
  }

  /** Makes a default for the object at `opener`. What that throws passes unchanged. */
  makeDefault(make: Action, opener: Token): unknown {
    const outcome = this.call(make, undefined, opener);
    if (outcome instanceof FailedCall) throw outcome.cause;
    return outcome;
  }

  /** Leaves the next value to a function that takes the decoder, and throws its own errors. */
  delegate(read: Action): unknown {
    const { decoder } = this;
    if (!this.list && this.makesErrors && !this.held) return read(decoder);
    const first = decoder.peek();
    const outcome = this.call(read, decoder, first);
    if (outcome instanceof FailedCall) {
      const error = outcome.cause;
      // Nothing can be read after bad syntax or a limit.
      const isFinal = decoder.cursor.failure || decoder.cursor.isInString();
      if (isFinal || !(error instanceof JsonError) || error.code === "limit-exceeded") throw error;
      this.survey?.noteWrongKind(first, error.path.length - first.path().length);
      this.report(() => error);
    }
    // An outcome may be remembered from an earlier call, which leaves the value unread.
    this.passValue(first);
    return outcome;
  }

  /** Reads the container that comes next: by `take` if it is whole on the tape, or else by `readRest`. */
  readContainer(
    node: Taker,
    kind: number,
    readRest: (reader: TokenReader, opener: Token) => ReadTask,
  ): unknown {
    const { decoder } = this;
    if (decoder.next() !== kind) return this.refuseKind(decoder.last(), kind);
    const value = this.takeContainer(node);
    return value === MISS ? this.defer(readRest(this, decoder.last())) : value;
  }

  /** Takes and passes the container just opened. Returns `MISS` if that must be read as tokens. */
  takeContainer({ take, needsDecoder }: Taker): unknown {
    const { decoder } = this;
    const { cursor } = decoder;
    const entry = needsDecoder || !this.mayAttempt() ? 0 : cursor.wholeContainer();
    if (entry === 0) return MISS;
    const value = this.attempt(take, entry, linkOf(cursor.tape().words, entry));
    if (value !== MISS) cursor.advance(decoder.depth - 1);
    return value;
  }

  /** Whether the decoder has passed all that the last failed attempt covered. A survey needs tokens. */
  mayAttempt(): boolean {
    const { window, at } = this.decoder.cursor.scanner;
    return window.base + at > this.missedTo && !this.survey;
  }

  /** Calls `take` for the entries from `first` to `last`. Returns `MISS` if that fails. */
  attempt(take: Take, first: number, last: number): unknown {
    const { cursor } = this.decoder;
    const tape = cursor.tape();
    const { base } = cursor.scanner.window;
    const start = base + tape.origin + startOf(tape.words, first);
    const lastStart = base + tape.origin + startOf(tape.words, last);
    this.calls.begin(start, lastStart + 1);
    this.tapeReader ??= new TapeReader(tape, this.calls, this.maxHeldBytes);
    const value = this.tapeReader.attempt(take, first, base);
    if (value === MISS) this.missedTo = lastStart;
    return value;
  }

  private moveTo({ decoder, held, name }: ReadingPlace): void {
    this.decoder = decoder;
    this.held = held;
    this.name = name;
  }
}

/** The task that runs one `Read`. */
export function* taskOf(reader: TokenReader, read: Read): ReadTask {
  const value = read(reader);
  return value === PENDING ? yield value : value;
}
