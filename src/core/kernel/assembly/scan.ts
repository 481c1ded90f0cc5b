// The grammar of RFC 8259 over one slice. It only accepts: at anything else it stops after the last
// whole token, and the scanner goes on from there.
import { State } from "../../decoder/state";
import { Area, Entry, Frame, Head, Result } from "../memory-map";
import { Byte, byteAt, isDelimiter, skipSpace } from "./bytes";
import { internName } from "./names";
import { scanNumber } from "./numbers";
import { scanString } from "./strings";

const ENTRY_BYTES = 4 * Entry.Words;
const FRAME_BYTES = 4 * Frame.Words;

/** The head of `true`, `false` or `null`, or 0. */
function scanLiteral(start: i32): i32 {
  const word = load<i32>(start);
  let head = 0;
  if (word === 0x6c6c756e) head = Head.Null | (4 << Head.LengthShift);
  else if (word === 0x65757274) head = Head.Bool | (4 << Head.LengthShift);
  else if (word === 0x736c6166 && byteAt(start + 4) === Byte.LowerE) {
    head = Head.Bool | (5 << Head.LengthShift);
  }
  return isDelimiter(byteAt(start + (head >> Head.LengthShift))) ? head : 0;
}

/** Whether a head has a length from 1 to `limit`. */
function isAccepted(head: i32, limit: i32): bool {
  return <u32>((head >> Head.LengthShift) - 1) < <u32>limit;
}

function putEntry(entry: i32, head: i32, start: i32): void {
  store<i32>(entry, head, 4 * Entry.Head);
  store<i32>(entry, start, 4 * Entry.Start);
}

/**
 * Accepts the tokens of the slice, and returns the address after the last. The frames up to `depth`
 * must describe the containers that are open. Depths count from the first frame.
 *
 * @param entries How many tokens to put on the tape. With 0, nothing is converted, and only the last
 * token is left there.
 * @param floor The run ends when a closing bracket leaves the depth at this.
 */
export function scan(
  from: i32,
  depth: i32,
  entries: i32,
  floor: i32,
  maxDepth: i32,
  tokenLimit: i32,
): i32 {
  const stride = entries === 0 ? 0 : ENTRY_BYTES;
  const lastEntry = Area.Tape + max(entries - 1, 0) * ENTRY_BYTES;
  let entry: i32 = Area.Tape;
  let frame = Area.Frames + depth * FRAME_BYTES;
  let lowest = frame;
  let state = from;
  let key = 0;
  let at: i32 = Area.Slice;
  store<i32>(4 * Result.ValueStart, 0);

  // Each turn accepts a closing bracket, an element, or a name and the start of its value.
  while (entry <= lastEntry) {
    let start = skipSpace(at);
    const first = byteAt(start);
    let due = state;
    if (first === Byte.Comma) {
      if (!(state & (State.AfterElement | State.AfterMember))) break;
      due = state === State.AfterMember ? State.ObjectComma : State.ArrayComma;
      start = skipSpace(start + 1);
    } else if ((first | Byte.CaseBit) === Byte.CloseBrace) {
      const object = first === Byte.CloseBrace;
      const closable = object
        ? State.ObjectStart | State.AfterMember
        : State.ArrayStart | State.AfterElement;
      if (!(state & closable) || frame === Area.Frames) break;
      const opener = load<i32>(frame, 4 * Frame.Opener);
      if (opener !== 0) {
        store<i32>(opener, entry >> 2, 4 * Entry.Link);
        store<i32>(opener, key, 4 * Entry.Count);
      }
      putEntry(
        entry,
        (object ? Head.ObjectClose : Head.ArrayClose) | (1 << Head.LengthShift),
        start,
      );
      store<i32>(entry, opener >> 2, 4 * Entry.Link);
      entry += stride;
      at = start + 1;
      frame -= FRAME_BYTES;
      lowest = min(lowest, frame);
      key = load<i32>(frame, 4 * Frame.Key);
      state = load<i32>(frame, 4 * Frame.AfterValue);
      if (frame === Area.Frames + floor * FRAME_BYTES) break;
      continue;
    }

    if (due & State.NameDue) {
      if (byteAt(start) !== Byte.Quote) break;
      const name = inline.always(scanString(start));
      if (!isAccepted(name, tokenLimit)) break;
      const length = name >> Head.LengthShift;
      putEntry(entry, name | Head.Name, start);
      if (stride !== 0) store<i32>(entry, internName(start, length), 4 * Entry.Link);
      entry += stride;
      at = start + length;
      key = start;
      state = State.AfterName;
      due = state;
      start = skipSpace(at);
    }
    if (due === State.AfterName) {
      if (byteAt(start) !== Byte.Colon) break;
      start = skipSpace(start + 1);
    } else if (!(due & State.ElementDue)) {
      if (!(due & State.ValueDue)) break;
      // Errors inside a container name the line on which its top-level value began. If no value starts
      // here after all, the run ends at the top level, so no such error can use this offset.
      if (due & State.TopLevel) store<i32>(4 * Result.ValueStart, start);
    }

    const byte = byteAt(start);
    const index = key + i32((due & State.ElementDue) !== 0);
    let head = 0;
    if (byte === Byte.Quote) {
      head = inline.always(scanString(start)) | Head.String;
    } else if (byte < Byte.Colon) {
      head = inline.always(scanNumber(start, entry, stride !== 0)) | Head.Number;
    } else if ((byte | Byte.CaseBit) === Byte.OpenBrace) {
      if (frame >= Area.Frames + maxDepth * FRAME_BYTES) break;
      const object = byte === Byte.OpenBrace;
      store<i32>(frame, index, 4 * Frame.Key);
      frame += FRAME_BYTES;
      store<i32>(frame, object ? State.AfterMember : State.AfterElement, 4 * Frame.AfterValue);
      store<i32>(frame, entry, 4 * Frame.Opener);
      putEntry(entry, (object ? Head.ObjectOpen : Head.ArrayOpen) | (1 << Head.LengthShift), start);
      store<i32>(entry, 0, 4 * Entry.Link);
      entry += stride;
      at = start + 1;
      key = 0;
      state = object ? State.ObjectStart : State.ArrayStart;
      continue;
    } else {
      head = scanLiteral(start);
    }
    if (!isAccepted(head, tokenLimit)) break;
    putEntry(entry, head, start);
    entry += stride;
    at = start + (head >> Head.LengthShift);
    key = index;
    state = load<i32>(frame, 4 * Frame.AfterValue);
  }

  store<i32>(frame, key, 4 * Frame.Key);
  store<i32>(4 * Result.State, state);
  store<i32>(4 * Result.Depth, (frame - Area.Frames) / FRAME_BYTES);
  store<i32>(4 * Result.LowestDepth, (lowest - Area.Frames) / FRAME_BYTES);
  store<i32>(4 * Result.Entry, entry >> 2);
  return at;
}
