import { wrongCall } from "../../core/arguments.js";
import { Length } from "../../core/bytes/read-string.js";
import type { ErrorCode, JsonError } from "../../core/error.js";
import type { Decoder, DecoderOptions, StreamDecoder, Token } from "../../core/index.js";
import { mismatch } from "../../core/internal.js";
import { checkMask, Kind } from "../../core/kind.js";
import { Summarized } from "../../core/summarized.js";
import { type Abortable, addAsyncDispose } from "../async/iterator.js";
import type { Source } from "../async/source.js";
import { type Attempt, DecoderCalls, DecoderLoop } from "./decoder-calls.js";

const MOVED = "items() cannot go on: another call has left its array, or is inside an element";

/** The type of what works with `await using`. It is empty where TypeScript does not know that. */
export type AsyncDisposes = typeof Symbol extends { asyncDispose: infer Key extends symbol }
  ? { [Dispose in Key]: () => Promise<void> }
  : object;

export interface AsyncDecoder extends AsyncDisposes {}

/**
 * A `Decoder` for a source that must be awaited, with the same tokens and errors. Calls that overlap
 * are answered in order. The source is released at EOF, on a syntax error, on abort and on `close`.
 *
 * @example
 * await using decoder = new AsyncDecoder(await fetch(url));
 * await decoder.expect(Kind.ObjectOpen);
 * if ((await decoder.skipTo(["items"])) < 0) throw decoder.error("no items");
 * for await (const item of decoder.items()) console.log(readValue(item));
 */
export class AsyncDecoder extends Summarized {
  readonly #calls: DecoderCalls;

  /** Nothing is read before the first call. If an argument is wrong, that call rejects. */
  constructor(source: Source, options?: DecoderOptions & Abortable) {
    super();
    // This is in the constructor, because a call at the top level of the module would keep the class
    // in bundles that do not use it.
    addAsyncDispose(AsyncDecoder.prototype, close);
    this.#calls = new DecoderCalls(source, options);
  }

  /** The number of containers open after the last token read. A peek does not count. */
  get depth(): number {
    return this.#calls.decoder.depth;
  }

  /** The end of the last token read. */
  get offset(): number {
    return this.#calls.decoder.offset;
  }

  /** The RFC 6901 pointer of the last token read. A bracket has that of its container. */
  pointer(): string {
    return this.#calls.decoder.pointer();
  }

  /** Makes an error at any token, by default the last one read. Reading can go on after it. */
  error(message: string, token?: Token, code?: ErrorCode): JsonError {
    return this.#calls.decoder.error(message, token, code);
  }

  /** Gives the next token. Commas and colons yield none, and EOF repeats. */
  read(): Promise<Token> {
    return this.#calls.read((decoder) => decoder.read());
  }

  /** Gives the next token without consuming it. */
  peek(): Promise<Token> {
    return this.#calls.read((decoder) => decoder.peek());
  }

  /**
   * Reads a token of one of the kinds in `mask`.
   * @throws {JsonError} "unexpected-kind" for any other, which is not consumed.
   */
  expect(mask: number): Promise<Token> {
    return this.#calls.read((decoder) => expectToken(decoder, mask));
  }

  /** Reads the next token only if it is of one of the kinds in `mask`. */
  accept(mask: number): Promise<Token | undefined> {
    return this.#calls.read((decoder) => acceptToken(decoder, mask));
  }

  /**
   * Checks and drops one whole value, or at a name, the whole member. It holds none of it.
   * @throws {JsonError} "unexpected-kind" at a closing bracket, "unexpected-eof" at the end.
   */
  skip(): Promise<void> {
    return this.#calls.read((decoder) => (decoder.skip() ? null : undefined));
  }

  /**
   * Checks and drops the members of the innermost open object until one has a name in `names`.
   * Reads that name and gives its index. With none left, reads the closing bracket and gives -1.
   */
  skipTo(names: readonly string[]): Promise<number> {
    return this.#calls.read((decoder) => decoder.skipTo(names));
  }

  /**
   * Reads the string value that comes next a bounded piece at a time, however long it is. It must be
   * called until `last`. A piece never splits a character.
   * @throws {JsonError} "unexpected-kind" at any other token, which is not consumed.
   */
  readPiece(): Promise<{ text: string; last: boolean }> {
    return this.#calls.read((decoder) => decoder.readPiece());
  }

  /**
   * Waits for one whole value, and gives a `Decoder` that holds that value alone, for a codec or
   * `readValue`. Its offsets, lines and pointers are still those of the whole source.
   */
  extract(): Promise<Decoder> {
    return this.#calls.read((decoder) => decoder.extract());
  }

  /**
   * Reads the array that comes next, and yields `extract()` of each element. Leaving the loop early
   * leaves the decoder after that element.
   * @throws {JsonError} "unexpected-kind" at any other value, which is not consumed.
   */
  items(): AsyncGenerator<Decoder> {
    return new DecoderLoop(this.#calls, elementsOfArray());
  }

  /** Releases the source. Reading on is then a `TypeError`, unless EOF was read. Tokens stay valid. */
  close(): Promise<void> {
    return this.#calls.close();
  }

  /** Reads the tokens up to EOF, which is left out. Leaving the loop early does not close the decoder. */
  [Symbol.asyncIterator](): AsyncIterableIterator<Token> {
    return new DecoderLoop(this.#calls, (decoder) => {
      const token = decoder.read();
      return token?.kind === Kind.EOF ? null : token;
    });
  }

  /** @internal */
  override toJSON(): object {
    return { ...this.#calls.decoder.toJSON(), type: this.constructor.name };
  }
}

function close(decoder: AsyncDecoder): Promise<void> {
  return decoder.close();
}

/** Gives `null` if the next token is of another kind. */
function acceptToken(decoder: StreamDecoder, mask: number): Token | null | undefined {
  checkMask(mask);
  const kind = decoder.cursor.peekKind(Infinity);
  if (kind === undefined) return undefined;
  return kind & mask ? decoder.read() : null;
}

function expectToken(decoder: StreamDecoder, mask: number): Token | undefined {
  const token = acceptToken(decoder, mask);
  if (token === null) throw mismatch(decoder.cursor.scanner, mask);
  return token;
}

/** The step that gives each element of one array in turn. */
function elementsOfArray(): Attempt<Decoder | null> {
  /** The depth inside the array, or 0 until its bracket is read. */
  let depth = 0;
  let isExtracting = false;
  return (decoder) => {
    if (depth === 0) {
      if (!expectToken(decoder, Kind.ArrayOpen)) return undefined;
      depth = decoder.depth;
    }
    if (!isExtracting) {
      const { cursor } = decoder;
      const kind = cursor.peekKind(Length.Held);
      if (kind === undefined) return undefined;
      if (decoder.depth !== depth) throw wrongCall(MOVED);
      if (kind === Kind.ArrayClose) {
        cursor.next();
        return null;
      }
    }
    const element = decoder.extract();
    isExtracting = element === undefined;
    return element;
  };
}
