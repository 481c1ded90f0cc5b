import { Byte } from "../core/bytes/byte.js";
import { BadEscape, escapeLength, readEscape } from "../core/bytes/escape.js";
import { readString } from "../core/bytes/read-string.js";
import { Content } from "../core/bytes/scan-string.js";
import { isSurrogate } from "../core/bytes/utf8.js";
import type { JsonError } from "../core/error.js";
import { type Characters, END } from "./characters.js";

/**
 * Takes the rest of a string whose opening quote is taken, and returns its value. A faulty string is
 * taken to its closing quote or the end of its line before the first fault is thrown.
 */
export function takeQuoted(input: Characters, quote: number): string {
  let value = "";
  let from = input.length;
  let fault: JsonError | undefined;
  const note = (distance: number, flaws: Content): void => {
    fault ??= input.flawError(distance, flaws);
  };
  const collect = (to: number): void => {
    const { window, at } = input;
    if (!fault)
      value = input.decode(() => value + readString(window, at + from, at + to, input.content()));
  };

  for (let code = input.peek(); code !== quote; code = input.peek()) {
    const distance = input.length;
    if (code === END) {
      fault ??= input.error(distance, "unexpected-eof", "unexpected end of input in a string");
    }
    if (code < Byte.Space) note(distance, Content.Plain);
    if (code === END || code === Byte.LineFeed || code === Byte.Return) break;
    let { flaws } = input;
    if (code === Byte.Backslash) {
      const meaning = takeEscape(input);
      if (isSurrogate(meaning)) flaws = Content.LoneSurrogate;
      if (meaning === BadEscape.Malformed) {
        // Besides JSON's escapes, a backslash may escape this string's own quote character.
        if (input.peek() === quote) {
          collect(distance);
          from = input.length;
          input.take();
        } else {
          note(distance, Content.Plain);
        }
      }
    } else {
      input.take();
    }
    if (input.forbidden(flaws)) note(distance, flaws);
  }
  collect(input.length);
  if (input.peek() === quote) input.take();
  // Chunked input reaches the limit before the string's end, so the limit takes precedence on whole
  // input too.
  input.checkLength();
  if (fault) throw fault;
  return value;
}

/** Takes an escape and returns its meaning; of a malformed one, takes only the backslash. */
function takeEscape(input: Characters): number {
  let meaning: number;
  do meaning = readEscape(input.window.view, input.reach, input.end);
  while (meaning === BadEscape.Cut && input.more());
  if (meaning === BadEscape.Cut) input.length = input.end - input.at;
  else input.length += meaning < 0 ? 1 : escapeLength(input.window.view, input.reach, meaning);
  return meaning;
}
