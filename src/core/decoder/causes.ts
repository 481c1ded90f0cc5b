// Describes unexpected input for error messages, and names its likely cause if that is a familiar
// one.
import { describe } from "../arguments.js";
import { Byte } from "../bytes/byte.js";
import { decodeUtf8 } from "../bytes/host.js";
import { sequenceLength } from "../bytes/utf8.js";
import { advice, type Reason, surround } from "../reason.js";
import type { Settings } from "./options.js";
import type { Scanner } from "./scanner.js";
import { State } from "./state.js";

/** Explains bytes that are not a character. */
export function badBytes({ encoding }: Settings): Reason {
  if (encoding !== "auto" && encoding !== "utf-8") {
    return `bytes that ${encoding} does not define, or that this host's table of it lacks`;
  }
  const fact = "invalid UTF-8: a legacy code page such as windows-1252?";
  return advice(fact, "encoding", "names the right one");
}

const NOT_IN_JSON = "a JavaScript value that JSON lacks";

/**
 * How unexpected input may begin, with `|` between the alternatives, and the cause that this
 * suggests.
 */
const CAUSES: readonly (readonly [string, string])[] = [
  ["true|false|null", ""],
  ["//|/*", "a comment"],
  ["#", "JSON has no # comment"],
  ["'", "JSON takes double quotes, not single quotes"],
  ["“|”|„|‘|’", "JSON takes straight double quotes, not curly quotes"],
  ["NaN|Infinity|undefined", NOT_IN_JSON],
  ["object ", "[object Object] or the like; the value was never stringified"],
  ["None|True|False", "Python's spelling; JSON has null, true and false"],
  ["`", "a Markdown code fence; remove it"],
  ["<", "an HTML page or XML, not JSON"],
  ["data:|event:", "server-sent events; read what follows each data: prefix"],
  ["\x1b", "a terminal colour code; turn colour off"],
  ["\0", "NUL padding; cut the input to its real length"],
  [
    "\x1e",
    "the record separator of a JSON text sequence (RFC 7464); readRecords and --each-line read it",
  ],
  ["\xa0|\u2007|\u202f", "a no-break space"],
  ["\ufeff", "a byte-order mark"],
];

/**
 * Says what stands at `at` and why, such as `"'": JSON takes double quotes`. Returns `undefined`
 * while bytes yet to come could change the answer, so that every chunking gives the same message.
 */
export function describeFound(scanner: Scanner, at: number): Reason | undefined {
  const { window, end, final } = scanner;
  const cut = window.bytes[at] >= Byte.FirstNonAscii && !sequenceLength(window.view, at, end, true);
  if (cut && !final) return undefined;
  const text = decodeUtf8(window.bytes, at, Math.min(end, at + 12));
  const [character] = text;
  let found = /^[-\d]/.test(text) ? "number" : character === '"' ? "string" : describe(character);
  let cause: Reason = "";
  // This test looks at bytes, since 8B decodes to the same text as any character that a chunk has
  // cut short.
  if (character === "\x1f") {
    if (at + 1 === end && !final) return undefined;
    if (at + 1 < end && window.bytes[at + 1] === 0x8b) cause = "gzip data; decompress it first";
  }
  for (const [beginnings, reason] of CAUSES) {
    for (const beginning of beginnings.split("|")) {
      if (text.startsWith(beginning)) {
        cause = reason;
        if (/^\w/.test(beginning)) found = describe(beginning.trim());
      } else if (!final && beginning.startsWith(text)) {
        return undefined;
      }
    }
  }
  if (/^(NaN|Infinity)/.test(text)) cause = nonFiniteCause(scanner, at, text);
  // In the middle of a token, no other option would help.
  if (at === scanner.at) cause = causeInContext(scanner, found, text) || cause;
  return cause ? surround(`${found}: `, cause) : found;
}

/** Advises `allowNonFinite` only where it would accept the word. If it is on, the word is no cause. */
function nonFiniteCause(scanner: Scanner, at: number, text: string): Reason {
  if (scanner.settings.allowNonFinite) return "";
  const isNegated = at === scanner.at + 1 && scanner.window.bytes[scanner.at] === Byte.Minus;
  const helps = scanner.state & State.ValueDue && (isNegated ? text[0] === "I" : at === scanner.at);
  return helps ? advice(NOT_IN_JSON, "allowNonFinite") : NOT_IN_JSON;
}

function causeInContext({ state, settings }: Scanner, found: string, text: string): Reason {
  const [character] = text;
  if (/^\/[/*]/.test(text)) return advice("a comment", "allowComments");
  if (state & State.NameDue && /[\p{L}\d_$]/u.test(character)) {
    return "an unquoted name; put it in double quotes";
  }
  const closer = state === State.ArrayComma ? "]" : state === State.ObjectComma && "}";
  if (character === closer) return advice("a trailing comma", "allowTrailingCommas");
  if (state & (State.AfterOnlyValue | State.BetweenValues) && character === ",") {
    return advice("a trailing comma", "allowTrailingTopLevelComma");
  }
  const value =
    /^(number|string|"([[{]|true|false|null)")$/.test(found) ||
    (settings.allowNonFinite && /^"(NaN|Infinity)"$/.test(found));
  if (state & (State.AfterOnlyValue | State.Finished) && value) {
    return advice("a second value, as in JSON Lines", "multipleValues");
  }
  return "";
}
