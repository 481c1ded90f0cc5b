// Why the scanner stopped. Nothing here accepts input: it only explains.
import { describe } from "../arguments.js";
import { Byte } from "../bytes/byte.js";
import { decodeUtf8 } from "../bytes/host.js";
import { NON_FINITE_WORDS } from "../bytes/non-finite.js";
import { isDigit } from "../bytes/scan-number.js";
import { Content } from "../bytes/scan-string.js";
import { sequenceLength } from "../bytes/utf8.js";
import type { ErrorCode, JsonError } from "../error.js";
import { errorIn } from "../input/locate.js";
import { positionIn } from "../input/position.js";
import type { Window } from "../input/window.js";
import { advice, type Reason, surround, tooDeep, tooLong } from "../reason.js";
import { badBytes, describeFound } from "./causes.js";
import { type LazyKey, pathTo } from "./level.js";
import type { Settings } from "./options.js";
import type { Scanner } from "./scanner.js";
import { State } from "./state.js";

/** The error where the scanner stopped, or `undefined` if it needs more bytes or has reached EOF. */
export function findFault(scanner: Scanner): JsonError | undefined {
  const { at, end, tokenLimit, window } = scanner;
  const { validBytes, found, comment } = scanner.unfinished;
  if (validBytes > tokenLimit)
    return fault(scanner, at, "limit-exceeded", tooLong("a token", tokenLimit));
  if (validBytes > 0) {
    if (window.bytes[at] === Byte.Quote) return stringFault(scanner, at + validBytes, found);
    if (at + validBytes === end) return endFault(scanner, "a number");
    const word = wordAt(scanner);
    return word ? wordFault(scanner, word) : numberFault(scanner, at + validBytes);
  }
  if (comment) {
    const bad = at < end && isBadUtf8(scanner, at, false);
    return bad
      ? fault(scanner, at, "invalid-utf8", badBytes(scanner.settings))
      : endFault(scanner, "a comment");
  }
  if (at < end) return misplacedFault(scanner);
  return scanner.state & State.TopLevel ? undefined : endFault(scanner);
}

/** The key of the value that is due, if one is. */
function keyDue({ state, key }: Scanner): LazyKey | undefined {
  if (state & State.ElementDue) return (key as number) + 1;
  return state & (State.AfterName | State.Colon) ? key : undefined;
}

/** An error at an offset in a window, by default the scanner's, in the value that is due. */
export function fault(
  scanner: Scanner,
  at: number,
  code: ErrorCode,
  reason: Reason,
  window: Window = scanner.window,
): JsonError {
  const { level, settings } = scanner;
  // In a sequence, a record that was cut short absorbs the following lines, so the fault appears in
  // one of those.
  const began = settings.multipleValues && level.depth > 0 ? scanner.lineOfValue() : 0;
  const isEarlier = began > 0 && began < positionIn(window, at).line;
  const told = isEarlier ? surround("", reason, `; the value began on line ${began}`) : reason;
  return errorIn(window, at, code, told, pathTo(scanner.window, level, keyDue(scanner)));
}

/** The bytes ran out, which is a fault only if no more will come. */
function endFault(scanner: Scanner, inside?: string): JsonError | undefined {
  if (!scanner.final) return undefined;
  const detail = inside ? ` in ${inside}` : `, expected ${expectation(scanner.state)[1]}`;
  return fault(scanner, scanner.end, "unexpected-eof", `unexpected end of input${detail}`);
}

function expectation(state: State): [ErrorCode, string] {
  if (state & State.ValueDue) return ["expected-value", "a value"];
  if (state & State.NameDue) return ["expected-name", "a name"];
  if (state & State.TopLevel) return ["expected-eof", "the end of the input"];
  if (state === State.AfterName) return ["expected-colon", '":"'];
  return ["expected-comma", state === State.AfterMember ? '"," or "}"' : '"," or "]"'];
}

function isBadUtf8({ window, end }: Scanner, at: number, orCut: boolean): boolean {
  if (window.bytes[at] < Byte.FirstNonAscii) return false;
  return sequenceLength(window.view, at, end, window.wtf8) < (orCut ? 1 : 0);
}

/** An error that says what it found at `at`. */
function foundFault(
  scanner: Scanner,
  at: number,
  code: ErrorCode,
  expected: string,
): JsonError | undefined {
  if (isBadUtf8(scanner, at, scanner.final))
    return fault(scanner, at, "invalid-utf8", badBytes(scanner.settings));
  const found = describeFound(scanner, at);
  return found ? fault(scanner, at, code, surround(`${expected}, found `, found)) : undefined;
}

function misplacedFault(scanner: Scanner): JsonError | undefined {
  const { at, state, window, settings } = scanner;
  const [code, expected] = expectation(state);
  const text = String.fromCharCode(window.bytes[at]);
  if (code !== "expected-value" || /^[,:\]}]/.test(text)) {
    return foundFault(scanner, at, code, `expected ${expected}`);
  }
  if (/^[[{]/.test(text)) {
    return fault(scanner, at, "limit-exceeded", tooDeep(settings.maxDepth));
  }
  const word = wordAt(scanner);
  if (word) return wordFault(scanner, word);
  return foundFault(scanner, at, "invalid-token", `expected ${expected}`);
}

const LITERALS = ["true", "false", "null"];

/** The word of the grammar that stands where the scanner stopped, or of which all in view is a part. */
function wordAt({ window, at, end, settings }: Scanner): string | undefined {
  const text = decodeUtf8(window.bytes, at, Math.min(end, at + "-Infinity".length));
  const words = settings.allowNonFinite ? LITERALS.concat(NON_FINITE_WORDS) : LITERALS;
  return words.find((word) => text.startsWith(word) || word.startsWith(text));
}

function wordFault(scanner: Scanner, word: string): JsonError | undefined {
  const after = scanner.at + word.length;
  if (after >= scanner.end) return endFault(scanner, word);
  return foundFault(scanner, after, "invalid-token", `expected a delimiter after ${word}`);
}

function numberFault(scanner: Scanner, at: number): JsonError | undefined {
  const { bytes } = scanner.window;
  if (isDigit(bytes[at]))
    return fault(scanner, at, "invalid-number", "a number has a leading zero");
  const expected = isDigit(bytes[at - 1]) ? "a delimiter after a number" : "a digit";
  return foundFault(scanner, at, "invalid-number", `expected ${expected}`);
}

/** The error for a string that stopped at `at` for the reason `found`, unless it needs more bytes. */
export function stringFault(scanner: Scanner, at: number, found: Content): JsonError | undefined {
  if (found & Content.Cut) return endFault(scanner, "a string");
  return fault(scanner, at, ...stringFlaw(found, scanner.window.bytes[at], scanner.settings));
}

/** Explains a string that stopped at `byte` for the reason `found`, other than being cut. */
export function stringFlaw(found: Content, byte: number, settings: Settings): [ErrorCode, Reason] {
  if (found & Content.InvalidUtf8) return ["invalid-utf8", badBytes(settings)];
  if (found & Content.LoneSurrogate) {
    return ["lone-surrogate", advice("a lone surrogate", "allowLoneSurrogates")];
  }
  if (byte === Byte.Backslash) {
    return ["invalid-string", "invalid escape in a string; a backslash itself is written \\\\"];
  }
  const fact = `control character ${describe(String.fromCharCode(byte))} in a string; escape it`;
  // The lexer has no such option, and so never reports this flag.
  const hasOption = found & Content.Control;
  return ["invalid-string", hasOption ? advice(fact, "allowControlCharacters") : fact];
}
