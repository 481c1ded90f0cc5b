// The internals of the core that layers use where its public methods are too slow. None of this is
// public API. A layer that uses it must give the same results and errors as one that reads tokens.

export type { Watcher } from "./decoder/chunks.js";
export { Cursor } from "./decoder/cursor.js";
export { stringFlaw } from "./decoder/faults.js";
export { type Level, topLevel } from "./decoder/level.js";
export { allowedFlaws, DECODER_DEFAULTS, type Settings, toSettings } from "./decoder/options.js";
export { TUNING } from "./decoder/pace.js";
export type { Piece } from "./decoder/pieces.js";
export { hasRules } from "./decoder/rules.js";
export { Floor, type Scanner } from "./decoder/scanner.js";
export { passValuesWithout, skipTo } from "./decoder/skip-to.js";
export { State } from "./decoder/state.js";
export {
  errorAt,
  floatOf,
  fromBytes,
  nameOf,
  stringOf,
} from "./decoder/token-values.js";
export { mismatch, peekValue } from "./decoder/whole-value.js";
export { copyItems, copyToken, copyTokens } from "./encoder/copy.js";
export type { Layout } from "./encoder/layout.js";
export { putQuotedName } from "./encoder/names.js";
export { nonFiniteJson } from "./encoder/non-finite.js";
export { ENCODER_DEFAULTS, type NonFinite } from "./encoder/options.js";
export { type PackedText, packText, putPacked } from "./encoder/packed-text.js";
export { putBrackets, putComma } from "./encoder/punctuation.js";
export { putQuoted, putToken } from "./encoder/strings.js";
export { convertText } from "./input/converters.js";
export { canonicalEncoding, detectEncoding } from "./input/encoding.js";
export { Feed, quietly } from "./input/feed.js";
export { errorIn } from "./input/locate.js";
export { checkBeforeReading, type Opening, open, openFeed, releaseUnread } from "./input/open.js";
export { positionIn } from "./input/position.js";
export { Span } from "./input/span.js";
export { Window } from "./input/window.js";
export { type Handover, type ReadRange, WindowChain } from "./input/window-chain.js";
export {
  countOf,
  doubleAt,
  entryAfter,
  entryName,
  entryNumber,
  entryText,
  headAt,
  isTrue,
  lastEntryOf,
  linkOf,
  startOf,
  stopOf,
} from "./kernel/entries.js";
export { Area, Entry, Frame, Head, Result, Size } from "./kernel/memory-map.js";
export { isKernelRunning, loadTape, runningTape, type Tape } from "./kernel/tape.js";
