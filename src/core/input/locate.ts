import { decodeUtf8 } from "../bytes/host.js";
import { isContinuation } from "../bytes/utf8.js";
import { type ErrorCode, JsonError } from "../error.js";
import { toPointer, type ValuePath } from "../pointer.js";
import type { Reason } from "../reason.js";
import { createError } from "../trace.js";
import { positionIn } from "./position.js";
import type { Window } from "./window.js";

/** How many characters of the line an error keeps on each side of the fault. */
const EXCERPT = 32;

/** Steps back from `at` to the start of its character. */
export function characterStart(window: Window, at: number): number {
  let start = at;
  while (start > 0 && start > at - 3 && isContinuation(window.bytes[start])) start--;
  return isContinuation(window.bytes[start]) ? at : start;
}

/**
 * An error at an offset within a window, in the value at `path`. If the fault is that a member is
 * missing from that value, `missing` is the path that the member would have.
 */
export function errorIn(
  window: Window,
  at: number,
  code: ErrorCode,
  reason: Reason,
  path: ValuePath = [],
  missing?: ValuePath,
): JsonError {
  const { bytes, end, base, filename } = window;
  const { line, column } = positionIn(window, at);
  // Enough bytes for one more character than is shown, which tells that the line goes on.
  const reach = 4 * EXCERPT + 8;
  const left = [...decodeUtf8(bytes, Math.max(0, at - reach), at)];
  const shown = Math.min(column - 1, left.length, EXCERPT);
  const before = (shown < column - 1 ? "…" : "") + left.slice(left.length - shown).join("");
  const right = [...decodeUtf8(bytes, at, Math.min(end, at + reach)).split(/[\r\n]/)[0]];
  const after = right.slice(0, EXCERPT).join("") + (right.length > EXCERPT ? "…" : "");
  const place = { offset: base + at, line, column, filename, before, after };
  return createError(JsonError, code, reason, {
    ...place,
    pointer: toPointer(path),
    path: missing ?? path,
  });
}
