import { Byte } from "../bytes/byte.js";
import { isDigit, skipDigits } from "../bytes/scan-number.js";
import { Content, scanString } from "../bytes/scan-string.js";
import type { ReadRange } from "../input/window-chain.js";
import { allowedFlaws, type Settings } from "./options.js";
import type { CommentStyle } from "./trivia.js";

/**
 * What the scanner was in the middle of when it stopped.
 *
 * Invariant: it describes the bytes from the scanner's `at` on, in whichever window. It never
 * changes, so clones share it.
 */
export interface Unfinished {
  /** In a string or a number, how many of its bytes are known to be valid; otherwise 0. */
  readonly validBytes: number;
  /** In a string, why it could not be finished. If it is only cut, also what those bytes hold. */
  readonly found: Content;
  readonly comment: CommentStyle | undefined;
}

export const BETWEEN_TOKENS: Unfinished = {
  validBytes: 0,
  found: Content.Plain,
  comment: undefined,
};

/**
 * Checks on in an unfinished string or number, for as long as it still runs to the end of what is in
 * view. Only new bytes are looked at, so a long token in small chunks takes linear time. Returns
 * {@link BETWEEN_TOKENS} once the scanner should look at the whole token again.
 */
export function extendToken(
  range: ReadRange,
  { validBytes, found }: Unfinished,
  settings: Settings,
): Unfinished {
  const { window, at, end } = range;
  const { view } = window;
  const from = at + validBytes;
  const token = { validBytes: end - at, found: Content.Plain, comment: undefined };
  if (view.getUint8(at) === Byte.Quote) {
    token.validBytes = scanString(view, from, end, allowedFlaws(settings, window), token) - at;
    if (!(token.found & Content.Cut)) return BETWEEN_TOKENS;
    token.found |= found;
    return token;
  }
  // After a digit that is not a leading zero, any number of digits may follow.
  const inDigits = validBytes > 2 && isDigit(view.getUint8(from - 1)) && !range.final;
  return inDigits && skipDigits(view, from, end) === end ? token : BETWEEN_TOKENS;
}
