// The only module through which layers reach the internals of the core, when its public methods are
// too slow. None of this is public API. A layer that uses it must give the same results and errors
// as one that reads tokens.

export type { Watcher } from "./decode/chunks.js";
export { Cursor } from "./decode/cursor.js";
export { stringFlaw } from "./decode/faults.js";
export { type Level, topLevel } from "./decode/level.js";
export { TUNING } from "./decode/pace.js";
export type { Piece } from "./decode/pieces.js";
export { Floor, type Scanner } from "./decode/scanner.js";
export { skipTo } from "./decode/skip-to.js";
export { State } from "./decode/state.js";
export {
  errorAt,
  floatOf,
  fromBytes,
  nameOf,
  safeIntegerOf,
  stringOf,
} from "./decode/token-values.js";
export { peekValue } from "./decode/whole-value.js";
export { copyItems, copyToken, copyTokens } from "./encode/copy.js";
export { Due, type Layout } from "./encode/layout.js";
export { type PackedText, packText, putPacked } from "./encode/packed-text.js";
export { putBrackets, putComma } from "./encode/punctuation.js";
export { putQuoted, putToken, roomFor } from "./encode/strings.js";
export { entryName, entryNumber, entryText, lastEntryOf } from "./tape/entries.js";
export { Area, Field, Frame, Head, Result, Size } from "./tape/layout.js";
export { loadTape, runningTape, type Tape } from "./tape/tape.js";
