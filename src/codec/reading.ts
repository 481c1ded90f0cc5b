// Reading values as tokens. Open containers wait on a list, so no depth overflows the call stack.
import type { Decoder } from "../decode/decoder.js";
import type { Token } from "../decode/token.js";
import { Lookahead } from "./lookahead.js";
import type { Node, Take } from "./node.js";
import { MISS, Taking } from "./taking.js";

/** Stands for a value that a task has yet to read. */
export const NESTED: unique symbol = /* @__PURE__ */ Symbol();

/** Reads one value. Where a node that it calls returns {@link NESTED}, it yields that to get the value. */
export type Task = Generator<unknown, unknown, unknown>;

/** The state of one call of `read` or `decode`. */
export class Reading {
  private readonly tasks: Task[] = [];
  private taking: Taking | undefined = undefined;
  private tags: Lookahead | undefined = undefined;

  /** @param missed An attempt on the tape that failed. After one, only tokens are read. */
  constructor(
    readonly decoder: Decoder,
    private missed?: Taking,
  ) {}

  /** Reads the value that comes next. */
  run(root: Node): unknown {
    const { tasks } = this;
    let value = root.read(this);
    while (tasks.length > 0) {
      const step = tasks[tasks.length - 1].next(value);
      if (step.done) tasks.pop();
      value = step.value;
    }
    return value;
  }

  /** Leaves a value to a task, which runs before the task that asked for the value goes on. */
  nest(task: Task): typeof NESTED {
    this.tasks.push(task);
    return NESTED;
  }

  /** Reads a token of one of these kinds. */
  token(kinds: number): Token {
    return checkKind(this.decoder.read(), kinds);
  }

  /** The same, without consuming it. */
  peek(kinds: number): Token {
    return checkKind(this.decoder.peek(), kinds);
  }

  /** Calls a user's function, unless an attempt on the tape has done so for this value. */
  call(action: (value: unknown) => unknown, value: unknown): unknown {
    return this.missed ? this.missed.replay(action, value) : action(value);
  }

  lookahead(): Lookahead {
    this.tags ??= new Lookahead(this.decoder);
    return this.tags;
  }

  /** Reads the container that comes next: from the tape if it is whole there, or else by `readRest`. */
  container(
    node: Node,
    kind: number,
    readRest: (reading: Reading, opener: Token) => Task,
  ): unknown {
    const { decoder } = this;
    const { cursor } = decoder;
    if (decoder.next() !== kind) throw decoder.last().mismatch(kind);
    const entry = node.needsDecoder ? 0 : cursor.wholeContainer();
    const value = this.attempt(node.take, entry);
    if (value === MISS) return this.nest(readRest(this, decoder.last()));
    cursor.advance(decoder.depth - 1);
    return value;
  }

  /** Calls `take` on an entry that the cursor has just given. Returns `MISS` if that fails, or for 0. */
  attempt(take: Take, entry: number): unknown {
    if (entry === 0 || this.missed) return MISS;
    const { cursor } = this.decoder;
    this.taking ??= new Taking(
      cursor.tape(),
      cursor.chunks ? cursor.scanner.settings.maxTokenBytes : Infinity,
    );
    const value = this.taking.attempt(take, entry);
    if (value === MISS) this.missed = this.taking;
    return value;
  }
}

function checkKind(token: Token, kinds: number): Token {
  if (token.kind & kinds) return token;
  throw token.mismatch(kinds);
}
