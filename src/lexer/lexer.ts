import { withDefaults, wrongArgument, wrongCall } from "../core/arguments.js";
import { Byte } from "../core/bytes/byte.js";
import { readExactNumber } from "../core/bytes/read-exact.js";
import { isDigit } from "../core/bytes/scan-number.js";
import type { JsonError } from "../core/error.js";
import type { DecoderOptions, Input } from "../core/index.js";
import { checkBeforeReading, toSettings } from "../core/internal.js";
import { DISPOSE, type Disposes, Summarized } from "../core/summarized.js";
import { Characters, END } from "./characters.js";
import { type Lexeme, PlacedLexeme } from "./lexeme.js";
import { takeNumber } from "./number.js";
import { takeQuoted } from "./quoted.js";
import { type Char, Role, Syntax } from "./syntax.js";

const LEXER_OPTIONS = {
  filename: undefined,
  encoding: undefined,
  allowInvalidUtf8: undefined,
  allowLoneSurrogates: undefined,
  maxTokenBytes: undefined,
};

/** Those decoder options that do not concern the grammar. */
export type LexerOptions = Pick<DecoderOptions, keyof typeof LEXER_OPTIONS>;

const BYTE_ORDER_MARK = 0xfeff;

export interface Lexer extends Disposes {}

/**
 * Splits input into words, numbers, strings and single characters, with no grammar. It starts with
 * JSON's syntax, which can be changed between any two lexemes.
 *
 * @example
 * const lexer = new Lexer("{a: 'b'}").quoteChar("'");
 * lexer.next().text; // "{"
 */
export class Lexer extends Summarized {
  private readonly input: Characters;
  private readonly syntax = new Syntax();
  private lineEnds = false;
  private last: Lexeme | undefined = undefined;
  private pushedBack = false;

  constructor(input: Input, options?: LexerOptions) {
    super();
    const settings = checkBeforeReading(input, () =>
      toSettings(withDefaults(LEXER_OPTIONS, options)),
    );
    this.input = new Characters(input, settings);
    for (const space of " \t\n\r") this.whitespaceChars(space);
    this.wordChars("a", "z").wordChars("A", "Z").quoteChar('"').parseNumbers();
  }

  /** Makes every character ordinary. */
  resetSyntax(): this {
    this.syntax.clear();
    return this;
  }

  /** Makes a character, or each in a range, part of words. A number still takes precedence. */
  wordChars(low: Char, high: Char = low): this {
    this.syntax.assign(low, high, Role.Word, Role.Numeric);
    return this;
  }

  /** Makes a character, or each in a range, white space. */
  whitespaceChars(low: Char, high: Char = low): this {
    this.syntax.assign(low, high, Role.Space);
    return this;
  }

  /** Makes a character a lexeme by itself. */
  ordinaryChar(char: Char): this {
    return this.ordinaryChars(char, char);
  }

  /** Makes each character in a range a lexeme by itself. */
  ordinaryChars(low: Char, high: Char): this {
    this.syntax.assign(low, high, Role.Ordinary);
    return this;
  }

  /** Makes a character open and close strings. They take JSON's escapes, and `\` before the quote. */
  quoteChar(char: Char): this {
    this.syntax.assign(char, char, Role.Quote);
    return this;
  }

  /** Whether a digit or `-` starts a JSON number. While it does, digits also continue a word. */
  parseNumbers(on: boolean = true): this {
    const role = checkSwitch(on) ? Role.Numeric : Role.Ordinary;
    const kept = on ? Role.Word : ~Role.Numeric;
    this.syntax.assign("0", "9", role, kept);
    this.syntax.assign("-", "-", role, kept);
    return this;
  }

  /** Whether LF, CRLF and CR are lexemes. At first they are not. */
  eolIsSignificant(on: boolean = true): this {
    this.lineEnds = checkSwitch(on);
    return this;
  }

