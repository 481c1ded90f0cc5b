import { isDigit, scanNumber, skipDigits } from "../core/bytes/scan-number.js";
import type { Characters } from "./characters.js";

/** Takes the longest JSON number that starts the lexeme. Returns false if there is none. */
export function takeNumber(input: Characters): boolean {
  for (;;) {
    const stop = scanNumber(input.window.view, input.at, input.end);
    input.length = (stop < 0 ? -1 - stop : stop) - input.at;
    if (input.reach < input.end || input.final) break;
    // Pass chunks of nothing but digits before scanning again, so that the time stays linear.
    while (input.more() && input.length > 2) {
      input.length = skipDigits(input.window.view, input.reach, input.end) - input.at;
      if (input.reach < input.end) break;
    }
  }
  input.checkLength();
  // A sign, point or exponent with no digit after it is not part of the number.
  while (input.length > 0 && !isDigit(input.window.bytes[input.reach - 1])) input.length--;
  return input.length > 0;
}
