// Writing the tokens of the tape as they are spelt, with new white space between them.
import { Area, Entry, Head, Result, Size } from "../memory-map";
import { Byte, copy } from "./bytes";

const ENTRY_BYTES = 4 * Entry.Words;

/** Up to here the output has room for one more token and its indentation. */
const OUTPUT_LIMIT = Area.Output + Size.Output - Size.Slice - Size.Indent - Size.Gap;

/**
 * Lays out whole values or members of one container, as many as the tape and the output hold, with
 * nothing before the first or after the last. Returns the address after them in the output area.
 *
 * @param from The entry to start at. `to` is the one to stop before.
 * @param depth The depth of those values in the output. No container is opened at `maxDepth`.
 * @param width The length of one indent. The indent area must hold a line feed and then indents.
 */
export function layOut(from: i32, to: i32, depth: i32, maxDepth: i32, width: i32): i32 {
  let at: i32 = Area.Output;
  let wholeTo = at;
  let wholeEntry = 4 * from;
  let values = 0;
  let nesting = depth;
  // After a name nothing goes before the next token, which is also right for the first.
  let before: i32 = Head.Name;
  for (let entry = 4 * from; entry < 4 * to && at < OUTPUT_LIMIT; entry += ENTRY_BYTES) {
    const head = load<i32>(entry, 4 * Entry.Head);
    let newLine = !(before & Head.Name);
    if (head & Head.Closers) {
      if (nesting-- === depth) break;
      newLine = !(before & Head.Openers);
    } else if (!(before & (Head.Name | Head.Openers))) {
      // Top-level values stand on lines of their own.
      store<u8>(at++, nesting === 0 ? Byte.LineFeed : Byte.Comma);
      newLine = nesting !== 0;
    }
    if (newLine && width !== 0) {
      const length = 1 + nesting * width;
      if (length > Size.Indent) break;
      copy(at, Area.Indent, length);
      at += length;
    }
    copy(at, load<i32>(entry, 4 * Entry.Start), head >> Head.LengthShift);
    at += head >> Head.LengthShift;
    before = head;
    if (head & Head.Name) {
      store<u16>(at, Byte.Colon | (Byte.Space << 8));
      at += width === 0 ? 1 : 2;
    } else if (head & Head.Openers) {
      if (nesting++ === maxDepth || load<i32>(entry, 4 * Entry.Link) === 0) break;
    } else if (nesting === depth) {
      values++;
      wholeTo = at;
      wholeEntry = entry + ENTRY_BYTES;
    }
  }
  store<i32>(4 * Result.Entry, wholeEntry >> 2);
  store<i32>(4 * Result.Values, values);
  return wholeTo;
}
