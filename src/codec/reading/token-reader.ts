// Reading values as tokens. Open containers wait on a list, so no depth overflows the call stack.
import type { Decoder, Token } from "../../core/index.js";
import { MISS, type Take, TapeReader } from "./tape-reader.js";

/** Reads the value that comes next, or leaves it to a task and returns {@link PENDING}. */
export type Read = (reader: TokenReader) => unknown;

/** Stands for a value that a task has yet to read. */
export const PENDING: unique symbol = /* @__PURE__ */ Symbol();

/** Reads one value. When a `Read` gives it {@link PENDING}, it yields, and is resumed with the value. */
export type Task = Generator<unknown, unknown, unknown>;

/** The state of one call of a codec's `read` or `decode`. */
export class TokenReader {
  private readonly tasks: Task[] = [];
  private tapeReader: TapeReader | undefined = undefined;

  /** @param failedAttempt The reader of a `Take` that has missed. After one, only tokens are read. */
  constructor(
    readonly decoder: Decoder,
    private failedAttempt?: TapeReader,
  ) {}

  /** Reads the value that comes next, and runs the tasks that this takes. */
  run(read: Read): unknown {
    const { tasks } = this;
    let value = read(this);
    while (tasks.length > 0) {
      const step = tasks[tasks.length - 1].next(value);
      if (step.done) tasks.pop();
      value = step.value;
    }
    return value;
  }

  /** Leaves a value to a task, which runs before the task that asked for the value goes on. */
  defer(task: Task): typeof PENDING {
    this.tasks.push(task);
    return PENDING;
  }

  /** Reads a token, which must be of one of these kinds. */
  read(kinds: number): Token {
    return checkKind(this.decoder.read(), kinds);
  }

  /** The same, without consuming it. */
  peek(kinds: number): Token {
    return checkKind(this.decoder.peek(), kinds);
  }

  /** Calls a user's function, unless a failed attempt on the tape has done so for this value. */
  call(action: (value: unknown) => unknown, value: unknown): unknown {
    return this.failedAttempt ? this.failedAttempt.replay(action, value) : action(value);
  }

  /** Reads the container that comes next: by `take` if it is whole on the tape, or else by `readRest`. */
  readContainer(
    { take, needsDecoder }: { take: Take; needsDecoder: boolean },
    kind: number,
    readRest: (reader: TokenReader, opener: Token) => Task,
  ): unknown {
    const { decoder } = this;
    const { cursor } = decoder;
    if (decoder.next() !== kind) throw decoder.last().mismatch(kind);
    const entry = needsDecoder ? 0 : cursor.wholeContainer();
    const value = entry === 0 ? MISS : this.attempt(take, entry);
    if (value === MISS) return this.defer(readRest(this, decoder.last()));
    cursor.advance(decoder.depth - 1);
    return value;
  }

  /** Calls `take` on an entry that the cursor has just given. Returns `MISS` if that fails. */
  attempt(take: Take, entry: number): unknown {
    if (this.failedAttempt) return MISS;
    const { cursor } = this.decoder;
    this.tapeReader ??= new TapeReader(
      cursor.tape(),
      cursor.chunks ? cursor.scanner.settings.maxTokenBytes : Infinity,
    );
    const value = this.tapeReader.attempt(take, entry);
    if (value === MISS) this.failedAttempt = this.tapeReader;
    return value;
  }
}

function checkKind(token: Token, kinds: number): Token {
  if (token.kind & kinds) return token;
  throw token.mismatch(kinds);
}
