// Names for what stands where it should not, and for the familiar reasons that it does.
import { describe } from "../arguments.js";
import { Byte } from "../wire/byte.js";
import { decodeUtf8 } from "../wire/host.js";
import { sequenceLength } from "../wire/utf8.js";
import type { Scanner } from "./scanner.js";
import { State } from "./state.js";

/** The command finds the words "the … option" in a message, and puts its flag there. */
export function acceptedBy(cause: string, option: string): string {
  return `${cause}; the ${option} option accepts it`;
}

export const BAD_UTF8 =
  "invalid UTF-8: a legacy code page such as windows-1252? The encoding option names the right one";

/** Beginnings, separated by `|`, and the cause that they give away. */
const CAUSES: readonly (readonly [string, string])[] = [
  ["true|false|null", ""],
  ["//|/*", /* @__PURE__ */ acceptedBy("a comment", "allowComments")],
  ["#", "JSON has no # comment"],
  ["'", "JSON takes double quotes, not single quotes"],
  ["“|”|„|‘|’", "JSON takes straight double quotes, not curly quotes"],
  ["NaN|Infinity|undefined", "a JavaScript value that JSON lacks"],
  ["None|True|False", "Python's spelling; JSON has null, true and false"],
  ["`", "a Markdown code fence; remove it"],
  ["<", "an HTML page or XML, not JSON"],
  ["\xa0|\u2007|\u202f", "a no-break space"],
  ["\ufeff", "a byte-order mark"],
];

/**
 * Says what stands at `at` and why, such as `"'": JSON takes double quotes`. Returns `undefined`
 * while bytes yet to come could change the answer, so that every chunking gives the same message.
 */
export function describeFound(scanner: Scanner, at: number): string | undefined {
  const { window, end, final } = scanner;
  const cut = window.bytes[at] >= Byte.FirstNonAscii && !sequenceLength(window.view, at, end, true);
  if (cut && !final) return undefined;
  const text = decodeUtf8(window.bytes, at, Math.min(end, at + 12));
  const [character] = text;
  let found = /^[-\d]/.test(text) ? "number" : character === '"' ? "string" : describe(character);
  let cause = "";
  // Judged by bytes: as text, 8B looks the same as any character that a chunk has cut short.
  if (character === "\x1f") {
    if (at + 1 === end && !final) return undefined;
    if (at + 1 < end && window.bytes[at + 1] === 0x8b) cause = "gzip data; decompress it first";
  }
  for (const [beginnings, reason] of CAUSES) {
    for (const beginning of beginnings.split("|")) {
      if (text.startsWith(beginning)) {
        cause = reason;
        if (/^\w/.test(beginning)) found = describe(beginning);
      } else if (!final && beginning.startsWith(text)) {
        return undefined;
      }
    }
  }
  cause = causeInContext(scanner.state, found, character) || cause;
  return cause ? `${found}: ${cause}` : found;
}

function causeInContext(state: State, found: string, character: string): string {
  if (state & State.NameDue && /[\p{L}\d_$]/u.test(character)) {
    return "an unquoted name; put it in double quotes";
  }
  const closer = state === State.ArrayComma ? "]" : state === State.ObjectComma && "}";
  if (character === closer) return acceptedBy("a trailing comma", "allowTrailingCommas");
  if (state & (State.AfterOnlyValue | State.BetweenValues) && character === ",") {
    return acceptedBy("a trailing comma", "allowTrailingTopLevelComma");
  }
  const value = /^(number|string|"([[{]|true|false|null)")$/.test(found);
  if (state & (State.AfterOnlyValue | State.Finished) && value) {
    return acceptedBy("a second value, as in JSON Lines", "multipleValues");
  }
  return "";
}