  /**
   * Returns the next lexeme. The end repeats.
   * @throws {JsonError} for a faulty string or ill-formed bytes. The next call goes on after them.
   */
  next(): Lexeme {
    if (!this.pushedBack) this.last = this.read();
    this.pushedBack = false;
    return this.last as Lexeme;
  }

  /**
   * Makes `next` return the last lexeme once more.
   * @throws {TypeError} if there is none, or it has been pushed back already.
   */
  pushBack(): void {
    if (!this.last || this.pushedBack) throw wrongCall("there is no lexeme to push back");
    this.pushedBack = true;
  }

  /** Makes an "invalid-value" error at a lexeme, by default the last one. */
  error(message: string, lexeme: Lexeme | undefined = this.last): JsonError {
    if (!(lexeme instanceof PlacedLexeme)) throw wrongArgument("lexeme", "one from next()", lexeme);
    return lexeme.error(message);
  }

  /** Releases an iterable source. Reading on from it is then a `TypeError`. */
  close(): void {
    if (this.input.chain) this.input.fail(wrongCall("the lexer is closed"));
  }

  /** Reads the lexemes up to the end, which is left out. Leaving the loop early does not close the lexer. */
  *[Symbol.iterator](): IterableIterator<Lexeme> {
    for (let lexeme = this.next(); lexeme.type !== "eof"; lexeme = this.next()) yield lexeme;
  }

  /** @internal */
  [DISPOSE](): void {
    this.close();
  }

  /** @internal */
  override toJSON(): object {
    return { type: "Lexer", offset: this.input.window.base + this.input.reach };
  }

  private read(): Lexeme {
    const { input } = this;
    if (input.failure) throw input.failure;
    const code = this.skipSpace();
    if (code === END) return this.lexeme("eof");
    const role = this.syntax.roleOf(code);
    if (role & Role.Numeric) {
      if (takeNumber(input))
        return this.lexeme("number", () => readExactNumber(input.window, input.at, input.reach));
      input.peek();
    }
    input.take();
    if (input.forbidden(input.flaws)) throw input.flawError(0, input.flaws);
    if (this.isLineEnd(code)) {
      if (code === Byte.Return && input.peek() === Byte.LineFeed) input.take();
      return this.lexeme("eol");
    }
    if (role & Role.Quote) {
      const value = takeQuoted(input, code);
      return this.lexeme("string", () => value);
    }
    if (!(role & Role.Word)) return this.lexeme("char");
    while (this.continuesWord(input.peek())) input.take();
    return this.lexeme("word");
  }

  /** Drops the last lexeme and any white space, and peeks at what follows. */
  private skipSpace(): number {
    const { input } = this;
    for (; ; input.take()) {
      input.drop();
      const code = input.peek();
      if (code === BYTE_ORDER_MARK && input.window.base + input.at === 0) {
        if (input.settings.encoding !== "utf-8") continue;
      }
      if (!this.hasRole(code, Role.Space)) return code;
    }
  }

  private isLineEnd(code: number): boolean {
    return this.lineEnds && (code === Byte.LineFeed || code === Byte.Return);
  }

  /** Whether the character just peeked plays one of these roles. */
  private hasRole(code: number, roles: Role): boolean {
    if (code === END || this.isLineEnd(code) || this.input.forbidden(this.input.flaws))
      return false;
    return (this.syntax.roleOf(code) & roles) !== 0;
  }

  private continuesWord(code: number): boolean {
    return this.hasRole(code, isDigit(code) ? Role.Word | Role.Numeric : Role.Word);
  }

  private lexeme(type: Lexeme["type"], value?: () => Lexeme["value"]): Lexeme {
    const { input } = this;
    input.checkLength();
    const text = input.text();
    return new PlacedLexeme(type, text, value ? value() : text, input.window, input.at) as Lexeme;
  }
}

function checkSwitch(on: boolean): boolean {
  if (typeof on !== "boolean") throw wrongArgument("on", "a boolean", on);
  return on;
}
